using System.Globalization;
using System.Text;

namespace CMfgTwin.Telemetry;

/// <summary>A file of points in InfluxDB's line protocol, one to a line, written by one thread at a time.</summary>
internal sealed class Spool : IDisposable
{
    public const string Header = "# CMfgTwin points, version 1\n";

    private const int LongestText = 1000;

    private readonly StreamWriter file;
    private char separator;

    public Spool(string path)
    {
        file = new StreamWriter(
            new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 0),
            new UTF8Encoding(false),
            1 << 16
        );
        file.Write(Header);
        file.Flush();
    }

    public long Points { get; private set; }

    /// <summary>The start of each line of one series.</summary>
    public static string Series(string measurement, params IEnumerable<(string Key, string Value)> tags) =>
        measurement
        + string.Concat(tags.OrderBy(tag => tag.Key, StringComparer.Ordinal).Select(tag => $",{tag.Key}={EscapeTag(tag.Value)}"));

    public static long StampOf(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;

    public void Begin(string series)
    {
        file.Write(series);
        separator = ' ';
    }

    /// <summary>The protocol has no word for a missing value, so NaN leaves the field out.</summary>
    public void Field(string key, double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
            return;
        BeginField(key);
        Write(Rounding.Tidy(number));
    }

    public void WholeField(string key, long value)
    {
        BeginField(key);
        Write(value);
        file.Write('i');
    }

    public void Field(string key, string text)
    {
        BeginField(key);
        file.Write(
            $"\"{Printable(text).Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\""
        );
    }

    /// <summary>Points of one series and stamp overwrite each other. That is why delivering a spool again adds nothing.</summary>
    public void End(long stamp)
    {
        file.Write(' ');
        Write(stamp);
        file.Write('\n');
        Points++;
    }

    public void Flush() => file.Flush();

    public void Dispose() => file.Dispose();

    /// <summary>A tag cannot hold a line break, nor end in a backslash. The one becomes a space, and the other gets one.</summary>
    private static string EscapeTag(string value)
    {
        var escaped = new StringBuilder();
        foreach (var character in Printable(value))
            escaped.Append(character is ' ' or ',' or '=' ? "\\" : "").Append(character);
        return escaped.Length == 0 || escaped[^1] == '\\' ? escaped + "\\ " : escaped.ToString();
    }

    private static string Printable(string text) =>
        string.Concat(text.Take(LongestText).Select(character => char.IsControl(character) ? ' ' : character));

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
