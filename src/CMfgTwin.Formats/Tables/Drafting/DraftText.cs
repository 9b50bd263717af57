using System.Text;

namespace CMfgTwin.Formats;

/// <summary>YAML with comments, line by line. Each doubt is a comment that begins with CHECK.</summary>
internal sealed class DraftText
{
    private const string Mark = "CHECK:";

    private readonly StringBuilder text = new();
    private int line;

    /// <summary>Each with its line.</summary>
    public List<(int Line, string Doubt)> Doubts { get; } = [];

    /// <summary>As it stands in YAML, in quotes where it must be.</summary>
    public static string Quoted(string value) =>
        YamlWriter.InLine(new ListNode(default, [new ScalarNode(default, value)]))[1..^1] is var written
        && !written.Contains('\n')
            ? written
            : System.Text.Json.JsonSerializer.Serialize(value);

    public static string Listed(IEnumerable<string> values) => $"[{string.Join(", ", values.Select(Quoted))}]";

    public override string ToString() => text.ToString();

    public void Doubt(int depth, string doubt) => Line(depth, "", doubt);

    public void Comment(int depth, string comment) => Line(depth, "# " + OnOneLine(comment));

    /// <summary>A heading may hold a line break, which would end a comment.</summary>
    private static string OnOneLine(string comment) =>
        string.Concat(
            comment.Select(mark => char.IsControl(mark) || mark is '\u2028' or '\u2029' or '\ufffe' or '\uffff' ? ' ' : mark)
        );

    public void Line(int depth, string content, string? doubt = null, bool isNeeded = true)
    {
        if (!isNeeded)
            return;
        line++;
        var comment = doubt is null ? "" : $"# {Mark} {OnOneLine(doubt)}";
        text.Append($"{new string(' ', 2 * depth)}{$"{content} {comment}".Trim()}".TrimEnd()).Append('\n');
        if (doubt is not null)
            Doubts.Add((line, content.Length == 0 ? doubt : $"{content.TrimStart('-', ' ')}  ({doubt.TrimEnd('.')})"));
    }
}
