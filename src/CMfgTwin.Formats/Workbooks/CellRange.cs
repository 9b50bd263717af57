using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>A rectangle of cells, with rows and columns counted from 1.</summary>
internal readonly record struct CellRange(int Top, int Left, int Bottom, int Right)
{
    public const int LastRow = 1_048_576;
    public const int LastColumn = 16_384;

    public bool IsOnSheet => Top >= 1 && Left >= 1 && Top <= Bottom && Left <= Right && Bottom <= LastRow && Right <= LastColumn;

    public static CellRange Of(int row, int column) => new(row, column, row, column);

    public bool Contains(int row, int column) => row >= Top && row <= Bottom && column >= Left && column <= Right;

    /// <summary>Reads B2:C9 or B2. Null for anything else.</summary>
    public static CellRange? Parse(string? text)
    {
        var corners = (text ?? "").Replace("$", "", StringComparison.Ordinal).Split(':');
        var (top, left) = Address(corners[0]);
        var (bottom, right) = Address(corners[^1]);
        var range = new CellRange(top, left, bottom, right);
        return range.IsOnSheet ? range : null;
    }

    /// <summary>Reads B2, B or 2. What is absent is 0.</summary>
    public static (int Row, int Column) Address(ReadOnlySpan<char> text)
    {
        var (letters, column) = (0, 0);
        for (; letters < Math.Min(3, text.Length) && char.IsAsciiLetter(text[letters]); letters++)
            column = 26 * column + char.ToUpperInvariant(text[letters]) - 'A' + 1;
        return (int.TryParse(text[letters..], NumberStyles.None, CultureInfo.InvariantCulture, out var row) ? row : 0, column);
    }

    public override string ToString()
    {
        var first = FormattableString.Invariant($"{Location.Letters(Left)}{Top}");
        return this == Of(Top, Left) ? first : FormattableString.Invariant($"{first}:{Location.Letters(Right)}{Bottom}");
    }
}
