namespace CMfgTwin.Core;

/// <summary>
/// A made order is made whichever route the planner picks, and a plan keeps the steps that it leaves out in its sequence.
/// So all that follows the choice stands behind the made order, and the other routes must await it for times to agree with that.
/// </summary>
internal static class OtherRoutes
{
    /// <summary>The last steps of the routes that the planner could pick in place of those that some steps lie on.</summary>
    public static IEnumerable<LaidStep> LastStepsBeside(IEnumerable<LaidStep> steps, StepLayout layout)
    {
        var routes = steps
            .SelectMany(step => step.Needs)
            .Where(route => layout.Forks[route.Choice].Chances is null)
            .Distinct()
            .ToLookup(route => route.Choice);
        if (routes.Count == 0)
            return [];

        bool IsOther(Branch route) => routes[route.Choice].Any(own => own != route);
        bool Leaves(Link link, Branch route) => link.To == Link.Outside || !layout.Steps[link.To].Needs.Contains(route);
        return layout
            .Links.Where(link => link.From != Link.Outside)
            .Where(link => Array.Exists(layout.Steps[link.From].Needs, route => IsOther(route) && Leaves(link, route)))
            .Select(link => layout.Steps[link.From])
            .Distinct();
    }
}
