using System.Globalization;
using System.Text;

namespace CMfgTwin.Telemetry;

/// <summary>A file of points in InfluxDB's line protocol, one to a line, written by one thread at a time.</summary>
internal sealed class Spool : IDisposable
{
    public const string Header = "# CMfgTwin points, version 1\n";

    private const int LongestTag = 1000;

    private readonly StreamWriter file;
    private readonly TimeProvider clock;
    private char separator;
    private long lastStamp;

    public Spool(string path, TimeProvider clock)
    {
        this.clock = clock;
        file = new StreamWriter(new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 0), new UTF8Encoding(false), 1 << 16);
        file.Write(Header);
        file.Flush();
    }

    public long Points { get; private set; }

    /// <summary>The start of each line of one series.</summary>
    public static string Series(string measurement, params IEnumerable<(string Key, string Value)> tags) =>
        measurement + string.Concat(tags.OrderBy(tag => tag.Key, StringComparer.Ordinal).Select(tag => $",{tag.Key}={EscapeTag(tag.Value)}"));

    public void Begin(string series)
    {
        file.Write(series);
        separator = ' ';
    }

    /// <summary>The protocol has no word for a missing value, so NaN leaves the field out.</summary>
    public void Field(string key, double value)
    {
        if (!double.IsFinite(value)) return;
        BeginField(key);
        Write(value);
    }

    public void Field(string key, long value)
    {
        BeginField(key);
        Write(value);
        file.Write('i');
    }

    /// <summary>Stamps the point with the time, or just after the last: points of one series and instant would overwrite each other.</summary>
    public void End()
    {
        file.Write(' ');
        Write(lastStamp = Math.Max(lastStamp + 1, (clock.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick));
        file.Write('\n');
        Points++;
    }

    public void Flush() => file.Flush();

    public void Dispose() => file.Dispose();

    /// <summary>A tag cannot hold a line break, nor end in a backslash. The one becomes a space, and the other gets one.</summary>
    private static string EscapeTag(string value)
    {
        var escaped = new StringBuilder();
        foreach (var character in value.Take(LongestTag).Select(character => char.IsControl(character) ? ' ' : character))
            escaped.Append(character is ' ' or ',' or '=' ? "\\" : "").Append(character);
        return escaped.Length == 0 || escaped[^1] == '\\' ? escaped + "\\ " : escaped.ToString();
    }

    private void BeginField(string key)
    {
        file.Write(separator);
        file.Write(key);
        file.Write('=');
        separator = ',';
    }

    private void Write<T>(T number)
        where T : ISpanFormattable
    {
        Span<char> text = stackalloc char[32];
        number.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        file.Write(text[..length]);
    }
}
