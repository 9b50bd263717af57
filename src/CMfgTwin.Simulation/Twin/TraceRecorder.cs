using System.Collections;

namespace CMfgTwin.Simulation;

/// <summary>Writes down the events of one replication.</summary>
internal sealed class TraceRecorder : ITwinObserver
{
    private readonly AttemptRecorder attempts = new();
    private readonly List<TracedTrip> trips = [];
    private readonly List<TracedOutage> outages = [];
    private readonly List<TracedReplan> replans = [];
    private readonly List<TracedNotice> notices = [];

    /// <summary>The trips of first pieces, by their positions, for as long as these may be scrapped.</summary>
    private readonly List<(PartState Part, int Trip)> tripsAhead = [];
    private readonly Dictionary<object, int> underWay = new(ReferenceEqualityComparer.Instance);

    public bool CanBeginAgain => true;

    public void Begin(ShopState state)
    {
        IList[] lists = [trips, tripsAhead, outages, replans, notices];
        foreach (var list in lists)
            list.Clear();
        underWay.Clear();
        attempts.Begin(state);
        foreach (var downtime in state.Outages)
            BeginOutage(downtime, state);
    }

    public void Hear(in ShopEvent happened, ShopState state)
    {
        var places = state.Model.Network.Places;
        var now = Ticks.ToUnits(happened.At);
        if (!IsEveryday(happened) && Notice.Of(happened, state) is { IsOnChart: false } notice)
            notices.Add(new TracedNotice(now, notice.Text));
        attempts.Hear(happened, state);
        switch (happened.Kind, happened.Subject)
        {
            case (EventKind.PartLeft, PartState part):
                underWay[part] = trips.Count;
                if (part.IsAhead)
                    tripsAhead.Add((part, trips.Count));
                trips.Add(
                    new TracedTrip(
                        part.Order.Order.Id,
                        part.Consumer?.Step.Id,
                        places[part.Departure.Place],
                        places[part.Place],
                        Ticks.ToUnits(part.Departure.At),
                        null
                    )
                    {
                        Pass = part.Consumer?.Step.Pass,
                    }
                );
                break;
            case (EventKind.PartArrived, PartState part) when underWay.Remove(part, out var index):
                trips[index] = trips[index] with { End = Ticks.ToUnits(part.Since) };
                break;
            case (EventKind.WorkSpoilt or EventKind.StepFailed, _):
                MarkScrappedTrips(now);
                break;
            case (EventKind.ServiceDown, Downtime downtime):
                BeginOutage(downtime, state);
                break;
            case (EventKind.ServiceUp, Downtime downtime) when underWay.Remove(downtime, out var index):
                for (var last = index + (outages[index].Unit is null ? 1 : downtime.Units.Length); index < last; index++)
                    outages[index] = outages[index] with { End = now };
                break;
            case (_, Plan { Problem.IsReplan: true, IsKept: false } plan):
                replans.Add(new TracedReplan(now, plan.Fitness.Changes, plan.Nominal.ValueOf(Objective.Makespan)));
                break;
        }
    }

    public Trace Finish(ShopState state) =>
        attempts.ToTrace() with
        {
            Orders =
            [
                .. state
                    .Orders.Where(order => !order.IsDeclined)
                    .Select(order => new TracedOrder(
                        order.Order.Id,
                        order.Order.IsUrgent,
                        Ticks.ToUnits(order.Order.Release),
                        order.Order.DueInUnits,
                        order.IsComplete ? Ticks.ToUnits(order.LastDelivery) : null
                    )
                    {
                        IsCancelled = order.IsCancelled,
                        Product = order.Order.Terms.Product,
                        Quantity = order.Order.Quantity,
                    }),
            ],
            Trips = [.. trips],
            Supplies = SupplyList.Of(state),
            Outages = [.. outages],
            Replans = [.. replans],
            Notices = [.. notices],
        };

    /// <summary>The arrivals and routes of a stream's ordinary orders. As notices, they would bury what went wrong.</summary>
    private static bool IsEveryday(in ShopEvent happened) =>
        happened.Kind is EventKind.OrderArrived or EventKind.RouteTaken
        && happened.Subject is OrderState { Order: { IsUnannounced: true, IsUrgent: false } };

    private void MarkScrappedTrips(double now)
    {
        foreach (var (part, index) in tripsAhead)
        {
            if (!part.IsAhead)
                trips[index] = trips[index] with { End = trips[index].End ?? now, IsScrapped = true };
        }

        tripsAhead.RemoveAll(entry => entry.Part is not { IsAhead: true, Maker.IsUnderWay: true });
    }

    private void BeginOutage(Downtime downtime, ShopState state)
    {
        var service = state.Model.Network.Services[downtime.Service];
        var first = state.Model.Network.LaneOf(downtime.Service).FirstUnit;
        var outage = new TracedOutage(service.Id, Ticks.ToUnits(downtime.Since), null);
        underWay[downtime] = outages.Count;
        outages.AddRange(
            downtime.Units.Length == service.Capacity
                ? [outage]
                : downtime.Units.Select(unit => outage with { Unit = 1 + unit - first })
        );
    }
}
