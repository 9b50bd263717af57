namespace CMfgTwin.Core;

/// <summary>Checks that the steps which a state lists for an order lie on one route, and follow what they wait for.</summary>
internal static class PastRouteValidator
{
    /// <summary>The steps that are listed go by their numbers in the layout.</summary>
    public static void Check(Order order, StepLayout layout, SortedDictionary<int, StateEntry> listed, Faults faults)
    {
        var inbound = layout.Links.ToLookup(link => link.To);
        var settled = new Dictionary<int, int>();

        // For each step, the last time that is stated for it or for one that it waits for.
        var latest = new Dictionary<int, StatedTime?>();
        bool IsFinished(int step) => listed.GetValueOrDefault(step)?.IsFinished == true;
        int? SettledRoute(int fork) => settled.TryGetValue(fork, out var route) ? route : null;
        foreach (var (number, entry) in listed)
        {
            var name = $"{order.Id}/{entry.Work.Step}";
            var links = inbound[number].ToArray();
            var needs = layout.Steps[number].Needs;
            if (PastSteps.RoutesInto(needs, links, SettledRoute, IsFinished) is { } routes)
            {
                foreach (var route in routes)
                    settled[route.Choice] = route.Number;
            }
            else if (Array.FindAll(needs, need => (SettledRoute(need.Choice) ?? need.Number) != need.Number) is [var clash, ..])
            {
                faults.Add(
                    entry.Path["step"],
                    $"{name} is on another route of \"{layout.Forks[clash.Choice].Id}\" than the order has taken. Remove it."
                );
            }
            else
            {
                var open = links.Where(link => link.From != Link.Outside && !IsFinished(link.From));
                var ids = string.Join(" or ", open.Select(link => layout.Steps[link.From].Step.Id).Distinct());
                faults.Add(entry.Path["step"], $"{name} waits for {ids}, which is not finished. List that under state.finished.");
            }

            var makers = links.Where(link => IsFinished(link.From)).Select(link => latest[link.From]);
            var before = makers.OfType<StatedTime>().MaxBy(stated => stated.Time);
            var first = entry.Work.Start ?? entry.Work.End;
            if (before?.Time > first)
            {
                var (key, verb) = entry.Work.Start is null ? ("end", "ends") : ("start", "starts");
                faults.Add(entry.Path[key], $"{name} {verb} at {first}, before {before.Event} at {before.Time}.");
            }

            latest[number] = LatestTimeOf(entry.Work) ?? before;
        }
    }

    private static StatedTime? LatestTimeOf(PastWork work)
    {
        if (work.End is { } end)
            return new StatedTime($"{work.Step} ends", end);
        return work.Start is { } start ? new StatedTime($"{work.Step} starts", start) : null;
    }

    private sealed record StatedTime(string Event, double Time);
}
