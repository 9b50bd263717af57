using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>
/// Turns a cell into the node that a YAML file would have in its place.
/// What cannot be read throws a <see cref="FormatException"/>.
/// </summary>
internal sealed partial class CellReader(Notation numbers, DateNotation dates, ReadOptions options, TimeFrame frame)
{
    /// <summary>How far from the start a number may lie as a date, to be taken for one.</summary>
    private const int YearsAhead = 10,
        YearsBack = 2;

    private const double SecondsOfYear = 365 * 86_400;

    /// <summary>Null for a cell that says that there is no date.</summary>
    /// <param name="cell">Not empty.</param>
    /// <param name="shape">What belongs there.</param>
    /// <param name="unit">The unit that its heading names.</param>
    /// <param name="at">Where it stands.</param>
    public Node? Read(Cell cell, Shape shape, string unit, Location at)
    {
        if (cell.Fault is { } fault)
            throw new FormatException(fault);
        if (shape.Kind == ValueKind.Instant && NoDate.IsIn(cell.Text))
            return WithoutDate(cell, shape, at);
        if (shape == ServiceShapes.Demands && !cell.Text.StartsWith('['))
            return DemandCell.Read(cell.Text, at);
        if (shape.Kind != ValueKind.Text && cell.Text is ['[' or '{', ..])
            return Bracketed(cell, shape, unit, at);
        if (shape == Shapes.Amounts)
            return UsesCell.Read(cell.Text, numbers, at);
        if (shape is { Kind: ValueKind.List, Item: { } item })
        {
            var items = Items(cell.Text, item).Select(text => Read(cell with { Text = text }, item, unit, at));
            return new ListNode(at, [.. items.OfType<Node>()]);
        }

        if (shape is { Kind: ValueKind.Lookup, Item.Kind: ValueKind.Text })
            return new MapNode(at, [.. Items(cell.Text.Replace('\n', ';'), Shapes.Text).Select(text => NamedValue(text, at))]);
        return new ScalarNode(at, Scalar(cell, shape, unit, at));
    }

