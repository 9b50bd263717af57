namespace CMfgTwin.Formats;

/// <summary>One remedy in a planner's words: what it is, what it takes, what it does, and who loses.</summary>
internal sealed class RemedyWords(Advice advice, Remedy remedy)
{
    private const int LosersNamed = 3;
    private const int DaysPerWeek = 7;

    /// <summary>A smaller fall in a loser's chance of being on time is left to the tables.</summary>
    private const double NoticeableChance = 0.01;

    private readonly Scenario scenario = advice.Standing.Scenario;
    private readonly Readout readout = new(advice.Standing.Scenario);
    private readonly Change change = remedy.Change;

    public string Title =>
        change.Kind switch
        {
            RemedyKind.Capacity => $"{(change.Units == 1 ? "One more unit" : $"{change.Units} more units")} of {change.Service}",
            RemedyKind.Overtime => $"{Time(HoursAdded(change))} of overtime for {Answer.Join(change.Services)}",
            RemedyKind.Weight => $"A weight of {Readout.Number(change.Weight)} for {change.Order}",
            RemedyKind.DueDate => $"A later date for {change.Order}",
            _ => $"Earlier {Answer.Join(change.Supplies.Select(NameOf).Distinct())}",
        };

    public string Verdict =>
        remedy.Verdict switch
        {
            _ when change.Kind == RemedyKind.DueDate => "nothing sooner",
            RemedyVerdict.Gains => "helps",
            RemedyVerdict.Unclear => "no clear gain",
            RemedyVerdict.Loses => "harms",
            _ => "gains nothing",
        };

    public string Takes =>
        change.Kind switch
        {
            RemedyKind.Capacity => $"It takes {Units()} from now on.",
            RemedyKind.Overtime => $"It takes {Answer.Join(change.Hours.Select(Hours), change.Hours.Count)}{OnAllUnits()}.",
            RemedyKind.Weight => "It takes only a new plan.",
            RemedyKind.DueDate => $"It takes the customer's consent to have it by {readout.PromisedMoment(change.Due ?? 0)}.",
            _ => $"It takes {Answer.Join(change.Supplies.Select(Supply))}.",
        };

    /// <summary>The options that apply it, for a POSIX shell.</summary>
    public string Options => OptionsFor(remedy.Settings);

    public string Effect => string.Join(' ', new[] { Gain(), ForOrder(), ForShop() }.OfType<string>());

    public string Losers
    {
        get
        {
            if (remedy.Losers.Count == 0)
                return advice.Standing.Yardstick.Order is null ? "No order loses." : "No other order loses.";
            var count = $"{Readout.Count(remedy.Losers.Count, "order")} {(remedy.Losers.Count == 1 ? "loses" : "lose")}";
            var named = string.Join("; ", remedy.Losers.Take(LosersNamed).Select(Loss));
            return $"{count}{(remedy.Losers.Count > LosersNamed ? ", above all" : "")}: {named}.";
        }
    }

    public static double HoursAdded(Change change) => Rounding.Tidy(change.Hours.Sum(hours => hours.To - hours.From));

    public static string OptionsFor(IEnumerable<string> settings) =>
        string.Join(' ', settings.Select(setting => $"--set {RemedyCommand.Quoted(setting)}"));

    /// <summary>The KPI whose unit the gain has.</summary>
    public static string MeasureOf(GainYardstick yardstick) =>
        yardstick.Order is null ? yardstick.Kpi.Name() : Kpi.Makespan.Name();

    /// <summary>As in "the tardiness" or "the lateness of A".</summary>
    public static string Subject(GainYardstick yardstick) =>
        yardstick switch
        {
            { Order: null, Kpi: Kpi.LateOrders } => "the number of late orders",
            { Order: null } => $"the {Readout.Words(yardstick.Name)}",
            { Order: { } order } when GainYardstick.HasDate(order) => $"the lateness of {order.Id}",
            { Order: { } order } => $"the time until {order.Id} is complete",
        };

    /// <summary>As it reads in "A is typically complete at noon".</summary>
    public static string Complete(Standing standing) => standing.IsCertain ? "complete" : "typically complete";

    /// <summary>As in "3.2 h (2.9 to 3.5)". An interval without width is left out.</summary>
    public static string WithInterval(Readout readout, string measure, Difference difference)
    {
        var (low, high) = (Readout.Number(difference.CiLow), Readout.Number(difference.CiHigh));
        return readout.Amount(measure, difference.Mean) + (low == high ? "" : $" ({low} to {high})");
    }

    private static string NameOf(EarlierSupply supply) =>
        supply switch
        {
            { Material: { } material } => $"delivery of {material}",
            { IsDelay: true } => $"material for {supply.Order}",
            _ => $"release of {supply.Order}",
        };

    private string Time(double? time) => readout.Amount(Kpi.Makespan.Name(), time);

    private int CapacityOf(string? id) => scenario.Services.First(service => service.Id == id).Capacity;

    private string Units() => $"{CapacityOf(change.Service) + change.Units} units in place of {CapacityOf(change.Service)}";

