using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>
/// Reads numbers and lengths of time as people write them. Where a value can be read in two ways the options decide, or
/// else the other values, if they agree. What cannot be read throws a <see cref="FormatException"/> with the cause.
/// </summary>
/// <param name="options">The user's word.</param>
/// <param name="sheet">The one that is read.</param>
/// <param name="witnesses">Groups of other values, the nearest first. They are looked at only in case of doubt.</param>
internal sealed partial class Notation(ReadOptions options, Sheet sheet, params IEnumerable<string>[] witnesses)
{
    private readonly Lazy<DecimalMark?> usualMark = new(() => options.DecimalMark ?? Agreed(witnesses, MarkShownBy));

    /// <summary>From the year 2000 to 2100.</summary>
    public static bool MayBeSerial(double number) => number is >= 36_526 and < 73_051;

    /// <summary>To the second, since a serial is not exact.</summary>
    public static DateTime DateOfSerial(double serial) => new DateTime(1899, 12, 30).AddSeconds(Math.Round(serial * 86_400));

    /// <summary>With full-width characters and odd spaces as their ASCII twins.</summary>
    public static string Plain(string text) =>
        System.Text.Ascii.IsValid(text)
            ? text.Trim()
            : string.Concat(
                    text.Where(character => character is not ('\u200b' or '\ufeff'))
                        .Select(character =>
                            character switch
                            {
                                >= '！' and <= '～' => (char)(character - 0xFEE0),
                                '−' => '-',
                                '’' => '\'',
                                _ => char.IsWhiteSpace(character) ? ' ' : character,
                            }
                        )
                )
                .Trim();

    /// <summary>The same for names that differ only in case, spacing, width or a full stop.</summary>
    public static string Folded(string name) =>
        string.Join(' ', Plain(name).Split(' ', StringSplitOptions.RemoveEmptyEntries)).TrimEnd('.').ToUpperInvariant();

    /// <summary>Null for a word that is no unit of time.</summary>
    public static double? SecondsIn(string unit) =>
        unit.ToLowerInvariant().TrimEnd('.') switch
        {
            "s" or "sec" or "secs" or "second" or "seconds" or "秒" => 1,
            "m" or "min" or "mins" or "minute" or "minutes" or "minuten" or "分" or "分钟" => 60,
            "h" or "hr" or "hrs" or "hour" or "hours" or "std" or "stunden" or "小时" or "时" => 3600,
            "d" or "day" or "days" or "tage" or "天" => 86_400,
            "w" or "wk" or "week" or "weeks" or "周" => 604_800,
            _ => null,
        };

    /// <summary>What the first group that shows anything shows, unless it shows both.</summary>
    public static T? Agreed<T>(IEnumerable<IEnumerable<string>> groups, Func<string, T?> shownBy)
        where T : struct =>
        groups
            .Select(group => group.Select(text => shownBy(Plain(text))).OfType<T>().Distinct().Take(2).ToList())
            .FirstOrDefault(shown => shown.Count > 0)
            is [var only]
            ? only
            : null;

    public bool UsesCommas => usualMark.Value == DecimalMark.Comma;

    /// <summary>A sign of a currency may stand beside it.</summary>
    public double Number(Cell cell)
    {
        if (cell.Kind == CellKind.Number || (cell.Text.Length < 16 && !cell.Text.AsSpan().ContainsAnyExceptInRange('0', '9')))
            return double.Parse(cell.Text, CultureInfo.InvariantCulture);
        var match = Amount().Match(Plain(cell.Text));
        if (!match.Success)
            throw new FormatException($"\"{cell.Text}\" is not a number.");
        var number =
            Digits(match.Groups["digits"].Value, match.Groups["power"].Value, cell.Text)
            * (match.Groups["minus"].Success ? -1 : 1);
        return match.Groups["percent"].Success ? Rounding.Tidy(number / 100) : number;
    }

