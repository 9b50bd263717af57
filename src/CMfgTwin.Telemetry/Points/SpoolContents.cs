using System.Globalization;

namespace CMfgTwin.Telemetry;

/// <summary>How many whole points a spool holds, and the time that those of each measurement cover.</summary>
internal sealed record SpoolContents(long Points, Dictionary<string, (DateTimeOffset From, DateTimeOffset To)> Times)
{
    public static SpoolContents Of(string path)
    {
        using var reader = new StreamReader(path);
        if (reader.ReadLine() + "\n" != Spool.Header)
            throw new InputException(path, "this is not a spool that this version of the program wrote.");
        var points = 0L;
        var times = new Dictionary<string, (DateTimeOffset From, DateTimeOffset To)>();
        while (reader.ReadLine() is { } line && !(reader.EndOfStream && IsTorn(reader.BaseStream)))
        {
            points++;
            if (
                !long.TryParse(line.AsSpan(line.LastIndexOf(' ') + 1), CultureInfo.InvariantCulture, out var stamp)
                || line.IndexOf(',', StringComparison.Ordinal) is not (> 0 and var comma)
            )
            {
                continue;
            }

            var time = DateTimeOffset.UnixEpoch.AddTicks(stamp / TimeSpan.NanosecondsPerTick);
            var (from, to) = times.GetValueOrDefault(line[..comma], (time, time));
            times[line[..comma]] = (time < from ? time : from, time > to ? time : to);
        }

        return new SpoolContents(points, times);
    }

    /// <summary>A process that was killed may have left half a line.</summary>
    private static bool IsTorn(Stream stream)
    {
        stream.Seek(-1, SeekOrigin.End);
        return stream.ReadByte() != '\n';
    }
}
