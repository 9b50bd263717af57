using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>
/// Gives back the ids that a spreadsheet changes when it opens a CSV file: 007 becomes 7, 1.10 becomes 1.1, twelve digits become
/// 1.23457E+11, and 1-2 becomes a date. It also finds an id that was typed in another case or spacing.
/// </summary>
internal sealed partial class SheetIds(IEnumerable<string> ids)
{
    private readonly HashSet<string> known = [.. ids];

    private ILookup<string, string> ByLikeness =>
        field ??= known.SelectMany(LikenessesOf, (id, like) => (id, like)).ToLookup(pair => pair.like, pair => pair.id);

    private Spellings Spellings => field ??= new Spellings(known);

    /// <summary>The id that a cell stands for; or its text, if there is none.</summary>
    /// <param name="text">The cell's.</param>
    /// <param name="written">The id that was written there, if that is known and no cell of the column shows it any more.</param>
    /// <exception cref="FormatException">It may stand for several.</exception>
    public string Resolve(string text, string? written = null)
    {
        // A date is never an id that was typed, but a number may be.
        var mayBeChanged = !known.Contains(text) || NumberIn(text) is not null;
        if (written is not null && mayBeChanged && LikenessesOf(written).Contains(LikenessOf(text)))
            return written;
        if (known.Contains(text))
            return text;
        return ByLikeness[LikenessOf(text)].ToList() switch
        {
            [] => Spellings.Find(text) ?? text,
            [var only] => only,
            var several => throw new FormatException(
                $"\"{text}\" may be {string.Join(" or ", several.Take(3))}, changed by a spreadsheet. Type it again, as text."
            ),
        };
    }

    /// <summary>What an id has in common with each cell that a spreadsheet may make of it.</summary>
    private static IEnumerable<string> LikenessesOf(string id)
    {
        yield return TextLikeness(id);
        if (NumberIn(id) is { } number)
        {
            yield return NumberLikeness(number, isShortened: false);
            yield return NumberLikeness(number, isShortened: true);
        }

        if (DateLikeness(id) is { } date)
            yield return date;
    }

    private static string LikenessOf(string text) =>
        NumberIn(text) is { } number
            ? NumberLikeness(number, isShortened: text.Contains("E+", StringComparison.OrdinalIgnoreCase))
            : DateLikeness(text) ?? TextLikeness(text);

    private static string TextLikeness(string text) =>
        "text " + (bool.TryParse(text, out var truth) ? truth.ToString() : CsvTable.Unguarded(text).Trim());

    private static string NumberLikeness(double number, bool isShortened) =>
        isShortened ? FormattableString.Invariant($"about {number:G6}") : FormattableString.Invariant($"number {number:G15}");

    private static double? NumberIn(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var n) ? n : null;

    /// <summary>Its day and month, in either order. A year of four digits is the spreadsheet's addition.</summary>
    private static string? DateLikeness(string text)
    {
        static int NumberOf(string part) =>
            int.TryParse(part, CultureInfo.InvariantCulture, out var number)
                ? number
                : 1 + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, IsNamed(part));
        static Predicate<string> IsNamed(string part) => month => month.StartsWith(part, StringComparison.OrdinalIgnoreCase);

        var match = DayAndMonth().Match(text);
        if (!match.Success)
            return null;
        var (first, second) = (NumberOf(match.Groups["first"].Value), NumberOf(match.Groups["second"].Value));
        var (low, high) = (Math.Min(first, second), Math.Max(first, second));
        return low == 0 ? null : FormattableString.Invariant($"date {low} {high}");
    }

    [GeneratedRegex(
        """
            ^([0-9]{4}[-/])?
            (?<first>(?>[0-9]{1,2}|[a-z]{3,9})) ([-/.月]\ ? | (?<=[a-z])) (?<second>[0-9]{1,2}|[a-z]{3}) 日?
            ([-/.][0-9]{2}([0-9]{2})?)? (T00:00:00)?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex DayAndMonth();
}
