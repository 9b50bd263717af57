namespace CMfgTwin.Simulation;

/// <summary>Stands in for a plan: once all of a step's parts are made, it sends the step to the queue in which it would end soonest.</summary>
internal sealed class Dispatcher(ShopFloor floor)
{
    private readonly List<OrderState> orders = [];
    private readonly HashSet<Downtime> knownOutages = [];

    public void LookAt(OrderState order) => orders.Add(order);

    public void Route()
    {
        // The steps that wait for a service which has just failed are sent anew.
        foreach (var outage in floor.State.Outages.Where(knownOutages.Add).ToList())
        {
            foreach (var station in floor.Stations.Where(station => station.Lane.Service == outage.Service))
            {
                foreach (
                    var step in station
                        .Waiting.Where(step => Array.TrueForAll(station.Machines, machine => machine.Unit.Step != step))
                        .ToList()
                )
                {
                    Assign(step);
                }
            }
        }

        foreach (var order in orders.Distinct().ToList())
        {
            foreach (
                var step in order.Steps.Where(step =>
                    step.Status == StepStatus.Pending
                    && (step.Option == StepState.Unplanned ? IsSupplied(step) : !floor.State.IsOnOffer(step.Planned))
                )
            )
            {
                Assign(step);
            }
        }

        orders.Clear();
    }

    private static bool IsSupplied(StepState step) =>
        Array.TrueForAll(step.Step.Inbound, link =>
            step.Order.Parts[link] is { IsNeeded: false } or { Status: not PartStatus.NotMade, IsHeld: false }
        );

    private void Assign(StepState step)
    {
        if (step.Option != StepState.Unplanned)
            floor.Stations[step.Planned.Lane].Remove(step);
        var (option, _) = step
            .Step.Options.Index()
            .Where(entry => floor.State.IsOnOffer(entry.Item))
            .MinBy(entry => (EndUnder(step, entry.Item), entry.Index != step.Option));
        floor.Emit(new ShopEvent(EventKind.StepAssigned, floor.Clock.Now, step) { Number = option });
        floor.Stations[step.Planned.Lane].Enqueue(step);
        floor.Review(step.Order);
    }

    /// <summary>Behind all the work that the lane has, shared evenly among its units.</summary>
    private double EndUnder(StepState step, RecipeOption option)
    {
        var station = floor.Stations[option.Lane];
        var now = floor.Clock.Now;
        var travel = floor.State.Model.Network.TravelAt(Level.Nominal);
        var frees = station
            .Machines.Select(machine => Ticks.Later(machine.Unit.ExpectedEnd(now), machine.Unit.ExpectedBack(now)))
            .Where(free => free < Ticks.Never)
            .ToList();
        var free = station.Lane.EndOf(
            frees.Min(),
            splits: true,
            Math.Floor(station.Waiting.Sum(other => DispatchRule.NominalTicks(other, other.Planned)) / frees.Count)
        );
        var setup = station
            .Lane.Setups?.Between(
                station.Waiting.LastOrDefault()?.Step.Family ?? station.Machines[0].Unit.Family,
                step.Step.Family
            )
            ?.TimeAt(Level.Nominal)
            ?? 0;
        var arrival =
            now
            + step.Step.Inbound.Select(link => step.Order.Parts[link])
                .Where(part => part.IsNeeded)
                .Max(part => travel.Time(part.Place, option.Place));
        var work = DispatchRule.NominalTicks(step, option) + setup;
        return station.Lane.EndOf(
            station.Lane.FirstStart(Ticks.Later(free, arrival), step.Step.Splits, work - setup),
            step.Step.Splits,
            work
        );
    }
}
