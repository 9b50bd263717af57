namespace CMfgTwin.Studies;

/// <summary>
/// Reads from each order's visits how long it waited for no reason that the twin knows.
/// A wait runs from when the twin would have ended a step, given its start and its work, until the next one started.
/// So pauses within a step count as waiting, and steps that overlapped shorten the waits after them.
/// </summary>
internal sealed class WaitReader
{
    /// <summary>The waits of the latest so many orders are read.</summary>
    private const int MostOrders = 5000;

    /// <summary>A step or a service counts as a likely next one from this share on.</summary>
    private const double Likely = 0.1;

    /// <summary>Work is stored in single precision, and must not spill over the end of a shift for that.</summary>
    private const double Precision = 1e-6;

    private readonly ShopHistory history;
    private readonly RouteModel routes;
    private readonly Dictionary<int, ServiceTimeline> timelines;
    private readonly Dictionary<int, ServiceTimeline[]> usualServices;

    public WaitReader(ShopHistory history, ShopFit fit, RouteModel routes)
    {
        this.history = history;
        this.routes = routes;
        Orders = [.. history.Orders.OrderBy(order => order.Began).TakeLast(MostOrders)];
        Overlaps = FittedOverlaps.Of(Orders, history.Hours);
        var from = Orders.Count < MostOrders ? history.Began : Orders[0].Began;
        var reports = history.Log.Reports;
        var rows = Positions.By(reports, row => row.Kind == ReportKind.Breakdown || row.End < from ? -1 : row.Service);
        timelines = fit
            .Services.Where(service => rows.ContainsKey(service.Service))
            .ToDictionary(
                service => service.Service,
                service => new ServiceTimeline(service, rows[service.Service].Select(row => reports[row]), history, from)
            );
        usualServices = history
            .Operations.Where(operation => operation.End >= from)
            .CountBy(operation => (operation.Step, operation.Service))
            .GroupBy(count => count.Key.Step)
            .ToDictionary(step => step.Key, step => UsualServicesOf([.. step]));
    }

    /// <summary>Those whose waits can be read.</summary>
    public List<OrderHistory> Orders { get; }

    /// <summary>By kind of step, the share of its work after which the next may start. Most kinds have none.</summary>
    public IReadOnlyDictionary<int, double> Overlaps { get; }

    /// <summary>
    /// The seconds by which the twin would have ended a finished order later, even with no wait but those that it had.
    /// </summary>
    public double LagOf(OrderHistory order)
    {
        var ready = order.Visits.SkipLast(1).Aggregate(ReleaseOf(order), (since, visit) => EndInTwin(visit, since));
        return Math.Max(0, (ready ?? double.NegativeInfinity) - order.Visits[^1].Start);
    }

    /// <summary>Those that ended, and for an open order the one that it is in.</summary>
    public IEnumerable<SeenWait> WaitsOf(OrderHistory order)
    {
        var since = ReleaseOf(order);
        foreach (var (index, visit) in order.Visits.Index())
        {
            if (since is { } ready)
            {
                var free = timelines.TryGetValue(visit.Service, out var timeline) ? timeline.LastFree(visit.Start) : visit.Start;
                yield return new SeenWait(
                    PlaceOf(order, index, visit.Step),
                    Math.Max(0, free - ready),
                    Math.Max(0, visit.Start - ready)
                );
            }

            since = EndInTwin(visit, since);
        }

        if (order.IsOpen && PresentWaitOf(order) is { Least: > 0 } present)
            yield return new SeenWait(present.Place, present.Least, double.PositiveInfinity);
    }

    public PresentWait PresentWaitOf(OrderHistory order)
    {
        var since = ReleaseOf(order);
        foreach (var visit in order.Visits)
            since = EndInTwin(visit, since);

        var next = NextStepsOf(order);
        var likeliest = next.Where(step => step.Chance > 0.5).Select(step => step.Step).FirstOrDefault(WaitPlace.Unknown);

        // An order that is half-way through a step is next seen at that step.
        var seenAt = order.HalfDone > 0 ? [(order.Visits[^order.HalfDone].Step, 1)] : next;
        var services = seenAt.ConvertAll(step => Surely(step.Step) with { Chance = step.Chance });
        return new PresentWait(Math.Min(since ?? history.Now, history.Now), history.Now, services)
        {
            Place = PlaceOf(order, order.Visits.Count, likeliest),
        };
    }

    /// <summary>A kind of step as one that surely comes next.</summary>
    public NextStep Surely(int step) => new(step, 1, usualServices.GetValueOrDefault(step, []));

    /// <summary>Of the wait after so many visits.</summary>
    private static WaitPlace PlaceOf(OrderHistory order, int visits, int next) =>
        new(
            visits > 0 ? order.Visits[visits - 1].Step : WaitPlace.Release,
            next,
            order.Visits.Take(visits).Any(had => had.Step == next)
        );

    /// <summary>Null if it is not given, or if the log does not go back so far.</summary>
    private double? ReleaseOf(OrderHistory order) =>
        order.Route?.Planned.Release is { } release && release >= history.Began ? release : null;

    /// <summary>When the twin would have let the next step start.</summary>
    private double EndInTwin(StepVisit visit, double? ready)
    {
        var start = Math.Max(visit.Start, ready ?? visit.Start);
        var work = visit.Work * Overlaps.GetValueOrDefault(visit.Step, 1);
        var end = work > 0 ? history.Hours.After(visit.Service, start, work * (1 - Precision)) : start;
        var isAsBooked = double.IsInfinity(end) || Math.Abs(end - visit.End) <= 2 * Precision * visit.Work;
        return isAsBooked ? visit.End : end;
    }

    private List<(int Step, double Chance)> NextStepsOf(OrderHistory order)
    {
        if (order.StepsAhead is { } ahead)
            return ahead.Length > 0 ? [(ahead[0], 1)] : [];
        var next = routes.NextAfter(order.Product, [.. order.KnownSteps]);
        return next.FindAll(step => step.Chance >= Likely * next.Max(other => other.Chance));
    }

    private ServiceTimeline[] UsualServicesOf(List<KeyValuePair<(int Step, int Service), int>> counts)
    {
        var most = counts.Max(count => count.Value);
        return [.. counts.Where(count => count.Value >= Likely * most).Select(count => timelines[count.Key.Service])];
    }
}
