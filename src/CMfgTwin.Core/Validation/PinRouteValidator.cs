namespace CMfgTwin.Core;

/// <summary>A pin forces the routes that its step lies on, where the planner picks. This names the pins that cannot all do so.</summary>
internal static class PinRouteValidator
{
    /// <summary>Each pin must be valid by itself.</summary>
    public static void Check(Scenario scenario, Faults faults)
    {
        var pins = scenario.Pins.Index().ToLookup(pin => pin.Item.Order);
        var past = PastSteps.Number(scenario.State).ToLookup(entry => entry.Work.Order, entry => (entry.Work.Step, entry.Pass));
        foreach (var order in scenario.Orders.Where(order => pins.Contains(order.Id)))
            CheckOrder(order, new StepLayout(scenario.StepsOf(order)), pins[order.Id], [.. past[order.Id]], faults);
    }

    private static void CheckOrder(
        Order order,
        StepLayout layout,
        IEnumerable<(int Index, Pin Item)> pins,
        HashSet<(string Step, int Pass)> begun,
        Faults faults
    )
    {
        IEnumerable<Branch> PlannersRoutesOf(LaidStep laid) =>
            laid.Needs.Where(route => layout.Forks[route.Choice].Chances is null);

        // Per fork: the route that it must take, and what says so.
        var claims = new Dictionary<int, (int Route, string Cause)>();
        foreach (var laid in layout.Steps.Where(laid => begun.Contains((laid.Step.Id, laid.Pass))))
        {
            foreach (var route in PlannersRoutesOf(laid))
                claims.TryAdd(route.Choice, (route.Number, $"{laid.Step.Id}, which is finished or running"));
        }

        foreach (var (index, pin) in pins)
        {
            var pinned = layout.Steps.Where(laid => laid.Step.Id == pin.Step && pin.Binds(laid.Pass));
            foreach (var route in pinned.SelectMany(PlannersRoutesOf))
            {
                claims.TryAdd(route.Choice, (route.Number, $"{pin.Step}, which {PathOf(index)} holds"));
                if (claims[route.Choice].Route == route.Number)
                    continue;
                faults.Add(
                    PathOf(index)["step"],
                    $"the pin cannot hold: {order.Id}/{pin.Step} is on another route of \"{layout.Forks[route.Choice].Id}\" than {claims[route.Choice].Cause}. An order takes one route. Remove a pin, or name another pass."
                );
                break;
            }
        }
    }

    private static KeyPath PathOf(int pin) => KeyPath.Root["pins"].At(pin);
}
