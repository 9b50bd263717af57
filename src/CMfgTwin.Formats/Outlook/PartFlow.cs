namespace CMfgTwin.Formats;

/// <summary>Where a step's parts are before it, or after it.</summary>
/// <param name="Place">A service; or else the origin or the destination, which is null where the scenario has none.</param>
/// <param name="Step">Null for the origin and the destination.</param>
internal sealed record Waypoint(string? Place, StepAddress? Step);

/// <summary>The ways that parts take under a plan: along the routes that it takes, and from made orders to their users.</summary>
internal sealed class PartFlow
{
    private readonly ILookup<StepAddress?, Waypoint> sources;
    private readonly ILookup<StepAddress?, Waypoint> targets;
    private readonly Dictionary<StepAddress, Waypoint> waypoints = [];
    private readonly Waypoint origin;
    private readonly Waypoint destination;

    public PartFlow(PlanOutlook outlook)
    {
        var state = outlook.Plan.Problem.State;
        origin = new Waypoint(outlook.Scenario.Logistics?.Origin, null);
        destination = new Waypoint(outlook.Scenario.Logistics?.Destination, null);
        foreach (var step in state.Orders.SelectMany(order => order.Steps).Where(step => step.Status == StepStatus.Done))
            AddWaypoint(StepAddress.Of(step), state.Model.Network.Services[step.Planned.Service].Id);
        foreach (var operation in outlook.Running.Concat(outlook.Plan.Operations))
            AddWaypoint(StepAddress.Of(operation), operation.Service);

        var users = outlook.Plan.Supplies.ToLookup(supply => supply.MadeBy, supply => waypoints[StepAddress.Of(supply)]);
        var moves = state.Orders.SelectMany(order => MovesOf(order, [.. users[order.Order.Id]])).Distinct().ToList();
        sources = moves.ToLookup(move => move.To.Step, move => move.From);
        targets = moves.ToLookup(move => move.From.Step, move => move.To);
    }

    public IEnumerable<Waypoint> Before(StepAddress step) => sources[step];

    public IEnumerable<Waypoint> After(StepAddress step) => targets[step];

    private void AddWaypoint(StepAddress step, string service) => waypoints[step] = new Waypoint(service, step);

    /// <summary>The finished parts of a made order go to the steps that use them.</summary>
    private IEnumerable<(Waypoint From, Waypoint To)> MovesOf(OrderState order, Waypoint[] users)
    {
        foreach (var part in order.Parts.Where(part => part.MayBeNeeded))
        {
            // A step that has no waypoint lies on a route that the plan does not take.
            var from = part.Maker is null ? origin : waypoints.GetValueOrDefault(StepAddress.Of(part.Maker));
            var to = part.Consumer is null ? destination : waypoints.GetValueOrDefault(StepAddress.Of(part.Consumer));
            if (from is null || to is null)
                continue;
            foreach (var target in to == destination && users.Length > 0 ? users : [to])
                yield return (from, target);
        }
    }
}
