using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Figures as people read them, in a scenario's units and the same in every locale.</summary>
internal sealed class Readout(Scenario scenario)
{
    private readonly Dates? dates = Dates.Of(scenario);

    public Scenario Scenario => scenario;

    public string TimeUnit => scenario.Units.Time;

    private HashSet<string> WithUnits =>
        field ??= [.. scenario.Services.Where(service => service.Capacity > 1).Select(service => service.Id)];

    /// <summary>A step with its pass, where it is repeated.</summary>
    public static string StepOf(Operation operation) =>
        operation.Pass is { } pass ? FormattableString.Invariant($"{operation.Step} ({pass})") : operation.Step;

    /// <summary>A service with its unit, where it has several.</summary>
    public static string UnitName(string service, int? unit) =>
        unit is null ? service : FormattableString.Invariant($"{service} #{unit}");

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>About four significant digits, and a dash for no value.</summary>
    public static string Number(double? value) =>
        value is not { } number
            ? "-"
            : number.ToString(
                Math.Abs(number) switch
                {
                    >= 1000 => "#,0",
                    >= 100 => "0.#",
                    >= 1 => "0.##",
                    >= 0.01 or 0 => "0.####",
                    _ => "G3",
                },
                CultureInfo.InvariantCulture
            );

    /// <summary>A share that is not quite all, or not quite none, never reads as if it were.</summary>
    public static string Percent(double? share) =>
        share switch
        {
            null => "-",
            > 0.9995 and < 1 => ">99.9%",
            > 0 and < 0.0005 => "<0.1%",
            _ => (100 * share.Value).ToString("0.#", CultureInfo.InvariantCulture) + "%",
        };

    public static double? TwoDigits(double? value) =>
        value is > 0 and var number && Math.Pow(10, Math.Floor(Math.Log10(number)) - 1) is var unit
            ? Math.Round(number / unit) * unit
            : value;

    /// <summary>As in "+3.2 (+2.9 to +3.5)".</summary>
    public static string Signed(string measure, Difference? difference)
    {
        string WithSign(double? value) =>
            (value > 0 ? "+" : "") + (IsShare(measure) && value is not null ? Number(100 * value) + "%" : Number(value));
        return WithSign(difference?.Mean)
            + (difference?.CiLow is null ? "" : $" ({WithSign(difference.CiLow)} to {WithSign(difference.CiHigh)})");
    }

    public static string Words(LeadTimePart part) =>
        part switch
        {
            LeadTimePart.Closed => "closed hours",
            LeadTimePart.Outage => "outages",
            LeadTimePart.Wait => "waits",
            LeadTimePart.Supply => "waiting for supply",
            _ => part.Name(),
        };

    /// <summary>As it reads after "waits for".</summary>
    public static string Words(HoldupTime holdup) =>
        holdup.Kind switch
        {
            HoldupKind.Wait => $"the wait after {holdup.Name}",
            HoldupKind.HelperBusy => $"{holdup.Name} to be free",
            HoldupKind.HelperClosed => $"the next shift of {holdup.Name}",
            HoldupKind.HelperDown => $"{holdup.Name} to be back",
            HoldupKind.Batch => $"{holdup.Name} to join a batch",
            HoldupKind.MaxWait => $"a start of {holdup.Name} that keeps its longest wait",
            HoldupKind.Release => $"the release of {holdup.Name}",
            HoldupKind.Order => $"the order {holdup.Name}",
            _ => $"the material {holdup.Name}",
        };

    /// <summary>A source of uncertainty, as it reads after "without".</summary>
    public static string Source(string source) =>
        source is "step_times" or "trip_times" or "waits" or "deliveries" or "prices" or "routes"
            ? "uncertain " + Words(source)
            : Words(source);

    public static bool IsShare(string measure) =>
        measure is "on_time" or "within_limits" or "utilisation" or "quality" or "reliability" or "flexibility";

    /// <summary>The value of an objective or a KPI, without its unit.</summary>
    public static string Figure(string measure, double? value) => IsShare(measure) ? Percent(value) : Number(value);

    public static string Range(string measure, ObjectiveValue value) =>
        Figure(measure, value.Nominal)
        + (value.Low == value.High ? "" : $" ({Figure(measure, value.Low)} to {Figure(measure, value.High)})");

    public static string Words(string measure) => measure.Replace('_', ' ');

    /// <summary>A person or a tool, with its unit where it has several.</summary>
    public string NameOf(HeldUnit held) => UnitName(held.Service, WithUnits.Contains(held.Service) ? held.Unit : null);

    /// <summary>A date where the scenario has dates, and otherwise a number.</summary>
    public string Instant(double? time) => time is { } instant && dates?.DateOf(instant) is { } date ? Text(date) : Number(time);

