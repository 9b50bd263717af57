using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>What one cell says of a start or an end, on the scenario's clock.</summary>
/// <param name="Time">The written time itself, if the cell still shows that.</param>
/// <param name="Blur">How much a spreadsheet may have rounded off.</param>
/// <param name="IsAsWritten">False too where nothing is known of what was written.</param>
internal sealed record TimeReading(double Time, double Blur, bool IsAsWritten)
{
    public bool Fits(TimeReading other) => Math.Abs(Time - other.Time) <= Blur + other.Blur;
}

/// <summary>Reads single cells with starts and ends: numbers, and dates as spreadsheets of any country save them.</summary>
internal sealed class TimeCells
{
    public static readonly PlanColumn[] Columns = [PlanColumn.Start, PlanColumn.StartDate, PlanColumn.End, PlanColumn.EndDate];

    /// <summary>A spreadsheet saves ten digits of a number in a CSV file.</summary>
    public const double NumberBlur = 1e-9;

    /// <summary>So far from the scenario's start may the date lie that a number stands for.</summary>
    private const int MostDaysFromStart = 2 * 365;

    private readonly PlanColumns columns;
    private readonly Scenario scenario;
    private readonly Notation numbers;
    private readonly DateNotation dates;
    private readonly PlanClock clock;
    private readonly Dates? calendar;
    private readonly bool hasSerials;
    private readonly bool showsSeconds;

    /// <param name="columns">The plan.</param>
    /// <param name="scenario">The one that it is read for.</param>
    /// <param name="written">The clock that it was written on, if that is known.</param>
    /// <param name="options">The user's word on dates and numbers.</param>
    public TimeCells(PlanColumns columns, Scenario scenario, PlanClock? written, ReadOptions options)
    {
        (this.columns, this.scenario, clock) = (columns, scenario, PlanClock.Of(scenario));
        var cells = columns.Rows.SelectMany(_ => Columns, (row, column) => columns[row, column]).ToList();
        var texts = cells.Where(cell => cell.Kind == CellKind.Text).Select(cell => cell.Text);
        (numbers, dates) = (new Notation(options, columns.Sheet, texts), new DateNotation(options, texts));
        NumberClock = written ?? clock;
        if ((scenario.Start ?? written?.Start) is { } start)
            calendar = new Dates(start, scenario.TimeZone, scenario.Units);
        showsSeconds = texts.Any(HasSeconds);
        var mayHaveSerials = options.Serials is null && !columns.Has(PlanColumn.AsWritten);
        hasSerials = options.Serials == SerialReading.Dates || (mayHaveSerials && StartsAreDates());
    }

    /// <summary>The clock that bare numbers are on.</summary>
    public PlanClock NumberClock { get; set; }

    public bool HasDates => calendar is not null;

    /// <param name="cell">Not empty.</param>
    /// <param name="column">The one that it is in.</param>
    /// <param name="written">The step as it was written, if that is known.</param>
    /// <exception cref="FormatException">It is no time.</exception>
    public TimeReading Read(Cell cell, PlanColumn column, WrittenStep? written)
    {
        var isEnd = column is PlanColumn.End or PlanColumn.EndDate;
        var was = isEnd ? written?.Operation.End : written?.Operation.Start;
        if (dates.Read(cell.Text) is var (local, offset))
        {
            var hasTime = cell.Kind == CellKind.Text ? DateNotation.HasTime(cell.Text) : cell.Kind != CellKind.Day;
            return ReadDate(local, offset, hasTime, written, was);
        }

        var isForDates = column is PlanColumn.StartDate or PlanColumn.EndDate;
        if (numbers.Seconds(cell) is { } seconds)
        {
            return HasDates && cell.Text.Contains(':', StringComparison.Ordinal)
                ? throw new FormatException($"{cell.Text} has no day. Write it as 2026-03-02 08:00.")
                : ReadNumber(seconds / NumberClock.SecondsPerUnit, written, was);
        }

        var mayBeNumber = IsNumber(cell) && !(isForDates && cell.Text.Any(char.IsLetter));
        var number = mayBeNumber ? numbers.Number(cell) : throw NoTime(cell, isForDates || HasDates);
        if (Notation.MayBeSerial(number) && (isForDates || hasSerials))
            return ReadDate(Notation.DateOfSerial(number), null, hasTime: true, written, was);
        if (isForDates)
            throw NoTime(cell, isDated: true);
        var size = Notation.SecondsIn(columns.UnitOf(column)) ?? NumberClock.SecondsPerUnit;
        return ReadNumber(size == NumberClock.SecondsPerUnit ? number : number * size / NumberClock.SecondsPerUnit, written, was);
    }

