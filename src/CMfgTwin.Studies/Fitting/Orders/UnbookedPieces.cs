namespace CMfgTwin.Studies;

/// <summary>
/// Where a log counts no pieces, and books a step in several rows, the work so far tells how far an order's last step is.
/// It is half done if it has clearly less work than like lots had, and has paused no longer than those did.
/// </summary>
internal sealed class UnbookedPieces(ShopHistory history)
{
    /// <summary>So many like lots are needed, and the latest so many count.</summary>
    private const int EnoughLots = 5;
    private const int MostLots = 200;

    /// <summary>Lots are alike if their quantities differ by at most this factor.</summary>
    private const double Alike = 1.5;

    /// <summary>At least half of them must have had more than one row.</summary>
    private const double Often = 0.5;

    /// <summary>A step has clearly less work if it is below this share of the lots' lower quartile.</summary>
    private const double Clearly = 0.8;

    public void Estimate()
    {
        var orders = history.Orders.Where(order => order.Visits is [.., { Pieces: float.NaN }]).ToList();
        var longestPause = orders.SelectMany(order => order.Visits).Max(visit => (double?)visit.LongestPause) ?? 0;
        if (longestPause == 0)
            return;

        var latest = orders.OrderByDescending(order => order.Began).ToList();
        foreach (var order in orders.Where(order => order.HalfDone == 0 && history.Now - order.LastSeen <= 2 * longestPause))
        {
            var last = order.Visits[^1];
            var lots = latest
                .Where(other =>
                    other != order && Math.Max(other.Quantity, order.Quantity) <= Alike * Math.Min(other.Quantity, order.Quantity)
                )
                .SelectMany(other => other.Visits.Where(visit => visit.Step == last.Step))
                .Take(MostLots)
                .OrderBy(visit => visit.Work)
                .ToList();
            var hasSeveralRows = lots.Count(visit => visit.LastStart > visit.Start) >= Often * lots.Count;
            if (lots.Count >= EnoughLots && hasSeveralRows && last.Work < Clearly * lots[lots.Count / 4].Work)
                order.TakeAsHalfDone(order.Quantity * last.Work / lots[lots.Count / 2].Work);
        }
    }
}
