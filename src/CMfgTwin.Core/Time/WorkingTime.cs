namespace CMfgTwin.Core;

/// <summary>
/// When a service works, in ticks: while any of its calendars is open, and it has no maintenance.
/// With helpers, it is the time in which all of them work.
/// </summary>
/// <remarks>
/// Dated hours run out, but a search must be able to time any plan, also one that needs more of them.
/// So such a service is treated as open for good from a distant instant, <see cref="OutlastedAt"/>.
/// Nothing is ever worked there: a plan that reaches it is not feasible, and the twin stops with an error.
/// </remarks>
internal sealed class WorkingTime
{
    /// <summary>The days that can be laid out: 359 years.</summary>
    public const int MostDays = 1 << 17;

    private const double SecondsPerDay = 86_400;

    /// <summary>
    /// From the last dated hour to <see cref="OutlastedAt"/>. Ticks count a year of seconds exactly, but not two.
    /// </summary>
    private const int DaysUntilOutlasted = 364;

    /// <summary>A stretch of up to a week lies whole within three, wherever it begins.</summary>
    private const int SampledWeeks = 3;

    /// <summary>For each of the services that have any, its calendars.</summary>
    private readonly CalendarHours[][] calendars;
    private readonly List<(double From, double To)> maintenance;
    private readonly Dates dates;
    private readonly double ticksPerDay;
    private readonly Func<double> firstOfPast;

    public WorkingTime(Scenario scenario, Service service, params IEnumerable<Service> helpers)
    {
        firstOfPast = scenario.FirstOfPast;
        CalendarHours[] HoursOf(Service one) => [.. scenario.CalendarsOf(one).Select(own => new CalendarHours(scenario, own))];
        Service[] all = [service, .. helpers];
        var stops = all.SelectMany(one => one.Maintenance);
        calendars = [.. all.Select(HoursOf).Where(own => own.Length > 0)];
        maintenance = Stretches.Unite(stops.Select(stop => (Ticks.From(stop.From), Ticks.From(stop.To))));
        dates = Dates.ForShifts(scenario);
        ticksPerDay = Ticks.From(SecondsPerDay / scenario.Units.Seconds);
        LongestStretch = calendars.Length == 0 ? Ticks.Never : LongestWeeklyStretch(scenario.Units);
        HasShifts = calendars.Length > 0 && LongestStretch > 0;
        LastExtra = Extras.Select(extra => extra.To).DefaultIfEmpty().Max();
        if (Extras.Any() && (!HasShifts || HasWorkForExtraHoursAlone(scenario, service)))
        {
            LongestStretch = Math.Max(LongestStretch, LongestDatedStretch());
            LastHour = LastExtra;
        }

        if (maintenance is [.., (var lastStop, Ticks.Never)])
        {
            LastHour = Math.Min(LastHour, lastStop);
            EndsInMaintenance = LastHour == lastStop;
        }

        OutlastedAt = Math.Max(LastHour, Ticks.From(scenario.State.Now)) + DaysUntilOutlasted * ticksPerDay;
        if (maintenance is [.., (_, Ticks.Never)])
            maintenance = Stretches.Unite(maintenance.Select(stop => (stop.From, Math.Min(stop.To, OutlastedAt))));
    }

    /// <summary>The most work that fits without a break. Maintenance is left out of account.</summary>
    public double LongestStretch { get; }

    /// <summary>From when its hours are laid out: time 0, or for a past before that its first instant.</summary>
    public double From { get; private set; }

    /// <summary>When its hours run out: with its last extra hours, or at a maintenance without an end. Otherwise never.</summary>
    public double LastHour { get; } = Ticks.Never;

    /// <summary>Whether it is such a maintenance that ends them.</summary>
    public bool EndsInMaintenance { get; }

    /// <summary>
    /// Work that ends after this has found no room in the hours that there are. Never, where weekly shifts hold all work.
    /// </summary>
    public double OutlastedAt { get; }

    /// <summary>Whether it has working time that comes back every week.</summary>
    public bool HasShifts { get; }

    /// <summary>When the last of its extra hours is over; 0 if it has none.</summary>
    private double LastExtra { get; }

    private IEnumerable<(double From, double To)> Extras => calendars.SelectMany(own => own).SelectMany(one => one.Extra);

