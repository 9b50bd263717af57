namespace CMfgTwin.Simulation;

/// <summary>Writes down the events of one replication.</summary>
internal sealed class TraceRecorder(bool policyReplans) : ITwinObserver
{
    private readonly List<(int Turn, Operation Operation)> operations = [];
    private readonly List<Operation> lostWork = [];
    private readonly List<TracedTrip> trips = [];
    private readonly List<TracedOutage> outages = [];
    private readonly List<TracedReplan> replans = [];
    private readonly Dictionary<object, int> underWay = new(ReferenceEqualityComparer.Instance);
    private int starts;

    public void Hear(in ShopEvent happened, ShopState state)
    {
        var (model, now) = (state.Model, Ticks.ToUnits(happened.At));
        switch (happened)
        {
            case { Kind: EventKind.StepStarted, Step: { } step }:
                underWay[step] = starts++;
                break;
            case { Kind: EventKind.StepEnded, Step: { } step } when underWay.Remove(step, out var turn):
                operations.Add((turn, Operation.Of(model, step, step.Option, step.Start, happened.At)));
                break;
            case { Kind: EventKind.StepSpoilt or EventKind.StepAbandoned, Step: { } step } when underWay.Remove(step):
                lostWork.Add(Operation.Of(model, step, step.Option, step.Start, happened.At));
                break;
            case { Kind: EventKind.PartLeft, Part: { } part }:
                underWay[part] = trips.Count;
                trips.Add(new TracedTrip(part.Order.Order.Id, part.Consumer?.Step.Id, model.Network.Places[part.Departure.Place], model.Network.Places[part.Place], now, null));
                break;
            case { Kind: EventKind.PartArrived, Part: { } part } when underWay.Remove(part, out var index):
                trips[index] = trips[index] with { End = now };
                break;
            case { Kind: EventKind.ServiceDown, Downtime: { } downtime }:
                underWay[downtime] = outages.Count;
                outages.Add(new TracedOutage(model.Network.Services[downtime.Service].Id, now, null));
                break;
            case { Kind: EventKind.ServiceUp, Downtime: { } downtime } when underWay.Remove(downtime, out var index):
                outages[index] = outages[index] with { End = now };
                break;
            case { Plan: { Problem.IsReplan: true } plan } when policyReplans:
                replans.Add(new TracedReplan(now, plan.Fitness.Changes, plan.MeasureAt(Level.Nominal).ValueOf(Objective.Makespan)));
                break;
        }
    }

    public Trace Finish(ShopState state) => new()
    {
        Operations = [.. operations.OrderBy(entry => entry.Turn).Select(entry => entry.Operation)],
        LostWork = lostWork,
        Orders =
        [
            .. state.Orders.Where(order => !order.IsDeclined).Select(order => new TracedOrder(
                order.Order.Id,
                order.Order.IsUrgent,
                Ticks.ToUnits(order.Order.Release),
                order.Order.HasDue ? Ticks.ToUnits(order.Order.Due) : null,
                order.IsComplete ? Ticks.ToUnits(order.LastDelivery) : null)),
        ],
        Trips = trips,
        Outages = outages,
        Replans = replans,
    };
}
