namespace CMfgTwin.Formats;

/// <summary>Where a step's parts are before it, or after it.</summary>
/// <param name="Place">A service; or else the origin or the destination, which is null where the scenario has none.</param>
/// <param name="Step">Null for the origin and the destination.</param>
internal sealed record Station(string? Place, StepAddress? Step);

/// <summary>The ways that parts take under a plan: along the routes that it takes, and from made orders to their users.</summary>
internal sealed class PartFlow
{
    private readonly ILookup<StepAddress?, Station> sources;
    private readonly ILookup<StepAddress?, Station> targets;
    private readonly Dictionary<StepAddress, Station> stations = [];
    private readonly Station origin;
    private readonly Station destination;

    public PartFlow(PlanOutlook outlook)
    {
        var state = outlook.Plan.Problem.State;
        origin = new Station(outlook.Scenario.Logistics?.Origin, null);
        destination = new Station(outlook.Scenario.Logistics?.Destination, null);
        foreach (var step in state.Orders.SelectMany(order => order.Steps).Where(step => step.Status == StepStatus.Done))
            AddStation(StepAddress.Of(step), state.Model.Network.Services[step.Planned.Service].Id);
        foreach (var operation in outlook.Running.Concat(outlook.Plan.Operations))
            AddStation(StepAddress.Of(operation), operation.Service);

        var users = outlook.Plan.Supplies.ToLookup(supply => supply.MadeBy, supply => stations[StepAddress.Of(supply)]);
        var moves = state.Orders.SelectMany(order => MovesOf(order, [.. users[order.Order.Id]])).Distinct().ToList();
        sources = moves.ToLookup(move => move.To.Step, move => move.From);
        targets = moves.ToLookup(move => move.From.Step, move => move.To);
    }

    public IEnumerable<Station> Before(StepAddress step) => sources[step];

    public IEnumerable<Station> After(StepAddress step) => targets[step];

    private void AddStation(StepAddress step, string service) => stations[step] = new Station(service, step);

    /// <summary>The finished parts of a made order go to the steps that use them.</summary>
    private IEnumerable<(Station From, Station To)> MovesOf(OrderState order, Station[] users)
    {
        foreach (var part in order.Parts.Where(part => part.MayBeNeeded))
        {
            // A step that has no station lies on a route that the plan does not take.
            var from = part.Maker is null ? origin : stations.GetValueOrDefault(StepAddress.Of(part.Maker));
            var to = part.Consumer is null ? destination : stations.GetValueOrDefault(StepAddress.Of(part.Consumer));
            if (from is null || to is null)
                continue;
            foreach (var target in to == destination && users.Length > 0 ? users : [to])
                yield return (from, target);
        }
    }
}
