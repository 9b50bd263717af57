using System.Collections;

namespace CMfgTwin.Simulation;

/// <summary>Writes down the events of one replication.</summary>
internal sealed class TraceRecorder : ITwinObserver
{
    private readonly List<(int Turn, Operation Operation)> operations = [];
    private readonly List<Operation> lostWork = [];
    private readonly List<Operation> rework = [];
    private readonly List<Operation> setups = [];
    private readonly List<TracedTrip> trips = [];
    private readonly List<TracedOutage> outages = [];
    private readonly List<TracedReplan> replans = [];
    private readonly List<TracedNotice> notices = [];
    private readonly Dictionary<UnitState, OpenAttempt> attempts = [];
    private readonly Dictionary<object, int> underWay = new(ReferenceEqualityComparer.Instance);
    private int starts;

    public bool CanBeginAgain => true;

    public void Begin(ShopState state)
    {
        IList[] lists = [operations, lostWork, rework, setups, trips, outages, replans, notices];
        foreach (var list in lists)
            list.Clear();
        attempts.Clear();
        underWay.Clear();
        foreach (var unit in state.Units)
            BeginAttempt(unit);
        foreach (var downtime in state.Outages)
            BeginOutage(downtime, state);
    }

    public void Hear(in ShopEvent happened, ShopState state)
    {
        var places = state.Model.Network.Places;
        var now = Ticks.ToUnits(happened.At);
        if (Notice.Of(happened, state) is { IsOnChart: false } notice)
            notices.Add(new TracedNotice(now, notice.Text));
        switch (happened.Kind, happened.Subject)
        {
            case (EventKind.StepStarted or EventKind.SetupStarted, _) when happened.Detail is UnitState unit:
                BeginAttempt(unit);
                break;
            case (
                EventKind.StepEnded
                    or EventKind.StepFailed
                    or EventKind.StepAbandoned,
                StepState { Start.Unit: { Step: null } unit } step
            ) when attempts.GetValueOrDefault(unit)?.Step == step:
                EndAttempt(unit, happened.Kind, state);
                break;
            case (EventKind.SetupEnded or EventKind.SetupDropped or EventKind.WorkSpoilt, UnitState unit):
                EndAttempt(unit, happened.Kind, state);
                break;
            case (EventKind.PartLeft, PartState part):
                underWay[part] = trips.Count;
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
        new()
        {
            Operations = [.. operations.OrderBy(entry => entry.Turn).Select(entry => entry.Operation)],
            LostWork = [.. lostWork],
            Rework = [.. rework],
            Setups = [.. setups],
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
                    }),
            ],
            Trips = [.. trips],
            Supplies = SupplyList.Of(state),
            Outages = [.. outages],
            Replans = [.. replans],
            Notices = [.. notices],
        };

    private void BeginAttempt(UnitState unit)
    {
        // A re-plan may move a step while a unit is being set up for it, so the option is noted now.
        if (unit.Step is not { } step)
            return;
        var isPlannedHere = step.Option != StepState.Unplanned && step.Planned.Service == unit.Lane.Service;
        var option = isPlannedHere ? step.Planned : step.Step.Options.First(option => option.Service == unit.Lane.Service);
        attempts[unit] = new OpenAttempt(starts++, step, option, unit.Start, unit.Setup is not null);
    }

    private void EndAttempt(UnitState unit, EventKind how, ShopState state)
    {
        if (!attempts.Remove(unit, out var attempt))
            return;
        var operation = Operation.Of(state.Model, attempt.Step, attempt.Option, unit.Number, attempt.Start, state.Now);
        if (how == EventKind.StepEnded)
            operations.Add((attempt.Turn, operation));
        else if (how == EventKind.SetupEnded)
            setups.Add(operation);
        else if (!attempt.IsSetup)
            (how == EventKind.StepFailed ? rework : lostWork).Add(operation);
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

    private sealed record OpenAttempt(int Turn, StepState Step, RecipeOption Option, double Start, bool IsSetup);
}
