using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Reads dates as people write them. Doubt is settled as a <see cref="Notation"/> settles it.</summary>
internal sealed partial class DateNotation(ReadOptions options, params IEnumerable<string>[] witnesses)
{
    /// <summary>In whole hours from UTC.</summary>
    private const int FarthestOffset = 13;

    private readonly Lazy<DateOrder?> usualOrder = new(() => options.DateOrder ?? Notation.Agreed(witnesses, OrderShownBy));

    /// <summary>Null unless the text is a time of day.</summary>
    public static TimeSpan? TimeOfDay(string text) =>
        ClockTime().Match(Notation.Plain(text)) is { Success: true } match && !match.Groups["offset"].Success
            ? TimeIn(match)
            : null;

    /// <summary>Whether a date has a time of day written after it, be that 00:00.</summary>
    public static bool HasTime(string written) => DateIn(Notation.Plain(written)).Groups["rest"].Success;

    /// <summary>Null if the text does not look like a date. One that does, and is none, throws a <see cref="FormatException"/>.</summary>
    public (DateTime Local, TimeSpan? Offset)? Read(string written)
    {
        var quickOffset = OffsetAtEnd(written, out var length);
        if (Quickly(written.AsSpan(0, length)) is { } quick)
            return (quick, quickOffset);
        if (DateIn(Notation.Plain(written)) is not { Success: true } date)
            return null;

        var (year, month, day) = date.Groups["word"].Success
            ? (Whole(date, "c"), MonthOf(date.Groups["word"].Value), Whole(date, "a"))
            : PartsOf(date, written);
        var rest = date.Groups["rest"].Value;
        var fullYear =
            year
            + (
                year >= 100 ? 0
                : year < 70 ? 2000
                : 1900
            );
        var time = ClockTime().Match(rest);
        if (
            fullYear is < 1900 or > 2500
            || month is < 1 or > 12
            || day < 1
            || day > DateTime.DaysInMonth(fullYear, month)
            || (rest.Length > 0 && (!time.Success || TimeIn(time) is null))
        )
        {
            throw new FormatException($"\"{written}\" is not a date. Write it as 2026-03-02 or 2026-03-02 08:00.");
        }

        TimeSpan? offset = time.Groups["offset"].Success
            ? new TimeSpan(Whole(time, "hours"), Whole(time, "minutes"), 0) * (time.Groups["offset"].Value[0] == '-' ? -1 : 1)
            : null;
        return (new DateTime(fullYear, month, day) + (TimeIn(time) ?? TimeSpan.Zero), offset);
    }

    private static Match DateIn(string text) =>
        Numeric().Match(text) is { Success: true } numeric ? numeric : Worded().Match(text);

    /// <summary>Z, or one such as +01:00. The length is that of the text before it.</summary>
    private static TimeSpan? OffsetAtEnd(string text, out int length)
    {
        length = text.Length;
        if (text is [.., 'Z'])
        {
            length--;
            return TimeSpan.Zero;
        }

        if (text is not [.., '+' or '-', '0' or '1', >= '0' and <= '9', ':', >= '0' and <= '5', >= '0' and <= '9'])
            return null;
        var hours = int.Parse(text.AsSpan()[^5..^3], CultureInfo.InvariantCulture);
        if (hours > FarthestOffset)
            return null;
        length -= "+01:00".Length;
        var offset = new TimeSpan(hours, int.Parse(text.AsSpan()[^2..], CultureInfo.InvariantCulture), 0);
        return text[length] == '-' ? -offset : offset;
    }