    /// <summary>Null for a bare number, whose unit is the caller's to know. 1:30 is hours and minutes.</summary>
    public double? Seconds(Cell cell)
    {
        var text = Plain(cell.Text);
        if (Clock().Match(text) is { Success: true } clock)
        {
            return clock
                .Groups.Values.Skip(1)
                .Zip([3600, 60, 1], (part, size) =>
                    part.Success ? size * double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0
                )
                .Sum();
        }

        if (Parts().Match(text) is not { Success: true } match || (Amount().IsMatch(text) && !char.IsLetter(text[^1])))
            return null;

        var units = match
            .Groups["unit"]
            .Captures.Select(unit =>
                SecondsIn(unit.Value)
                ?? throw new FormatException($"\"{cell.Text}\" is not a length of time. Write it as 1.5, 90 min or 1:30.")
            )
            .ToList();
        if (match.Groups["rest"].Success && units[^1] != 3600)
            throw new FormatException($"\"{cell.Text}\" ends without a unit.");
        return match
                .Groups["digits"]
                .Captures.Zip(units, (digits, unit) => unit * Digits(digits.Value.Trim(), "", cell.Text))
                .Sum()
            + (match.Groups["rest"].Success ? 60 * int.Parse(match.Groups["rest"].Value, CultureInfo.InvariantCulture) : 0);
    }

    private static DecimalMark? MarkShownBy(string text) =>
        (Amount().Match(text) is { Success: true } amount ? amount : Parts().Match(text)).Groups["digits"].Value.Trim()
            is { Length: > 0 } digits
        && WithPoint().IsMatch(digits) != WithComma().IsMatch(digits)
            ? WithPoint().IsMatch(digits)
                ? DecimalMark.Point
                : DecimalMark.Comma
            : null;

    private double Digits(string digits, string power, string written)
    {
        var isPoint = WithPoint().IsMatch(digits);
        var isComma = WithComma().IsMatch(digits);
        var mark =
            !digits.AsSpan().ContainsAny('.', ',') ? DecimalMark.Point
            : isPoint != isComma ? options.DecimalMark ?? (isPoint ? DecimalMark.Point : DecimalMark.Comma)
            : usualMark.Value
                ?? (sheet.Delimiter is ',' && !digits.Contains(',', StringComparison.Ordinal) ? DecimalMark.Point : null);
        if (mark is null && isPoint)
        {
            throw new AmbiguousValueException(
                $"\"{written}\" is ambiguous: the mark may set off decimals or thousands. Say which decimal mark the file has, with --decimal point or --decimal comma."
            );
        }

        if (!(mark == DecimalMark.Comma ? isComma : isPoint))
        {
            throw new FormatException(
                $"\"{written}\" is not a number{(options.DecimalMark is { } stated ? $" with a decimal {stated.Name()}" : "")}."
            );
        }

        var number = double.Parse(
            string.Concat(
                    digits.Where(character =>
                        char.IsAsciiDigit(character) || character == (mark == DecimalMark.Comma ? ',' : '.')
                    )
                )
                .Replace(',', '.') + power,
            NumberStyles.Float,
            CultureInfo.InvariantCulture
        );
        return double.IsFinite(number) ? number : throw new FormatException($"\"{written}\" is too large.");
    }

    [GeneratedRegex(
        @"^(\+|(?<minus>-))? ?((\p{Sc}|EUR|USD|GBP|CHF|CNY) ?)?(?<digits>[0-9.,]([0-9.,' ]{0,40}[0-9.,])?)(?<power>[eE][-+]?[0-9]{1,3})? ?((?<percent>%)|\p{Sc}|EUR|USD|GBP|CHF|CNY|元)?$"
    )]
    private static partial Regex Amount();

    [GeneratedRegex(@"^(([0-9]+|[1-9][0-9]{0,2}([,' ][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})(\.[0-9]*)?|\.[0-9]+)$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^(([0-9]+|[1-9][0-9]{0,2}([.' ][0-9]{3})+)(,[0-9]+)?|,[0-9]+)$")]
    private static partial Regex WithComma();

    [GeneratedRegex(@"^([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]{1,9})?))?(?: ?h)?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^((?<digits>(?>[0-9.,][0-9.,' ]{0,40}))(?<unit>(?>\p{L}{1,8}\.?)) ?){1,5}(?<rest>[0-5][0-9])?$")]
    private static partial Regex Parts();
}
