namespace CMfgTwin.Studies;

/// <summary>
/// Tells from the booked pieces which steps are under way.
/// Shops book them more or less fully, so each step has its measure.
/// </summary>
internal sealed class HalfDoneSteps
{
    /// <summary>A visit is short of pieces if all but this share of the visits that are over booked more.</summary>
    private const double Few = 0.25;

    /// <summary>Where this share of the visits end short, one that has paused longer than all but this share is over.</summary>
    private const double Some = 0.1;

    private const double Noise = 1e-6;

    private readonly Dictionary<(int Step, bool ComesAgain), double> usualShares;
    private readonly double usualShare;
    private readonly double overIfSilentSince = double.NegativeInfinity;

    public HalfDoneSteps(IReadOnlyList<OrderHistory> orders, double now)
    {
        var shares = orders
            .SelectMany(order =>
                order.Visits.SkipLast(1).Select((_, index) => (Kind: KindOf(order, index), Share: ShareOf(order, index)))
            )
            .Where(visit => !double.IsNaN(visit.Share))
            .ToList();
        usualShare = LowShareOf(shares.Select(visit => visit.Share));
        usualShares = shares
            .GroupBy(visit => visit.Kind, visit => visit.Share)
            .Where(step => step.Count() >= 1 / Few)
            .ToDictionary(step => step.Key, LowShareOf);
        if (shares.Count(visit => visit.Share < 1 - Noise) > Some * shares.Count)
        {
            var pauses = orders.SelectMany(order => order.Visits).Select(visit => (double)visit.LongestPause);
            overIfSilentSince = now - QuantileOf(pauses.Where(pause => pause > 0), 1 - Some) ?? now;
        }
    }

    /// <summary>How many of an order's last visits have work left.</summary>
    public int CountOf(OrderHistory order)
    {
        var first = order.Visits.Count;
        while (first > 0 && IsShort(order, first - 1) && MayGoOn(order.Visits, first - 1))
            first--;
        return order.Visits.Count - first;
    }

    /// <summary>A route may come back to a step for the rest of its pieces, so such visits have a measure of their own.</summary>
    private static (int Step, bool ComesAgain) KindOf(OrderHistory order, int index)
    {
        var visit = order.Visits[index];
        return (visit.Step, order.Route is { } route && Array.LastIndexOf(route.Steps, visit.Step) > visit.Position);
    }

    /// <summary>Of the pieces that came to it: those of its order, less what the step before it lost.</summary>
    private static double ShareOf(OrderHistory order, int index)
    {
        var visit = order.Visits[index];
        var hasAllFromBefore = index > 0 && order.Visits[index - 1] is { Pieces: > 0 } before && before.End <= visit.Start;
        return visit.Pieces / (hasAllFromBefore ? Math.Min(order.Quantity, order.Visits[index - 1].Pieces) : order.Quantity);
    }

    private static double? QuantileOf(IEnumerable<double> values, double level)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? null : sorted[(int)(level * sorted.Length)];
    }

    private static double LowShareOf(IEnumerable<double> shares) => Math.Min(1, QuantileOf(shares, Few) ?? 1);

    /// <summary>The last two visits may, and an earlier one if it went on beside the next.</summary>
    private bool MayGoOn(IReadOnlyList<StepVisit> visits, int index)
    {
        var visit = visits[index];
        return visit.End >= overIfSilentSince && (index >= visits.Count - 2 || visit.End > visits[index + 1].Start);
    }

    private bool IsShort(OrderHistory order, int index)
    {
        var visit = order.Visits[index];
        return visit.IsOnlySetUp
            || ShareOf(order, index) < usualShares.GetValueOrDefault(KindOf(order, index), usualShare) - Noise;
    }
}