    /// <summary>A date such as "March 3, 2026" is one item, in spite of its comma.</summary>
    public static string[] Items(string text, Shape item)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        if (text.Contains(';', StringComparison.Ordinal))
            return text.Split(';', Tidy);
        var isOneDate = item.Kind == ValueKind.Date && text.AsSpan().Count(',') < 2 && char.IsLetter(text[0]);
        return isOneDate ? [text] : text.Split([',', '，', '、'], Tidy);
    }

    /// <summary>As in "colour: red" or "width=120".</summary>
    private static Entry NamedValue(string text, Location at) =>
        text.Split([':', '=', '：'], 2, StringSplitOptions.TrimEntries) is [var name, var value]
            ? new Entry(new ScalarNode(at, name), new ScalarNode(at, value))
            : throw new FormatException(
                $"\"{text}\" is not a name with a value. Write them as colour: red, width: 120.5, with a decimal point."
            );

    private static string Flag(Cell cell) =>
        Notation.Plain(cell.Text).ToUpperInvariant() switch
        {
            "1" or "Y" or "X" or "WAHR" or "JA" or "是" => "true",
            "0" or "N" or "FALSCH" or "NEIN" or "否" => "false",
            _ => cell.Text,
        };

    private static string? SerialDate(Cell cell)
    {
        var isNumber = double.TryParse(Notation.Plain(cell.Text).Replace(',', '.'), CultureInfo.InvariantCulture, out var serial);
        return isNumber && Notation.MayBeSerial(serial) ? Iso(Notation.DateOfSerial(serial), null) : null;
    }

    /// <summary>A range cannot do without its end, so there the far date stays.</summary>
    private ScalarNode? WithoutDate(Cell cell, Shape shape, Location at)
    {
        if (shape == Shapes.RangeEnd && NoDate.IsFar(cell.Text))
            return new ScalarNode(at, Dates.NoDate);
        if (cell.Text.Any(char.IsDigit))
            options.Note($"{at.Source}: {cell.Text} counts as no date.");
        return null;
    }

    private Node Bracketed(Cell cell, Shape shape, string unit, Location at)
    {
        if (CommaInNumber().IsMatch(cell.Text) && numbers.UsesCommas)
            throw new FormatException("within brackets, write decimal points, and a space after each comma.");
        var isOtherTime =
            shape.Kind == ValueKind.TimeEstimate && ColumnUnit.OfTime(unit) is { } size && size != (frame.SecondsPerUnit, 1);
        if (isOtherTime || (shape.Kind == ValueKind.RateEstimate && RateFactor(unit) != 1))
            throw new FormatException("within brackets, times are in the scenario's unit. Take the unit out of the heading.");
        return YamlTree.ParseValue(cell.Text, at);
    }

    private string Scalar(Cell cell, Shape shape, string unit, Location at) =>
        shape.Kind switch
        {
            ValueKind.Whole when long.TryParse(cell.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _) =>
                cell.Text,
            ValueKind.Number or ValueKind.Whole or ValueKind.CostEstimate or ValueKind.Rating => Written(Number(cell, unit)),
            ValueKind.RateEstimate => Written(numbers.Number(cell) * RateFactor(unit)),
            ValueKind.Duration or ValueKind.TimeEstimate => Written(Duration(cell, unit, at)),
            ValueKind.Instant when shape.DayEndsUnder is { } convention => DayOrInstant(cell, convention, unit, at),
            ValueKind.Instant => Date(cell) ?? Instant(cell, unit, at),
            ValueKind.Date => Date(cell) ?? SerialDate(cell) ?? cell.Text,
            ValueKind.TimeOfDay => TimeOfDay(cell),
            ValueKind.Flag => Flag(cell),
            _ => shape.Words.FirstOrDefault(word => word == Heading.Of(cell.Text).Name) ?? cell.Text,
        };

    private static string Written(double number) => number.ToString(CultureInfo.InvariantCulture);

    private static string Iso(DateTime local, TimeSpan? offset) =>
        offset is { } known
            ? new DateTimeOffset(local, known).ToString("yyyy-MM-dd'T'HH:mm:ss.FFFzzz", CultureInfo.InvariantCulture)
            : local.ToString(
                local.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            );

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex CommaInNumber();

    [GeneratedRegex(@"(?<=[0-9]) ?\p{L}+\.?$")]
    private static partial Regex UnitAtEnd();

    [GeneratedRegex("^[0-9]+:[0-9]{2}(?<seconds>:[0-9]{2})?$")]
    private static partial Regex Clock();

    /// <summary>A count may say what it counts, as in "500 pcs".</summary>
    private double Number(Cell cell, string unit)
    {
        if (unit == "%" && !Notation.Plain(cell.Text).EndsWith('%'))
            return Percent(cell);
        var word = UnitAtEnd().Match(cell.Text);
        var countsPieces = word.Success && ColumnUnit.IsPieces(word.Value.Trim().ToLowerInvariant());
        return numbers.Number(countsPieces ? new Cell(cell.Text[..word.Index]) : cell);
    }

    private double RateFactor(string unit) => ColumnUnit.SecondsOfRate(unit) is { } seconds ? frame.SecondsPerUnit / seconds : 1;

    /// <summary>A workbook holds a cell that shows 95% as 0.95.</summary>
    private double Percent(Cell cell) =>
        numbers.Number(cell) is var number && cell.Kind == CellKind.Number && number is > 0 and <= 1
            ? throw new FormatException(
                $"under a heading with %, {cell.Text} may be a share or a percentage. Take the % out of the heading."
            )
            : Rounding.Tidy(number / 100);

    private string? Date(Cell cell) => dates.Read(cell.Text) is var (local, offset) ? Iso(local, offset) : null;

    /// <summary>For a place where a day alone may mean its end, so that a stated 00:00 must not be dropped.</summary>
    private string DayOrInstant(Cell cell, Convention convention, string unit, Location at)
    {
        var read = Date(cell) ?? Instant(cell, unit, at);
        if (!Dates.IsDayAlone(read) || unit == "date")
            return read;

        var statesTime = cell.Kind == CellKind.Text && DateNotation.HasTime(cell.Text);
        if (frame.Conventions.Holds(convention) && DoubtAbout(cell, statesTime) is { } doubt)
            options.Note($"{at.Source}: {doubt}");
        return statesTime ? read + TimeReader.Midnight : read;
    }

    /// <summary>Programs often write a day and its 00:00 alike, so the user is told how such a cell was read.</summary>
    private static string? DoubtAbout(Cell midnight, bool statesTime)
    {
        if (midnight.Kind == CellKind.DayShownWithTime || SerialDate(midnight) is not null)
            return "Excel's dates cannot tell 00:00 from no time, so such a date counts as its whole day. For the start of a day, give the day before.";
        return statesTime && !midnight.Text.Contains("24:00", StringComparison.Ordinal)
            ? "a date with 00:00 counts as the start of its day. For the whole day, leave the time out."
            : null;
    }

    private double Duration(Cell cell, string unit, Location at)
    {
        var (size, pieces) = ColumnUnit.OfTime(unit) ?? (frame.SecondsPerUnit, 1);
        if (numbers.Seconds(cell) is { } seconds)
            return seconds * ClockFactor(cell, unit, at) / frame.SecondsPerUnit / pieces;
        if (cell.Text.AsSpan().ContainsAny("%$€£¥"))
            throw new FormatException($"\"{cell.Text}\" is not a length of time. Write it as 1.5, 90 min or 1:30.");
        return size == frame.SecondsPerUnit
            ? numbers.Number(cell) / pieces
            : numbers.Number(cell) * size / frame.SecondsPerUnit / pieces;
    }

    /// <summary>1:30 is hours and minutes, except in a column of minutes or seconds.</summary>
    private double ClockFactor(Cell cell, string unit, Location at)
    {
        var clock = Clock().Match(Notation.Plain(cell.Text));
        if (!clock.Success || ColumnUnit.OfTime(unit) is not { Seconds: <= 60 })
            return 1;
        if (!clock.Groups["seconds"].Success)
        {
            options.Note($"{at.Source}: in a column of {unit}, a time such as 1:30 counts as minutes and seconds.");
            return 1.0 / 60;
        }

        // Excel turns a typed 1:30 into 1:30:00.
        if (clock.Groups["seconds"].Value == ":00" && !clock.Value.TrimStart('0').StartsWith(":00", StringComparison.Ordinal))
        {
            var cause = $"\"{cell.Text}\" counts as hours, minutes and seconds, although its column is in {unit}.";
            options.Warn(at.Error("", $"{cause} For minutes and seconds, write it as 1 min 30 s.").ToString());
        }

        return 1;
    }

    /// <summary>
    /// A number that would be a date soon after the start, and is years as hours or days, is one of Excel's serials.
    /// </summary>
    private string Instant(Cell cell, string unit, Location at)
    {
        if (options.Serials != SerialReading.Times && CompactDate(cell) is { } day)
            return Iso(day, null);

        var isTime = options.Serials == SerialReading.Times || Notation.SecondsIn(unit) is not null;
        if (numbers.Seconds(cell) is not null || (isTime && frame.Start is null))
            return Written(Duration(cell, unit, at));

        var number = numbers.Number(cell);
        var mayBeSerial = Notation.MayBeSerial(number);
        if (frame.Start is not null && !mayBeSerial)
        {
            if (!isTime && number * frame.SecondsPerUnit > YearsAhead * SecondsOfYear)
            {
                throw new FormatException(
                    $"{cell.Text} is no date, and as a time it lies many years ahead. Write it as 2026-03-05."
                );
            }

            options.Warn($"{at.Source}: a bare number in place of a date counts as the time since the start.");
        }

        if (isTime || !mayBeSerial)
            return Written(Duration(cell, unit, at));

        var date = Notation.DateOfSerial(number);
        var isSoon = date.Year - frame.Start?.Year is >= -YearsBack and <= YearsAhead;
        var isLong = frame.SecondsPerUnit >= 3600;
        return options.Serials == SerialReading.Dates || (isSoon && isLong) ? Iso(date, null)
            : !isSoon && !isLong ? Written(Duration(cell, unit, at))
            : throw new AmbiguousValueException(
                $"{cell.Text} is ambiguous: it may be a time, or Excel's number for {Iso(date, null)}. Say which, with --serials times or --serials dates."
            );
    }

    /// <summary>
    /// As in 20260305.
    /// So many seconds are less than a year, so where the unit is small, the start must be near.
    /// </summary>
    private DateTime? CompactDate(Cell cell)
    {
        if (!DateTime.TryParseExact(cell.Text, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
            return null;
        var isNear = day.Year - frame.Start?.Year is >= -YearsBack and <= YearsAhead;
        return isNear || (frame.SecondsPerUnit > 1 && day.Year is >= 2000 and < 2100) ? day : null;
    }

    /// <summary>A bare number is an hour, or below 1 Excel's share of a day.</summary>
    private string TimeOfDay(Cell cell)
    {
        var time = DateNotation.TimeOfDay(cell.Text)
            ?? (
                numbers.Number(cell) is >= 0 and <= 24 and var number && (number < 1 || double.IsInteger(number))
                    ? TimeSpan.FromSeconds(Math.Round(number * (number < 1 ? 86_400 : 3600)))
                    : throw new FormatException($"\"{cell.Text}\" is not a time of day. Write it as 08:00.")
            );
        return FormattableString.Invariant($"{(int)time.TotalHours}:{time.Minutes:00}:{time.Seconds:00}");
    }
}
