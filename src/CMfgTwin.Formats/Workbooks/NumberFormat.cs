using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>
/// A workbook stores dates, times and many ids as numbers. Only a cell's format says which of them its number is.
/// </summary>
internal sealed partial record NumberFormat
{
    /// <summary>A smaller number is a length of time, since nobody plans for the year 1900.</summary>
    private const int FirstDate = 366;

    /// <summary>The number of 9999-12-31.</summary>
    private const int LastDay = 2_958_465;

    /// <summary>The number of 1970-01-01, which Java and JavaScript put before a time of day.</summary>
    private const int UnixDay = 25_569;

    private const int DaysFrom1900To1904 = 1462;
    private const int SecondsPerDay = 86_400;

    public static NumberFormat General { get; } = new();

    public static NumberFormat Day { get; } = new() { ShowsDate = true };

    public static NumberFormat Clock { get; } = new() { ShowsTime = true };

    private bool ShowsDate { get; init; }

    private bool ShowsTime { get; init; }

    /// <summary>As [h]:mm, whose hours go on past 24.</summary>
    private bool IsElapsed { get; init; }

    /// <summary>For an id, as 00000 or "WO-"0000. It is in .NET's notation, which agrees with Excel's this far.</summary>
    private string? IdPattern { get; init; }

    /// <summary>The unit of time that a format such as 0 "min" shows after the number.</summary>
    private string? TimeUnit { get; init; }

    public bool IsTemporal => ShowsDate || ShowsTime;

    /// <summary>
    /// ECMA-376, part 1, 18.8.30. The numbers from 27 to 36 and from 50 up are those of East Asia and Thailand.
    /// </summary>
    public static NumberFormat BuiltIn(int id) =>
        id switch
        {
            22 or 77 => Day with { ShowsTime = true },
            46 or 79 => Clock with { IsElapsed = true },
            (>= 18 and <= 21) or (>= 32 and <= 35) or 45 or 47 or 55 or 56 or 75 or 76 or 78 or 80 => Clock,
            (>= 14 and <= 17) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 74) or 81 => Day,
            _ => General,
        };

    public static NumberFormat Of(string code)
    {
        if (IdCode().Match(code) is { Success: true } id)
            return new NumberFormat { IdPattern = id.Groups["pattern"].Value };

        // What is left are the letters that stand for parts of the value, in the section for positive numbers.
        var letters = Decoration().Replace(code, "").Split(';')[0].ToUpperInvariant();
        if (letters.AsSpan().ContainsAny("0#?") || TimeUnitIn(code) is not null)
            return General with { TimeUnit = TimeUnitIn(code) };
        var isElapsed = letters.Contains('[', StringComparison.Ordinal);
        var showsTime = isElapsed || letters.AsSpan().ContainsAny("HS");

        // An M is the month, unless the format has a time.
        var showsDate = letters.AsSpan().ContainsAny(showsTime ? "YD" : "YDM");
        var showsWeekday = letters.Contains("AAA", StringComparison.Ordinal);
        return new NumberFormat
        {
            ShowsDate = showsDate || showsWeekday,
            ShowsTime = showsTime,
            IsElapsed = isElapsed,
        };
    }

    public Cell CellOf(double number, bool countsFrom1904)
    {
        var serial = countsFrom1904 ? number + DaysFrom1900To1904 : number;
        if (!IsTemporal || serial >= LastDay + 1)
            return Plain(number);
        if (number < FirstDate && !ShowsTime)
            return EarlyDay(serial);
        if (number < FirstDate || (IsElapsed && !Notation.MayBeSerial(serial)))
            return Length(number);
        return !ShowsDate && Math.Floor(serial) == UnixDay ? Length(serial - UnixDay) : Date(serial);
    }

    /// <summary>The number that a workbook has for a date, or for a time of day on one of the days that stand for none.</summary>
    public static double NumberOf(DateTime date, bool countsFrom1904)
    {
        var serial = (date - Notation.DateOfSerial(0)).TotalDays;
        return countsFrom1904 && serial >= DaysFrom1900To1904 ? serial - DaysFrom1900To1904 : serial;
    }

    private static string? TimeUnitIn(string code)
    {
        var unit = UnitAfterDigits().Match(code).Groups["unit"].Value.Replace("\\", "", StringComparison.Ordinal).Trim('"', ' ');
        return unit != "m" && Notation.SecondsIn(unit) is not null ? unit : null;
    }

    private Cell Plain(double number)
    {
        // With four decimals or more, the point cannot pass for a mark of thousands.
        if (TimeUnit is not null)
            return new Cell(FormattableString.Invariant($"{number:0.0000############} {TimeUnit}"));

        const double LongestId = 1e18;
        if (!double.IsInteger(number) || Math.Abs(number) >= LongestId)
            return new Cell(number.ToString(CultureInfo.InvariantCulture), CellKind.Number);
        var text = ((long)number).ToString(number < 0 ? null : IdPattern, CultureInfo.InvariantCulture);
        return new Cell(text, number < 0 || text.All(char.IsAsciiDigit) ? CellKind.Number : CellKind.Text);
    }

    /// <summary>
    /// A small number in a cell for dates is a slip. It comes as the date that the user sees, which nothing takes.
    /// </summary>
    private static Cell EarlyDay(double serial) =>
        new(new DateTime(1899, 12, 31).AddDays(Math.Max(0, serial)).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));

    private static Cell Length(double days)
    {
        var seconds = Math.Round(Math.Abs(days) * SecondsPerDay, 3);
        var (hours, minutes) = (Math.Floor(seconds / 3600), Math.Floor(seconds / 60) % 60);
        return new Cell(FormattableString.Invariant($"{(days < 0 ? "-" : "")}{hours}:{minutes:00}:{seconds % 60:00.###}"));
    }

    private Cell Date(double serial)
    {
        var date = Notation.DateOfSerial(Math.Min(serial, LastDay + 1 - 1.0 / SecondsPerDay));
        var text = date.ToString("s", CultureInfo.InvariantCulture);
        if (date.TimeOfDay != TimeSpan.Zero)
            return new Cell(text);
        return new Cell(text, ShowsTime ? CellKind.DayShownWithTime : CellKind.Day);
    }

    /// <summary>
    /// Two zeros or more, perhaps after a label or with dashes between them. A unit after them makes it an amount.
    /// </summary>
    [GeneratedRegex("""^(\[[^\]]*\])*(?<pattern>("[\p{L}\p{N}#/_-]*"|\\[\p{L}#/_-])*#*0((\\?-|"-")?0)+)(_.)?(;.*)?$""")]
    private static partial Regex IdCode();

    [GeneratedRegex("""^([#0.,]+|General)(?<unit>[^#0;]+)(;|$)""")]
    private static partial Regex UnitAfterDigits();

    /// <summary>
    /// Quoted and escaped text, padding, colours, locales, the names of the plain format, and parts of a second.
    /// </summary>
    [GeneratedRegex(
        """
            "[^"]*"|[\\_*].|\[(?!(h+|m+|s+)\])[^\]]*\]|general|standard|(?<=s\]?)\\?[.,]0+
            """,
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Decoration();
}
