namespace CMfgTwin.Formats;

/// <summary>
/// The work that has begun, which a plan does not list. Each has the end that the plan expects, or none if it waits for a unit
/// that is down for good.
/// </summary>
internal static class UnderWay
{
    public static IEnumerable<Operation> Steps(ShopState state) =>
        from unit in state.Units
        where unit.Setup is null
        from step in unit.Steps.ToArray()
        select OperationOf(state, unit, step);

    /// <summary>Each under the step that it is for.</summary>
    public static IEnumerable<Operation> Setups(ShopState state) =>
        from unit in state.Units
        where unit.Setup is not null
        from step in unit.Steps.ToArray()
        select OperationOf(state, unit, step);

    /// <summary>From 1, or null where the service has only one.</summary>
    public static int? UnitWithinService(Network network, int service, int unit) =>
        network.Services[service].Capacity > 1 ? HeldUnit.Of(network, service, unit).Unit : null;

    private static Operation OperationOf(ShopState state, UnitState unit, StepState step)
    {
        var network = state.Model.Network;
        var end = unit.ExpectedEnd(state.Now);
        var held = unit
            .Helpers.Where(helper => helper.Helped == step)
            .Select(helper => HeldUnit.Of(network, helper.Lane.Service, helper.Number));
        return new Operation(step.Order.Order.Id, step.Step.Id, network.Services[unit.Lane.Service].Id, Ticks.ToUnits(unit.Start))
        {
            End = end < Ticks.Never ? Ticks.ToUnits(end) : null,
            Pass = step.Step.Pass,
            Unit = UnitWithinService(network, unit.Lane.Service, unit.Number),
            With = [.. held],

            // The batches of a plan count from 1. Its unit tells this one from the others that are under way.
            Batch = unit.Lane.HasBatches && unit.Setup is null ? 0 : null,
        };
    }
}
