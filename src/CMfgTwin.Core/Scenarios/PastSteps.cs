namespace CMfgTwin.Core;

/// <summary>What follows from a list of steps that are finished or running.</summary>
internal static class PastSteps
{
    /// <summary>The finished ones and then the running ones, each with its pass and its position in its list.</summary>
    public static IEnumerable<(PastWork Work, bool IsFinished, int Pass, int Position)> Number(StartingState state)
    {
        var passes = new Dictionary<(string, string), int>();
        foreach (var (position, work) in state.Finished.Concat(state.Running).Index())
        {
            var pass = passes[(work.Order, work.Step)] = work.Pass ?? passes.GetValueOrDefault((work.Order, work.Step)) + 1;
            yield return position < state.Finished.Count
                ? (work, true, pass, position)
                : (work, false, pass, position - state.Finished.Count);
        }
    }

    /// <summary>For each step whose pieces done are stated, be they none.</summary>
    public static IEnumerable<PiecesDone> Progress(StartingState state)
    {
        var running = Number(state).Where(entry => !entry.IsFinished).Select(entry => (entry.Work, entry.Pass));
        foreach (var (work, pass) in running.Concat(state.SetAside.Select(work => (work, work.Pass ?? 1))))
        {
            if (work.Done is { } done)
                yield return new PiecesDone(work.Order, work.Step, pass, work.Service, done);
        }
    }

    /// <summary>
    /// The routes, not settled yet, that must be taken for a step to have all its parts: its own, and the empty ones on
    /// the way to it. Null if it cannot have them.
    /// </summary>
    public static Branch[]? RoutesInto(Branch[] needs, Link[] inbound, Func<int, int?> settled, Func<int, bool> isDone)
    {
        var taken = new Dictionary<int, int>();
        bool Fits(Branch route) =>
            (taken.TryGetValue(route.Choice, out var number) ? number : settled(route.Choice) ?? route.Number) == route.Number;
        bool IsMade(Link link) => link.From == Link.Outside || isDone(link.From);

        if (!Array.TrueForAll(needs, Fits))
            return null;
        foreach (var route in needs)
            taken[route.Choice] = route.Number;

        // A part from a later step shows more of the way than one that would have passed it by.
        foreach (
            var link in inbound
                .OrderByDescending(link => link.From)
                .Where(link => IsMade(link) && Array.TrueForAll(link.Needs, Fits))
        )
        {
            foreach (var route in link.Needs)
                taken[route.Choice] = route.Number;
        }

        return inbound.All(link => IsMade(link) || !Array.TrueForAll(link.Needs, Fits))
            ?
            [
                .. taken
                    .Where(route => settled(route.Key) is null)
                    .Select(route => new Branch(route.Key, route.Value))
                    .OrderBy(route => route.Choice),
            ]
            : null;
    }
}

/// <summary>So many pieces of a step that is not finished have been made on a service.</summary>
internal sealed record PiecesDone(string Order, string Step, int Pass, string Service, double Pieces);
