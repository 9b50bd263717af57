using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Reads numbers separated by white space, passing over # comments, and says what it expected where one is wrong.</summary>
internal sealed class NumberReader
{
    private const int MostNumbers = 1_000_000;

    private readonly string text;
    private readonly string source;
    private int count;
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

    public bool IsFirstOnLine { get; private set; } = true;

    public bool StartsWith(char character) => !IsAtEnd && text[offset] == character;

    /// <summary>Passes over lines of words, up to the next line that holds nothing but numbers.</summary>
    public void SkipCaptions()
    {
        while (
            !IsAtEnd && IsFirstOnLine && RestOfLine.Split('#')[0].Any(character => char.IsLetter(character) || character == '+')
        )
        {
            offset += RestOfLine.Length;
            SkipBlanks();
        }
    }

    public void Expect(string heading)
    {
        if (Word($"\"{heading}\"") is var word && !word.Text.Equals(heading, StringComparison.OrdinalIgnoreCase))
            throw word.At.Exception($"expected \"{heading}\", but found {word.Kind}. Check the counts before it.");
    }

    /// <summary>As in 5,8,11.</summary>
    public ListNode Triple(string what) =>
        Word(what) is var word && Numbers(word.At, word.Text) is { Count: 3 } numbers
            ? new ListNode(word.At, numbers)
            : throw word.At.Exception($"expected {what}, written low,likely,high, but found {word.Kind}.");

    /// <summary>As in [35, 50], to the end of the line.</summary>
    public List<ScalarNode> Bracketed(string what, int wanted)
    {
        var (at, line) = (Next, RestOfLine);
        offset += line.Length;
        SkipBlanks();
        return line.Trim() is ['[', .. var inside, ']'] && Numbers(at, inside) is { } numbers && numbers.Count == wanted
            ? numbers
            : throw at.Exception($"expected {what}: {wanted} numbers in square brackets.");
    }

    public bool IsLastOnLine => text.AsSpan(WordEnd()).TrimStart(" \t\u00a0") is [] or ['\n' or '#', ..];

    public int Whole(string what, int least, int most = int.MaxValue)
    {
        var word = Word(what);
        if (
            !int.TryParse(
                word.Text,
                NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var number
            )
        )
        {
            throw word.At.Exception($"expected {what}, a whole number, but found {word.Kind}.");
        }

        return number >= least && number <= most
            ? number
            : throw word.At.Exception(
                $"expected {what}, {(number < least ? $"at least {least}" : $"at most {most}")}, but found {number}. Check it, and the counts before it."
            );
    }

    public ScalarNode Time(string what)
    {
        var word = Word(what);
        return double.TryParse(word.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? word
            : throw word.At.Exception($"expected {what}, a number, but found {word.Kind}.");
    }

    private string RestOfLine => text[offset..(text.IndexOf('\n', offset) is >= 0 and var end ? end : text.Length)];

    private static List<ScalarNode>? Numbers(Location at, string list) =>
        list.Split(',', StringSplitOptions.TrimEntries) is var words
        && words.All(word => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            ? [.. words.Select(word => new ScalarNode(at, word))]
            : null;

    private ScalarNode Word(string what)
    {
        if (IsAtEnd)
        {
            var written = text.AsSpan().TrimEnd();
            throw new Location(source, written.Count('\n') + 1, written.Length - written.LastIndexOf('\n')).Exception(
                $"expected {what}, but the file ends. Is it cut short?"
            );
        }

        if (++count > MostNumbers)
            throw Next.Exception($"the file has more than {MostNumbers} numbers.");
        var word = new ScalarNode(Next, text[offset..WordEnd()]);
        (offset, IsFirstOnLine) = (offset + word.Text.Length, false);
        SkipBlanks();
        return word;
    }

    private int WordEnd()
    {
        var end = offset;
        while (end < text.Length && !char.IsWhiteSpace(text[end]) && text[end] != '#')
            end++;
        return end;
    }

    private void SkipBlanks()
    {
        for (var inComment = false; !IsAtEnd && ((inComment |= text[offset] == '#') || char.IsWhiteSpace(text[offset])); offset++)
        {
            if (text[offset] == '\n')
            {
                line = line + 1;
                lineStart = offset + 1;
                inComment = false;
                IsFirstOnLine = true;
            }
        }
    }
}
