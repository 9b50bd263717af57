using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Turns a cell into the node that a YAML file would have in its place. What cannot be read throws a <see cref="FormatException"/>.</summary>
internal sealed partial class CellReader(Notation numbers, DateNotation dates, ReadOptions options, TimeFrame frame)
{
    private const int YearsAhead = 10;

    /// <param name="cell">Not empty.</param>
    /// <param name="shape">What belongs there.</param>
    /// <param name="unit">The unit that its heading names.</param>
    /// <param name="at">Where it stands.</param>
    public Node Read(Cell cell, Shape shape, string unit, Location at)
    {
        if (cell.Kind == CellKind.Error)
            throw new FormatException($"its formula gives {cell.Text}. Mend it, or type the value.");
        if (shape == ServiceShapes.Demands && !cell.Text.StartsWith('['))
            return DemandCell.Read(cell.Text, at);
        if (shape.Kind != ValueKind.Text && cell.Text is ['[' or '{', ..])
            return Bracketed(cell, shape, unit, at);
        if (shape == OrderShapes.Uses)
            return UsesCell.Read(cell.Text, numbers, at);
        if (shape is { Kind: ValueKind.List, Item: { } item })
            return new ListNode(at, [.. Items(cell.Text, item).Select(text => Read(cell with { Text = text }, item, unit, at))]);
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

    private Node Bracketed(Cell cell, Shape shape, string unit, Location at)
    {
        if (CommaInNumber().IsMatch(cell.Text) && numbers.UsesCommas)
            throw new FormatException("within brackets, write decimal points, and a space after each comma.");
        if (shape.Kind == ValueKind.TimeEstimate && Notation.SecondsIn(unit) is { } seconds && seconds != frame.SecondsPerUnit)
            throw new FormatException("within brackets, times are in the scenario's unit. Take the unit out of the heading.");
        return YamlTree.ParseValue(cell.Text, at);
    }

    private string Scalar(Cell cell, Shape shape, string unit, Location at) =>
        shape.Kind switch
        {
            ValueKind.Whole when long.TryParse(cell.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _) =>
                cell.Text,
            ValueKind.Number or ValueKind.Whole or ValueKind.CostEstimate or ValueKind.RateEstimate or ValueKind.Rating =>
                Written(unit == "%" && !Notation.Plain(cell.Text).EndsWith('%') ? Percent(cell) : numbers.Number(cell)),
            ValueKind.Duration or ValueKind.TimeEstimate => Written(Duration(cell, unit)),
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
        if (!Dates.IsDayAlone(read))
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

    private double Duration(Cell cell, string unit) =>
        numbers.Seconds(cell) is { } seconds ? seconds / frame.SecondsPerUnit
        : cell.Text.AsSpan().ContainsAny("%$€£¥")
            ? throw new FormatException($"\"{cell.Text}\" is not a length of time. Write it as 1.5, 90 min or 1:30.")
        : Notation.SecondsIn(unit) is { } size && size != frame.SecondsPerUnit
            ? numbers.Number(cell) * size / frame.SecondsPerUnit
        : numbers.Number(cell);

    /// <summary>A number that would be a date soon after the start, and is years as hours or days, is one of Excel's serials.</summary>
    private string Instant(Cell cell, string unit, Location at)
    {
        if (
            frame.Start is not null
            && options.Serials != SerialReading.Times
            && DateTime.TryParseExact(cell.Text, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            && day.Year - frame.Start.Value.Year is >= 0 and <= YearsAhead
        )
        {
            return Iso(day, null);
        }

        var isTime = options.Serials == SerialReading.Times || Notation.SecondsIn(unit) is not null;
        if (numbers.Seconds(cell) is not null || (isTime && frame.Start is null))
            return Written(Duration(cell, unit));

        var number = numbers.Number(cell);
        var mayBeSerial = Notation.MayBeSerial(number);
        if (frame.Start is not null && !mayBeSerial)
            options.Note($"{at.Source}: a bare number in place of a date counts as the time since the start.");
        if (isTime || !mayBeSerial)
            return Written(Duration(cell, unit));

        var date = Notation.DateOfSerial(number);
        var isSoon = date >= frame.Start?.Date && date.Year <= frame.Start?.Year + YearsAhead;
        var isLong = frame.SecondsPerUnit >= 3600;
        return options.Serials == SerialReading.Dates || (isSoon && isLong) ? Iso(date, null)
            : !isSoon && !isLong ? Written(Duration(cell, unit))
            : throw new AmbiguousValueException(
                $"{cell.Text} is ambiguous: it may be a time, or Excel's number for {Iso(date, null)}. Say which, with --serials times or --serials dates."
            );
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