    private static bool HasSeconds(string text) =>
        text.Split('+')[0].Split(':') is [_, _, var seconds, ..] && !seconds.StartsWith("00", StringComparison.Ordinal);

    /// <summary>Not so "Tue 3 Mar" or "3 Mar 09:00", which are meant as dates.</summary>
    private static bool IsNumber(Cell cell) =>
        cell.Text.Any(char.IsDigit) && !cell.Text.Contains(':', StringComparison.Ordinal) && !char.IsLetter(cell.Text[0]);

    private static FormatException NoTime(Cell cell, bool isDated) =>
        new($"\"{cell.Text}\" is not a {(isDated ? "date. Write it as 2026-03-02 08:00" : "number")}.");

    /// <summary>
    /// Whether the only column of starts holds dates, so that a number there is a date that has lost its format.
    /// </summary>
    private bool StartsAreDates()
    {
        if (NumberClock.Start is not { } start || columns.Has(PlanColumn.StartDate))
            return false;
        bool IsNear(double serial) => Math.Abs((Notation.DateOfSerial(serial) - start.DateTime).Days) < MostDaysFromStart;
        bool IsDate(Cell cell) =>
            !double.TryParse(cell.Text.Replace(',', '.'), CultureInfo.InvariantCulture, out var number)
            || (Notation.MayBeSerial(number) && IsNear(number));
        return columns.Rows.TrueForAll(row => IsDate(columns[row, PlanColumn.Start]));
    }

    private TimeReading ReadNumber(double number, WrittenStep? written, double? was)
    {
        if (Math.Abs(number) > Faults.LongestTime)
            throw new FormatException("this time is too far off.");

        if (written is not null && was is { } time && Shows(number, time))
            return new TimeReading(written.Clock.On(clock, time), 0, IsAsWritten: true);
        var scale = NumberClock.SecondsPerUnit / clock.SecondsPerUnit;
        return new TimeReading(NumberClock.On(clock, number), NumberBlur * Math.Abs(number) * scale, IsAsWritten: false);
    }

    private TimeReading ReadDate(DateTime local, TimeSpan? offset, bool hasTime, WrittenStep? written, double? was)
    {
        if (written is { Clock.Start: not null } && was is { } time && Shows(local, offset, written.Clock, time))
            return new TimeReading(written.Clock.On(clock, time), 0, IsAsWritten: true);
        if (written is not null && !hasTime)
            throw new FormatException("this day has no time. Write it as 2026-03-02 08:00, in a format that shows the time.");
        if (calendar is null)
            throw new FormatException("this is a date, but the scenario has no start. Give it one, or give times as numbers.");

        var text = local.ToString("s", CultureInfo.InvariantCulture);
        var instant = offset is { } known ? new DateTimeOffset(local, known).ToString("O", CultureInfo.InvariantCulture) : text;
        var blur = (showsSeconds || offset is not null ? 1 : 60) / clock.SecondsPerUnit;
        return new TimeReading(Math.Round(calendar.TimeOf(instant), PlanClock.Decimals), blur, IsAsWritten: false);
    }

    /// <summary>
    /// Whether a number is the one that was written, perhaps rounded by its format.
    /// One that is rounded to under two decimals is more likely an edit.
    /// </summary>
    private static bool Shows(double number, double time)
    {
        const int FewestDecimals = 2;
        const int MostDecimals = 15;
        var decimals = FewestDecimals;
        while (decimals < MostDecimals && number != Math.Round(number, decimals))
            decimals++;
        return Math.Abs(number - time) <= 0.5 * Math.Pow(10, -decimals) + NumberBlur * time;
    }

    /// <summary>Whether a date is the one that was written, perhaps with its seconds cut off.</summary>
    private bool Shows(DateTime local, TimeSpan? offset, PlanClock written, double time)
    {
        var inSeconds = new Dates(written.Start, scenario.TimeZone, new Units { Time = "s" });
        if (inSeconds.DateOf(time * written.SecondsPerUnit) is not { } date)
            return false;
        var lost = (offset is { } known ? date.ToOffset(known) : date).DateTime - local;
        var mayBeCut = local.Second == 0 && offset is null;
        return lost == TimeSpan.Zero || (mayBeCut && lost > TimeSpan.Zero && lost < TimeSpan.FromMinutes(1));
    }
}
