namespace CMfgTwin.Formats;

/// <summary>What is assumed about a valid scenario's state, beyond what it says. Each kind of assumption gets one note.</summary>
internal static class StateNotes
{
    private const int MostNamed = 3;

    public static IEnumerable<string> Of(Scenario scenario) => All(scenario, Bookings.Complete(scenario)).OfType<string>();

    private static IEnumerable<string?> All(Scenario stated, Scenario read)
    {
        var (state, finished) = (stated.State, read.State.Finished);
        yield return Note(
            finished.Where(work => work.IsAssumed).Select(NameOf),
            "state: not booked, but taken as finished since a later step has begun",
            "If one is still to do, list it under running with done: 0."
        );
        yield return Note(
            finished.Where(work => work.Done is not null).Select(NameOf),
            "state.running: taken as finished, since all pieces are made or a later step is finished",
            "No time is planned for more pieces."
        );
        yield return Note(
            read.State.SetAside.Select(NameOf),
            "state.running: taken as set aside, since the service is busy or gone, or an earlier step is not finished",
            "The pieces that are left are planned like a new lot, with set-up and fixed time."
        );

        var releases = stated.Orders.ToDictionary(order => order.Id, order => order.Release);
        bool BeganEarly(Order order) => releases.GetValueOrDefault(order.Id) is not 0 and var release && order.Release < release;
        yield return Note(
            read.Orders.Where(BeganEarly).Select(order => order.Id),
            "orders: begun before the release",
            "The first booking counts as the release."
        );
        yield return Note(
            state.Down.Where(outage => outage.IsOverBy(state.Now)).Select(outage => outage.Service),
            "state.down: taken as back, since the until has passed",
            "If one is still down, give it a later until."
        );
        yield return Note(
            stated.Materials.Where(material => material.Receipts.Any(receipt => receipt.At.Maximum < 0)).Select(one => one.Id),
            "materials: a receipt before the start is taken as come, on top of the stock",
            "If it is overdue, give it a later date. If the stock holds it, remove it."
        );
    }

    private static string NameOf(PastWork work) => $"{work.Order}/{work.Step}";

    /// <summary>Null if there is nothing to name.</summary>
    private static string? Note(IEnumerable<string> concerned, string assumption, string consequence)
    {
        var names = concerned.Distinct().ToList();
        var more = names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "";
        return names.Count == 0 ? null : $"{assumption}: {string.Join(", ", names.Take(MostNamed))}{more}. {consequence}";
    }
}
