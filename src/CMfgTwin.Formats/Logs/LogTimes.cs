namespace CMfgTwin.Formats;

/// <summary>An instant of a log in its seconds, with the offset from UTC if one is written.</summary>
internal readonly record struct Stamp(double Seconds, TimeSpan? Offset = null);

/// <summary>Reads the instants of a log, and finds the clock that they are on.</summary>
/// <param name="options">The user's word.</param>
/// <param name="numbers">For the log's numbers.</param>
/// <param name="dates">For its dates.</param>
/// <param name="unit">The seconds in the unit that the heading of the times names, if it names one.</param>
internal sealed class LogTimes(LogOptions options, Notation numbers, DateNotation dates, double? unit)
{
    /// <summary>As Unix time this is in 2001, and as thousandths a thousand times as much.</summary>
    private const double LeastUnixTime = 1e9;

    /// <summary>The year 2500, which is also the last of a written date.</summary>
    private const double LastInstant = 1.68e10;

    /// <summary>A date before it, such as 1900-01-01, is what a database writes for none.</summary>
    private const int FirstYear = 1950;

    private const double SerialOf1970 = 25_569;
    private const double Day = 86_400;

    private readonly SeenOffsets offsets = new();
    private Numbering? numbering;
    private bool hasBareTimes;
    private bool hasLocalDates;
    private bool hasOffsets;
    private bool hasUtc;

    private enum Numbering
    {
        Times,
        Serials,
        UnixSeconds,
        UnixThousandths,
    }

    /// <summary>It is complete after <see cref="Finish"/>.</summary>
    public LogClock Clock { get; private set; } = new() { HasDates = true, TimeZone = options.TimeZone };

    /// <summary>A number is Excel's serial, Unix time, or a time in the scenario's unit, as the first one suggests.</summary>
    /// <returns>Null if the cell is no instant.</returns>
    public Stamp? Read(Cell cell)
    {
        if (dates.Read(cell.Text) is var (local, offset))
            return local.Year < FirstYear ? null : Checked(OfDate(local, offset), cell);
        if (!LooksLikeNumber(cell))
            return null;

        var number = numbers.Number(cell);

        // Beside dates, a 0 is what an export writes for no time.
        var hasDates = hasLocalDates || hasOffsets || hasUtc;
        if (hasDates && (number == 0 || (numbering ?? NumberingOf(number)) == Numbering.Times))
            return null;
        numbering ??= NumberingOf(number);
        var seconds = SecondsOf(number, numbering.Value);
        if (numbering != Numbering.Times && seconds is < 0 or > LastInstant)
            return null;
        hasBareTimes |= numbering == Numbering.Times;
        hasLocalDates |= numbering == Numbering.Serials;
        hasUtc |= numbering is Numbering.UnixSeconds or Numbering.UnixThousandths;
        return Checked(new Stamp(seconds), cell);
    }

    /// <summary>When clocks go back they show an hour twice. An end that would lie before its start is in the second.</summary>
    public Stamp NotBefore(Stamp end, double start)
    {
        if (!(end.Seconds < start) || end.Offset is not null || !hasLocalDates || Clock.TimeZone is null)
            return end;
        var shift = Day - (Clock.LocalOf(end.Seconds + Day) - Clock.LocalOf(end.Seconds));
        var isDoubled = Clock.LocalOf(end.Seconds + shift) == Clock.LocalOf(end.Seconds);
        return isDoubled ? new Stamp(end.Seconds + shift) : end;
    }

    /// <summary>Takes note of the end of a row that is kept.</summary>
    public void Ended(double end, TimeSpan? offset, int line)
    {
        if (offset is { } written && options.TimeZone is null)
            offsets.Add(end, written, line);
    }