    /// <summary>
    /// The stretches in which it works in the first days. Where the last never ends, they are all that there are.
    /// </summary>
    public IEnumerable<(double From, double To)> OpenIn(int days)
    {
        if (calendars.Length == 0)
            return Stretches.Without([(From, Ticks.Never)], maintenance);

        // A day's break keeps real hours apart from those that are not.
        var open =
            OutlastedAt == Ticks.Never
                ? CalendarsOpenIn(days, until: StartOfDay(days))
                : [.. CalendarsOpenIn(DaysTo(OutlastedAt), until: OutlastedAt - ticksPerDay), (OutlastedAt, Ticks.Never)];
        return Stretches.Without(open, maintenance);
    }

    /// <summary>The same with the hours of the stated past. Null if none of that lies before time 0.</summary>
    public WorkingTime? WithPast()
    {
        if (firstOfPast() is not (< 0 and var first))
            return null;
        var copy = (WorkingTime)MemberwiseClone();
        copy.From = Math.Max(Ticks.From(first), -MostDays * ticksPerDay);
        return copy;
    }

    /// <summary>Maintenance, and the hours of closed days in which no calendar is open. They stop overtime too.</summary>
    public List<(double From, double To)> Stops() => Stretches.Unite(calendars.SelectMany(ClosedHoursOf).Concat(maintenance));

    /// <summary>The days are those of the scenario's zone, from 0.</summary>
    public double StartOfDay(int day) => Ticks.From(dates.TimeOf(dates.FirstDay.AddDays(day), TimeSpan.Zero));

    private List<(double From, double To)> AnyOpenIn(CalendarHours[] own, int days, double until)
    {
        var firstDay = From < 0 ? (int)(From / ticksPerDay) - 2 : 0;
        var open = own.SelectMany(calendar => calendar.OpenIn(firstDay, days));
        return Stretches.Unite(open.Select(stretch => (Math.Max(From, stretch.From), Math.Min(until, stretch.To))));
    }

    private IEnumerable<(double From, double To)> ClosedHoursOf(CalendarHours[] own)
    {
        var closed = Stretches.Unite(own.SelectMany(calendar => calendar.ClosedDays));
        var mayBeOpenThen = closed.Count > 0 && (own.Length > 1 || Extras.Any());
        return Stretches.Without(closed, mayBeOpenThen ? AnyOpenIn(own, DaysTo(closed[^1].To), until: Ticks.Never) : []);
    }

    /// <summary>Enough days to hold an instant and the shifts that run through it.</summary>
    private int DaysTo(double time) => (int)Math.Clamp(time / ticksPerDay + 2, 0, MostDays);

    private List<(double From, double To)> CalendarsOpenIn(int days, double until) =>
        Stretches.Common(calendars.Select(own => AnyOpenIn(own, days, until)));

    private double LongestWeeklyStretch(Units units)
    {
        var weeks = Stretches.Common(
            calendars.Select(own => Stretches.Unite(own.SelectMany(calendar => calendar.OrdinaryWeeks(SampledWeeks))))
        );
        var seconds = weeks.Select(open => open.To - open.From).DefaultIfEmpty().Max();
        return seconds >= 7 * SecondsPerDay ? Ticks.Never : Ticks.From(seconds / units.Seconds);
    }

    /// <summary>Of those that extra hours have a part in.</summary>
    private double LongestDatedStretch()
    {
        var extras = Stretches.Unite(Extras);
        return CalendarsOpenIn(DaysTo(LastExtra + 7 * ticksPerDay), until: Ticks.Never)
            .Where(open => extras.Exists(extra => extra.From < open.To && open.From < extra.To))
            .Select(open => open.To - open.From)
            .DefaultIfEmpty()
            .Max();
    }

    /// <summary>
    /// Whether a step that must not be split fits its extra hours, but no weekly shift. For that step the hours run out.
    /// </summary>
    private bool HasWorkForExtraHoursAlone(Scenario scenario, Service service)
    {
        if (scenario.AllWork.All(step => step.Split))
            return false;
        var (offers, longest) = (new OfferIndex(scenario.Services), LongestDatedStretch());
        var lengths =
            from order in scenario.AllOrders
            from laid in new StepLayout(scenario.StepsOf(order)).Steps
            where !laid.Step.Split
            from option in offers.OptionsOf(laid.Step)
            where option.Service == service.Id
            select option.Offer.NominalTicks(order.Quantity * laid.PiecesPerOrdered);
        return lengths.Any(length => length > LongestStretch && length <= longest);
    }
}