    /// <summary>The same as a workbook's cell.</summary>
    public object? InstantCell(double? time) => time is { } instant && dates?.DateOf(instant) is { } date ? date.DateTime : time;

    /// <summary>A promise as a workbook's cell, rounded up.</summary>
    public object? PromisedCell(double? time) =>
        time is { } instant && dates?.DateOf(instant) is { } date ? RoundedUp(date).DateTime : time;

    /// <summary>An instant to the minute or better, however far it is from the start.</summary>
    public string ExactInstant(double? time)
    {
        if (dates is not null || time is not { } number)
            return Instant(time);
        var format = (number >= 1000 ? "#,0." : "0.") + new string('#', DecimalsFor(number));
        return number.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>The same, rounded up to what is shown, which keeps the promise.</summary>
    public string Promised(double? time)
    {
        if (time is not { } instant)
            return Instant(null);
        if (dates?.DateOf(instant) is { } date)
            return Text(RoundedUp(date));
        var steps = Math.Pow(10, DecimalsFor(instant));
        return ExactInstant(Math.Ceiling(Rounding.Tidy(instant * steps)) / steps);
    }

    /// <inheritdoc cref="Moment"/>
    public string PromisedMoment(double time) => Promised(time) + (dates is null ? " " + TimeUnit : "");

    /// <summary>Nobody promises to the second, unless the scenario counts in seconds.</summary>
    public DateTimeOffset RoundedUp(DateTimeOffset date) =>
        date.Second > 0 && TimeUnit != "s" ? date.AddSeconds(60 - date.Second) : date;

    /// <summary>An instant within a sentence, where a number needs its unit.</summary>
    public string Moment(double? time) => dates is null ? Amount("makespan", time) : Instant(time);

    /// <summary>A due date, as <see cref="ExactInstant"/> has it. The end of a day is named by that day, as in the ERP.</summary>
    public string Due(double? time) => EndOfDueDay(time) ?? ExactInstant(time);

    /// <inheritdoc cref="Moment"/>
    public string DueMoment(double? time) => EndOfDueDay(time) ?? Moment(time);

    /// <summary>The heading of a column of instants.</summary>
    public string InstantLabel(string words) => dates is null ? $"{words} ({TimeUnit})" : words;

    public string Amount(string measure, double? value) =>
        Figure(measure, value) + (UnitOf(measure) is { } unit ? " " + unit : "");

    public string Label(string measure) => Words(measure) + (UnitOf(measure) is { } unit ? $" ({unit})" : "");

    public string? UnitOf(string measure) =>
        measure switch
        {
            "makespan" or "flow_time" or "tardiness" or "start_shift" or "slip" => TimeUnit,
            "cost" => scenario.Units.Money,
            _ => null,
        };

    /// <summary>What the scenario holds, such as "20 orders, 102 steps, 17 services at 8 providers".</summary>
    public string Size()
    {
        var providers = scenario.Services.Select(service => service.Place).Distinct().Count();
        var all = Allotment.Expand(scenario).Orders;
        var made = all.Count(order => order.MadeFor is not null);
        var steps = all.Sum(order => Step.WorkIn(scenario.StepsOf(order)).Count());
        var orders = Count(all.Count - made, "order") + (made > 0 ? $" and {Count(made, "made order")}" : "");
        var streams = scenario.IsOpenShop ? $", {Count(scenario.Disruptions.Arrivals.Count, "stream")} of new orders" : "";
        var sites = providers < scenario.Services.Count ? " at " + Count(providers, "provider") : "";
        return $"{orders}, {Count(steps, "step")}{streams}, {Count(scenario.Services.Count, "service")}{sites}";
    }

    /// <summary>Null unless it is a midnight, and orders are due at the end of their days.</summary>
    private string? EndOfDueDay(double? time)
    {
        var date = time is { } instant && scenario.Conventions.DueAtEndOfDay ? dates?.DateOf(instant) : null;
        return date?.TimeOfDay == TimeSpan.Zero
            ? date.Value.AddDays(-1).ToString("ddd yyyy-MM-dd '24:00'", CultureInfo.InvariantCulture)
            : null;
    }

    private string Text(DateTimeOffset date) =>
        date.ToString(TimeUnit == "s" ? "ddd yyyy-MM-dd HH:mm:ss" : "ddd yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    /// <summary>As many as <see cref="Number"/> shows, or as a minute needs in the scenario's unit.</summary>
    private int DecimalsFor(double time)
    {
        var usual = time switch
        {
            >= 1000 => 0,
            >= 100 => 1,
            >= 1 => 2,
            _ => 4,
        };
        return Math.Max(usual, (int)Math.Ceiling(Math.Log10(scenario.Units.Seconds / 60)));
    }
}
