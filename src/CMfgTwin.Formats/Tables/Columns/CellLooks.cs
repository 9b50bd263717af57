using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>What a column seems to hold, judged without reading it.</summary>
internal static partial class CellLooks
{
    /// <summary>So many filled cells of a column show what it holds.</summary>
    private const int Sample = 200;

    public static IEnumerable<Cell> Filled(this IEnumerable<Row> rows, int column) =>
        rows.Select(row => row[column]).Where(cell => !cell.IsEmpty);

    /// <summary>A number, perhaps with a unit.</summary>
    public static bool IsNumber(Cell cell) => cell.Kind == CellKind.Error || Number().IsMatch(Notation.Plain(cell.Text));

    public static bool IsDate(Cell cell) => Date().IsMatch(Notation.Plain(cell.Text));

    public static bool IsFigure(Cell cell) => IsNumber(cell) || IsDate(cell);

    public static bool HasNoUnit(Cell time) => !time.Text.Any(mark => mark == ':' || char.IsLetter(mark));

    /// <summary>False for a column without any value.</summary>
    public static bool AreMostly(this IEnumerable<Cell> cells, Func<Cell, bool> test)
    {
        var sample = cells.Take(Sample).ToList();
        return sample.Count > 0 && 2 * sample.Count(test) >= sample.Count;
    }

    /// <summary>The one number in a text such as 0010, Op 20 or 99,5. Null if there is none, or several.</summary>
    public static double? NumberIn(string text) =>
        Digits().Matches(Notation.Plain(text)) is [var only]
            ? double.Parse(only.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex(@"^[-+\p{Sc} ]{0,3}[.,]?[0-9][0-9.,:' ]*([eE][-+]?[0-9]+|[\p{L}\p{Sc}%/.]{1,8}( ?[0-9]+ ?\p{L}*)?)?$")]
    private static partial Regex Number();

    [GeneratedRegex(
        @"(^|\s)([0-9]{1,4}(?<mark>[-/.])[0-9]{1,2}\k<mark>[0-9]{2,4}(\b|T)|[0-9]{4}[-/年][0-9]{1,2}[-/月][0-9])"
            + @"|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[-. ]+[0-9]{1,2}[0-9,]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Date();

    [GeneratedRegex("[0-9]{1,15}([.,][0-9]{1,9})?")]
    private static partial Regex Digits();
}