    /// <summary>Settles the clock once all rows are read, and says what the user should know of it.</summary>
    public LogClock Finish(Sheet sheet)
    {
        Clock = hasBareTimes ? new LogClock() : Clock with { Offsets = offsets.Changes(sheet) };
        if (Clock.Offsets.Count > 1)
        {
            options.Reading.Note(
                $"{sheet.Source}: the offset from UTC changes by {Clock.DateOf(Clock.Offsets[1].SeenAt):yyyy-MM-dd}. "
                    + "Shifts are learnt by the clock that the rows show, and a forecast keeps the latest offset. "
                    + "To follow later clock changes too, name the zone, such as --time-zone Europe/Berlin."
            );
        }
        else if (hasUtc && !hasOffsets && !hasLocalDates && options.TimeZone is null)
        {
            options.Reading.Note(
                $"{sheet.Source}: the times are in UTC, and so are the shifts and the dates. "
                    + "If the shop's clocks differ, name its zone, such as --time-zone Europe/Berlin."
            );
        }

        return Clock;
    }

    /// <summary>An instant from elsewhere, such as an option, by the clock of the log that has been read.</summary>
    /// <param name="cell">A date, or a number like the log's.</param>
    /// <param name="itsNumbers">For the numbers of its source, if that is not the log.</param>
    /// <param name="itsDates">For its dates.</param>
    /// <exception cref="FormatException">Says why it is none.</exception>
    public double Instant(Cell cell, Notation? itsNumbers = null, DateNotation? itsDates = null)
    {
        if ((itsDates ?? dates).Read(cell.Text) is var (local, offset))
        {
            return Clock.HasDates
                ? SecondsOf(local, offset)
                : throw new FormatException($"\"{cell.Text}\" is a date, but the log has none. Write a time like the log's.");
        }

        var number = LooksLikeNumber(cell) ? (itsNumbers ?? numbers).Number(cell) : double.NaN;
        if (!Clock.HasDates)
        {
            return double.IsNaN(number)
                ? throw new FormatException($"\"{cell.Text}\" is not a time. Write a number like the log's.")
                : SecondsOf(number, Numbering.Times);
        }

        var kind = NumberingOf(number);
        return kind != Numbering.Times && SecondsOf(number, kind) is >= 0 and < LastInstant and var seconds
            ? seconds
            : throw new FormatException($"\"{cell.Text}\" is not a date. Write one such as 2026-03-01 or 2026-03-01T14:00.");
    }

    private static bool LooksLikeNumber(Cell cell) =>
        !cell.IsEmpty && cell.Kind != CellKind.Error && char.IsDigit(cell.Text[0]) && char.IsDigit(cell.Text[^1]);

    private Stamp OfDate(DateTime local, TimeSpan? offset)
    {
        hasLocalDates |= offset is null;
        hasUtc |= offset == TimeSpan.Zero;
        hasOffsets |= offset is { Ticks: not 0 };
        return new Stamp(SecondsOf(local, offset), offset);
    }

    private Stamp Checked(Stamp stamp, Cell cell)
    {
        if (hasBareTimes && (hasLocalDates || hasOffsets || hasUtc))
        {
            throw new AmbiguousValueException(
                $"\"{cell.Text}\" is a date, but earlier times are plain numbers. Write all alike."
            );
        }

        if (hasLocalDates && hasOffsets && options.TimeZone is null)
        {
            throw new AmbiguousValueException(
                "some times have an offset from UTC and others have none. "
                    + "Name the zone of those without, such as --time-zone Europe/Berlin."
            );
        }

        return stamp;
    }

    private Numbering NumberingOf(double number)
    {
        var stated = options.Reading.Serials;
        if (stated == SerialReading.Dates || (stated is null && unit is null && Notation.MayBeSerial(number)))
            return Numbering.Serials;
        if (unit is not null || number < LeastUnixTime)
            return Numbering.Times;
        return number >= 1000 * LeastUnixTime ? Numbering.UnixThousandths : Numbering.UnixSeconds;
    }

    private double SecondsOf(DateTime local, TimeSpan? offset) =>
        offset is { } stated ? (local - stated - DateTime.UnixEpoch).TotalSeconds : Clock.SecondsOf(local);

    private double SecondsOf(double number, Numbering kind) =>
        kind switch
        {
            Numbering.Serials when number < SerialOf1970 + LastInstant / Day => Clock.SecondsOf(Notation.DateOfSerial(number)),
            Numbering.Serials => double.PositiveInfinity,
            Numbering.UnixSeconds => number,
            Numbering.UnixThousandths => number / 1000,
            _ => number * (unit ?? options.Units.Seconds),
        };
}
