namespace CMfgTwin.Studies;

/// <summary>Says where the given routes and the log disagree, and what is made of that.</summary>
internal sealed class RouteDoubts(ShopHistory history)
{
    private readonly ProductionLog log = history.Log;
    private readonly PlannedRoutes? routes = history.Settings.Routes;

    /// <summary>Whether an order's route lacks more kinds of its steps than it holds. Such an order gets no date.</summary>
    public static bool Contradicts(OrderHistory order)
    {
        var planned = order.Route is null ? 0 : order.Visits.DistinctBy(visit => visit.Step).Count();
        return order.Unplanned.Count > planned;
    }

    /// <summary>Routes that fit hardly any order have other names than the log, or are those of another shop.</summary>
    public void RefuseOtherShop()
    {
        var begun = history.Orders.Where(order => order.Visits.Count > 0).ToList();
        if (routes is null || begun.Count == 0)
            return;
        var listed = begun.FindAll(order => routes.ByOrder.ContainsKey(order.Id));
        if (listed.Count == 0 && begun.Count == history.Orders.Count)
        {
            var theirs = LogWords.Some([.. routes.ByOrder.Keys]);
            var ours = LogWords.Some(begun.ConvertAll(order => order.Id));
            throw Fault(0, $"none of its orders had a row in the log. It has {theirs}, and the log has {ours}.");
        }

        var unfitting = listed.FindAll(order => order.Route is null);
        if (unfitting.Count > listed.Count / 2)
        {
            var count = $"{unfitting.Count} of {LogWords.Count(listed.Count, "route")}";
            throw Fault(routes.ByOrder[unfitting[0].Id].Line, $"{count} contradict the log: {Lacks(unfitting[0])}.");
        }
    }

    /// <param name="untimed">The kinds of step of which the log has no time.</param>
    public IEnumerable<string> Of(IReadOnlyList<int> untimed)
    {
        var open = history.Orders.Where(order => order.IsOpen).ToList();
        foreach (var step in untimed)
        {
            var needing = open.Where(order => order.KnownSteps.Contains(step)).Select(order => order.Id).ToList();
            if (needing.Count > 0)
            {
                var logged = Enumerable
                    .Range(0, history.Names.Logged)
                    .Where(other => other != step)
                    .Select(other => log.Steps[other]);
                var hint = Suggestion.Nearest(log.Steps[step], logged) is { } nearest ? $" Is it \"{nearest}\"?" : "";
                yield return $"the log has no time of the step \"{log.Steps[step]}\", so it is guessed from all steps. "
                    + $"That makes a guess of the dates of {LogWords.Some(needing)}.{hint}";
            }
        }

        if (routes is null)
            yield break;
        foreach (var order in open.Where(order => order.Unplanned.Count > 0))
        {
            var outcome = Contradicts(order)
                ? $"The route contradicts the log, so {order.Id} is left out and gets no date."
                : "That counts as unplanned work. Its dates hold only if the rest of the route does.";
            yield return $"{PlaceOf(order)}: {Lacks(order)}. {outcome}";
        }

        foreach (var doubt in OutOfTurn().Concat(TooShort()).Concat(Missing(open)))
            yield return doubt;
    }

    /// <summary>Names the orders that only the routes know, unless their release is still to come.</summary>
    public IEnumerable<string> NotBegun()
    {
        if (routes is null)
            yield break;
        var known = history.Orders.Select(order => order.Id).ToHashSet();
        var left = routes.ByOrder.Where(entry => !known.Contains(entry.Key) && !(entry.Value.Release > history.Now)).ToList();
        if (left.Count > 0)
        {
            yield return $"{routes.Source}: no date for {LogWords.Some(left.ConvertAll(entry => entry.Key))}, "
                + "of which no row had ended. To promise an order that has not begun, give it a release within the log's time.";
        }
    }

    private IEnumerable<string> OutOfTurn()
    {
        var skipping = history
            .Orders.Where(order => SkippedBy(order) is not null)
            .OrderByDescending(order => order.LastSeen)
            .ToList();
        foreach (var order in skipping.Where(order => order.IsOpen && !Contradicts(order)))
            yield return $"{PlaceOf(order)}: {SkippedBy(order)}. Its dates leave out the steps that it has passed.";

        // Orders from before the log have passed steps that it cannot show.
        var finished = skipping.FindAll(order => order.Finished is not null && history.BeganInView(order));
        if (finished.Count > 0)
        {
            yield return $"{PlaceOf(finished[0])}: {SkippedBy(finished[0])}. It has had its last step, so it counts as finished. "
                + $"Routes contradict the log in this way for {LogWords.Some(finished.ConvertAll(order => order.Id))}.";
        }
    }

    /// <summary>Work after an order's packing is usual, and shows no fault of its route.</summary>
    private IEnumerable<string> TooShort()
    {
        var finished = history
            .Orders.Where(order => order is { Finished: not null, Unplanned.Count: > 0 })
            .Where(order => order.Route is null || !history.DoneSteps.Steps.Contains(order.Visits[^1].Step))
            .OrderByDescending(order => order.Finished)
            .ToList();
        if (finished.Count > 0)
        {
            yield return $"{PlaceOf(finished[0])}: {Lacks(finished[0])}. It counts as finished, and gets no date. "
                + $"Routes contradict the log in this way for {LogWords.Some(finished.ConvertAll(order => order.Id))}.";
        }
    }

    private IEnumerable<string> Missing(List<OrderHistory> open)
    {
        var unlisted = open.Where(order => routes?.ByOrder.ContainsKey(order.Id) == false).Select(order => order.Id).ToList();
        if (unlisted.Count > 0)
        {
            yield return $"{routes?.Source} has no route for {LogWords.Some(unlisted)}. "
                + "Their further steps are learnt from the other orders.";
        }
    }

    /// <summary>
    /// In words, the first step of its route that an order has not had before a later one.
    /// Null if it kept to its route.
    /// </summary>
    private string? SkippedBy(OrderHistory order)
    {
        if (order.Route is not { } route)
            return null;
        foreach (var (index, visit) in order.Visits.Index())
        {
            if (visit.Position <= index)
                continue;
            var (had, lacked) = (Quoted(visit.Step), Quoted(route.Steps[index]));
            return $"{order.Id} began {had} with no row of {lacked}, which its route has first";
        }

        return null;
    }

    private string Lacks(OrderHistory order) =>
        $"{order.Id} was at {LogWords.Some([.. order.Unplanned.Select(Quoted)])}, which its route lacks";

    private string Quoted(int step) => $"\"{log.Steps[step]}\"";

    private string PlaceOf(OrderHistory order) =>
        FormattableString.Invariant($"{routes?.Source}:{routes?.ByOrder[order.Id].Line}");

    private InputException Fault(int line, string message) =>
        new([new InputError("", message) { Source = routes?.Source, Line = line }]);
}
