namespace CMfgTwin.Core;

/// <summary>A pinned step must be done. Its order may neither be declined nor go round it.</summary>
internal static class PinCheck
{
    /// <summary>A plan has no excuse: in a valid scenario, each step has a service at the start.</summary>
    public static void ForPlan(CheckSheet sheet) => Run(sheet, sheet.Scenario.Orders, isGone: _ => false);

    /// <summary>In a trace chance may have taken an order anywhere, and an order may have been stopped on its way.</summary>
    public static void ForTrace(CheckSheet sheet, Trace trace)
    {
        var scenario = sheet.Scenario;
        var stopped = trace.Orders.Where(order => order.Completion is null).Select(order => order.Id).ToHashSet();
        var orders = scenario.Orders.Where(order => !stopped.Contains(order.Id) && !HasChance(scenario.StepsOf(order)));
        Run(sheet, orders, service =>
            trace.Outages.Any(outage => outage.Service == service.Id && outage.End is null)
            || scenario.Disruptions.Joins.Any(join => join.Service == service.Id)
        );
    }

    private static bool HasChance(IEnumerable<Step> steps) =>
        steps.Any(step => HasChance(step.Steps) || step.OneOf.Any(route => route.Chance is not null || HasChance(route.Steps)));

    /// <summary>An order is excused where it would need a service or a helper that is gone.</summary>
    private static void Run(CheckSheet sheet, IEnumerable<Order> orders, Func<Service, bool> isGone)
    {
        var scenario = sheet.Scenario;
        if (scenario.Pins.Count == 0)
            return;
        var gone = scenario.Services.Where(isGone).Select(service => service.Id).ToHashSet();
        var pins = scenario.Pins.ToLookup(pin => pin.Order);
        var done = sheet.Past.Concat(sheet.Listed).Select(work => (work.Order.Id, work.Step.Id, work.Pass)).ToHashSet();
        foreach (var order in orders)
        {
            var steps = scenario.StepsOf(order);
            var pinned = pins[order.Id].SelectMany(pin => PassesOf(pin, steps), (pin, pass) => (pin.Step, pass));
            foreach (var (step, pass) in pinned.Distinct().Where(entry => !done.Contains((order.Id, entry.Step, entry.pass))))
            {
                var needed = StepsNeededFor(step, pass, order, scenario);
                var services = needed.SelectMany(stop => sheet.OptionsOf(stop.Step)).SelectMany(sheet.Crews.AllFor);
                if (needed.Count == 0 || gone.Overlaps(services))
                    continue;
                var name = needed.First(stop => (stop.Step.Id, stop.Pass) == (step, pass)).Name;
                sheet.Report("pin", $"{order.Id}/{name} is pinned, but is not done. Take its order, and its route");
            }
        }
    }

    /// <summary>Without a pass, a service holds for all passes, and a start for the first.</summary>
    private static IEnumerable<int> PassesOf(Pin pin, IEnumerable<Step> steps)
    {
        int Count(Step step) =>
            step.Repeat * (step.Id == pin.Step ? 1 : step.Steps.Concat(step.OneOf.SelectMany(route => route.Steps)).Sum(Count));
        return pin is { Pass: null, Service: not null } ? Enumerable.Range(1, steps.Sum(Count)) : [pin.Pass ?? 1];
    }

    /// <summary>The rest of the order on a route through the pinned step. Empty if the past or chance leads elsewhere.</summary>
    private static List<RouteStop> StepsNeededFor(string step, int pass, Order order, Scenario scenario)
    {
        var past = PastSteps
            .Number(scenario.State)
            .Where(entry => entry.Work.Order == order.Id)
            .Select(entry => (entry.Work.Step, entry.Pass))
            .ToHashSet();
        HashSet<(string, int)> pinned = [(step, pass)];
        var stops = new CheckedRoute(scenario.StepsOf(order), past, pinned, isPlan: true).Stops;
        bool IsPast(RouteStop? stop) => stop is null || past.Contains((stop.Step.Id, stop.Pass));
        var isPassed = stops.Values.Any(stop => IsPast(stop) && !Array.TrueForAll(stop.After, IsPast));
        return isPassed || !pinned.IsSubsetOf(stops.Keys) ? [] : [.. stops.Values.Where(stop => !IsPast(stop))];
    }
}