    private string OnAllUnits() => CapacityOf(change.Service) is > 1 and var units ? $", on all {units} units" : "";

    /// <summary>As in "Sat 2026-03-07 06:00 to 14:00". Without dates, time 0 is a Monday's midnight.</summary>
    private string Hours(Stretch hours)
    {
        var dates = Dates.ForShifts(scenario);
        if (dates.DateOf(hours.From) is not { } from || dates.DateOf(hours.To) is not { } to)
            return $"{Readout.Number(hours.From)} to {Time(hours.To)}";
        var week = 1 + (DateOnly.FromDateTime(from.Date).DayNumber - dates.FirstDay.DayNumber) / DaysPerWeek;
        var day = scenario.Start is null
            ? FormattableString.Invariant($"{from:ddd} of week {week}")
            : FormattableString.Invariant($"{from:ddd yyyy-MM-dd}");
        var lastDay = to.Date == from.Date ? "" : FormattableString.Invariant($"{to:ddd} ");
        return FormattableString.Invariant($"{day} {from:HH:mm} to {lastDay}{to:HH:mm}");
    }

    private string Supply(EarlierSupply supply) =>
        supply.IsDelay
            ? $"the {NameOf(supply)} without delay"
            : $"the {NameOf(supply)} at {readout.Moment(supply.To)} in place of {readout.Moment(supply.From)}";

    private string Gain()
    {
        if (change.Kind == RemedyKind.DueDate)
            return "Nothing is made sooner.";
        var (subject, measure) = (Subject(advice.Standing.Yardstick), MeasureOf(advice.Standing.Yardstick));
        if (remedy.Rescued != 0)
            return remedy.Helps ? "It lets work finish that otherwise cannot." : "It leaves more work unfinished.";
        var gain = WithInterval(readout, measure, remedy.Gain);
        return remedy.Verdict switch
        {
            RemedyVerdict.Gains => $"It lowers {subject} by {gain}.",
            RemedyVerdict.Unclear => $"Its gain in {subject}, {gain}, may be chance.",
            RemedyVerdict.Loses => $"It raises {subject} by {readout.Amount(measure, -remedy.Gain.Mean)}.",
            _ => $"It gains nothing in {subject}.",
        };
    }

    private string? ForOrder()
    {
        if (remedy.Outlook is not var (id, before, after) || before == after)
            return null;
        var (chance, earlierChance) = (Readout.Percent(after.OnTime), Readout.Percent(before.OnTime));
        if (change.Kind == RemedyKind.DueDate && advice.Standing.IsCertain)
            return $"If the plan is kept, {id} just meets that date, with no margin.";
        if (change.Kind == RemedyKind.DueDate)
            return $"If the plan is kept, {id} meets that date in {chance} of the futures, against {earlierChance} for its own.";
        if (after.Median is null)
            return $"{id} is completed in {Readout.Percent(after.Finishes)} of the futures.";
        var earlier = before.Median is null ? "never" : readout.Moment(before.Median);
        var whole = advice.Standing.IsCertain ? "the new plans" : $"the futures in place of {earlierChance}";
        var onTime = chance == earlierChance ? "" : $", and on time in {chance} of {whole}";
        return $"{id} is {Complete(advice.Standing)} at {readout.Moment(after.Median)} in place of {earlier}{onTime}.";
    }

    /// <summary>Only what changes by more than chance is named.</summary>
    private string? ForShop()
    {
        string? Shift(Kpi kpi, Difference shift)
        {
            var isGain = advice.Standing.Yardstick.Order is null && kpi == advice.Standing.Yardstick.Kpi;
            if (isGain || kpi == Kpi.Unfinished || !(shift.CiLow > 0 || shift.CiHigh < 0))
                return null;
            var size = Math.Abs(shift.Mean ?? 0);
            var points = $"{Readout.Number(Readout.TwoDigits(100 * size))} points";
            var amount = Readout.IsShare(kpi.Name()) ? points : readout.Amount(kpi.Name(), size);
            var words = kpi switch
            {
                Kpi.OnTime => "share of orders on time",
                Kpi.WithinLimits => "chance of meeting all limits",
                _ => Readout.Words(kpi.Name()),
            };
            return $"{words} {(shift.Mean > 0 ? "up" : "down")} {amount}";
        }

        var shifts = remedy.Effects.Select(effect => Shift(effect.Key, effect.Value)).OfType<string>().ToList();
        return shifts.Count == 0 ? null : $"For the shop: {string.Join(", ", shifts)}.";
    }

    private string Loss(Loser loser)
    {
        var (before, after) = (Readout.Percent(loser.OnTimeBefore), Readout.Percent(loser.OnTimeAfter));
        var isLessSafe = loser.OnTimeBefore - loser.OnTimeAfter >= NoticeableChance;
        var chance = isLessSafe ? $" and on time in {after} in place of {before}" : "";
        return $"{loser.Order} is {Time(loser.Delay.Mean)} later{(loser.OnTimeAfter == 1 ? " but still on time" : chance)}";
    }
}
