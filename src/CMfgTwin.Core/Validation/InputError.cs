using System.Text;

namespace CMfgTwin.Core;

/// <summary>One fault in the input: where it is, what it is, and a likely fix.</summary>
public sealed record InputError(string Key, string Message)
{
    /// <summary>The file or option that it is in, if it came from one.</summary>
    public string? Source { get; init; }

    /// <summary>Counted from 1, or 0 where the source has no lines.</summary>
    public int Line { get; init; }

    public int Column { get; init; }

    public override string ToString()
    {
        var text = new StringBuilder(Source);
        if (Line > 0)
            text.Append(':').Append(Line).Append(':').Append(Math.Max(1, Column));
        if (text.Length > 0)
            text.Append(": ");
        if (Key.Length > 0)
            text.Append(Key).Append(": ");
        return text.Append(Message).ToString();
    }
}
