using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Reads numbers separated by white space, passing over # comments, and says what it expected where one is wrong.</summary>
internal sealed class NumberReader
{
    private readonly string text;
    private readonly string source;
    private int offset;
    private int line = 1;
    private int lineStart;

    public NumberReader(string text, string source)
    {
        (this.text, this.source) = (text, source);
        SkipBlanks();
    }

    public Location Next => new(source, line, offset - lineStart + 1);

    public bool IsAtEnd => offset == text.Length;

    public bool StartsWithNumber => !IsAtEnd && char.IsAsciiDigit(text[offset]);

    public bool IsLastOnLine => text.AsSpan(WordEnd()).TrimStart(" \t\u00a0") is [] or ['\n' or '#', ..];

    public int Whole(string what, int least, int most = int.MaxValue)
    {
        var word = Word(what);
        if (!int.TryParse(word.Text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number))
            throw word.At.Exception($"expected {what}, a whole number, but found {word.Kind}.");
        return number >= least && number <= most ? number
            : throw word.At.Exception($"expected {what}, {(number < least ? $"at least {least}" : $"at most {most}")}, but found {number}. Check it, and the counts before it.");
    }

    public ScalarNode Time(string what)
    {
        var word = Word(what);
        return double.TryParse(word.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? word
            : throw word.At.Exception($"expected {what}, a number, but found {word.Kind}.");
    }

    private ScalarNode Word(string what)
    {
        if (IsAtEnd)
        {
            var written = text.AsSpan().TrimEnd();
            throw new Location(source, written.Count('\n') + 1, written.Length - written.LastIndexOf('\n')).Exception($"expected {what}, but the file ends. Is it cut short?");
        }

        var word = new ScalarNode(Next, text[offset..WordEnd()]);
        offset += word.Text.Length;
        SkipBlanks();
        return word;
    }

    private int WordEnd()
    {
        var end = offset;
        while (end < text.Length && !char.IsWhiteSpace(text[end]) && text[end] != '#') end++;
        return end;
    }

    private void SkipBlanks()
    {
        for (var inComment = false; !IsAtEnd && ((inComment |= text[offset] == '#') || char.IsWhiteSpace(text[offset])); offset++)
            if (text[offset] == '\n') (line, lineStart, inComment) = (line + 1, offset + 1, false);
    }
}