    /// <summary>A log has millions of the form 2026-03-02 08:00:00, perhaps with a fraction.</summary>
    private static DateTime? Quickly(ReadOnlySpan<char> text)
    {
        static int Part(ReadOnlySpan<char> digits)
        {
            var number = 0;
            foreach (var digit in digits)
                number = char.IsAsciiDigit(digit) && number >= 0 ? 10 * number + digit - '0' : -1;
            return number;
        }

        if (
            text.Length is not (16 or 19 or 23)
            || text[4] is not ('-' or '/')
            || text[7] != text[4]
            || text[10] is not (' ' or 'T')
            || text[13] != ':'
            || (text.Length > 16 && text[16] != ':')
            || (text.Length > 19 && text[19] != '.')
        )
        {
            return null;
        }

        var year = Part(text[..4]);
        var month = Part(text[5..7]);
        var day = Part(text[8..10]);
        var hour = Part(text[11..13]);
        var minute = Part(text[14..16]);
        var second = text.Length > 16 ? Part(text[17..19]) : 0;
        var thousandths = text.Length > 19 ? Part(text[20..]) : 0;
        return
            year is >= 1900 and <= 2500
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            && hour is >= 0 and < 24
            && minute is >= 0 and < 60
            && second is >= 0 and < 60
            && thousandths >= 0
            ? new DateTime(year, month, day, hour, minute, second, thousandths)
            : null;
    }

    private static int Whole(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static int MonthOf(string word) =>
        1
        + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, name =>
            name.StartsWith(word, StringComparison.OrdinalIgnoreCase)
        );

    private static TimeSpan? TimeIn(Match match)
    {
        var hour = Whole(match, "hour");
        var half = match.Groups["half"].Value.ToUpperInvariant();
        var time =
            new TimeSpan(half == "" ? hour : hour % 12 + (half == "P" ? 12 : 0), Whole(match, "minute"), Whole(match, "second"))
            + TimeSpan.FromSeconds(double.Parse("0." + match.Groups["fraction"].Value, CultureInfo.InvariantCulture));
        return match.Success && time.TotalHours <= 24 && (half == "" ? match.Groups["minute"].Success : hour <= 12) ? time : null;
    }

    private static DateOrder? OrderShownBy(string text) =>
        Numeric().Match(text) is { Success: true } date && date.Groups["a"].Length <= 2
            ? Whole(date, "a") > 12
                ? DateOrder.Dmy
                : Whole(date, "b") > 12
                    ? DateOrder.Mdy
                    : null
            : null;

    private (int Year, int Month, int Day) PartsOf(Match date, string written)
    {
        var first = Whole(date, "a");
        var second = Whole(date, "b");
        var third = Whole(date, "c");
        if (date.Groups["a"].Length > 2)
            return (first, second, third);

        // With dots the day comes first everywhere. A short year may also come first, as in 26-03-02.
        var order = options.DateOrder
            ?? (
                date.Groups["mark"].Value == "." ? DateOrder.Dmy
                : date.Groups["c"].Length <= 2 && date.Groups["mark"].Value == "-" ? null
                : OrderShownBy(date.Value) ?? (first == second ? DateOrder.Dmy : usualOrder.Value)
            );
        return order switch
        {
            DateOrder.Dmy => (third, second, first),
            DateOrder.Mdy => (third, first, second),
            DateOrder.Ymd => (first, second, third),
            _ => throw new AmbiguousValueException(
                $"\"{written}\" is ambiguous: day and month can be read either way round. Say which comes first, with --dates dmy or --dates mdy."
            ),
        };
    }

    [GeneratedRegex(
        @"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?(?<a>[0-9]{1,4})(?:(?<mark>[-/.]) ?(?<b>[0-9]{1,2})\k<mark> ?(?<c>[0-9]{1,4})\.?|年(?<b>[0-9]{1,2})月(?<c>[0-9]{1,2})日)(?:(?:t|,? +|(?<=日))(?<rest>.+))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Numeric();

    [GeneratedRegex(
        @"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?(?:(?<a>[0-9]{1,2})(?:st|nd|rd|th|\.)?[- /]?(?<word>[a-z]{3,9})\.?|(?<word>[a-z]{3,9})\.? (?<a>[0-9]{1,2})(?:st|nd|rd|th)?(?=[, ])),?[- /]?(?<c>[0-9]{4}|[0-9]{2})(?:,? +(?:at )?(?<rest>.+))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Worded();

    [GeneratedRegex(
        @"^(?<hour>[0-9]{1,2})(?::(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9])(?:[.,](?<fraction>[0-9]{1,9}))?)?)? ?(?:(?<half>[ap])\.?m\.?)? ?(?<offset>z|utc|gmt|[-+](?<hours>0[0-9]|1[0-3])(?::?(?<minutes>[0-5][0-9]))?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ClockTime();
}
