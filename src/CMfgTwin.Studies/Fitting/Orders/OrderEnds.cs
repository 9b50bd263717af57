namespace CMfgTwin.Studies;

/// <summary>Settles which orders are finished, which are half-way through a step, and which were given up.</summary>
internal sealed class OrderEnds(ShopHistory history, Silences silences)
{
    /// <summary>Silence finishes an order only at a step where this share of the others end.</summary>
    private const double SomeEndThere = 0.1;

    /// <summary>In a shop that packs its orders, nearly all must end there, and so many must have come there.</summary>
    private const double MostEndThere = 0.8;
    private const int EnoughOthers = 5;

    /// <summary>An order is quiet after a silence that only this share of the silences and pauses outlast.</summary>
    private const double Rarely = 0.05;

    /// <summary>
    /// A quiet order's last step is over if it made this share of its pieces, or if this share of all orders end short.
    /// </summary>
    private const double NearlyAll = 0.9;
    private const double ManyEndShort = 0.1;

    /// <summary>
    /// An order is given up once it has been silent for so many times the longest lead time, in a log with so many silences.
    /// </summary>
    private const double FarLonger = 2;
    private const int EnoughSilences = 30;

    private readonly IReadOnlyList<OrderHistory> orders = history.Orders;
    private readonly DoneSteps done = history.DoneSteps;
    private readonly double now = history.Now;

    /// <summary>Those whose last step is short of pieces, and is over all the same.</summary>
    private readonly HashSet<OrderHistory> endedShort = [];

    public void Settle()
    {
        var halfDone = new HalfDoneSteps(orders, now);
        var begun = orders.Where(order => order.Visits.Count > 0).ToList();
        begun.ForEach(order => order.HalfDone = halfDone.CountOf(order));
        new UnbookedPieces(history).Estimate();
        FindEndedShort();

        var undecided = new List<OrderHistory>();
        foreach (var order in begun)
        {
            if (order.Route is not null)
                SettleOnRoute(order);
            else if (!FinishesAtDoneStep(order) && !done.AreStated && !IsAtWork(order))
                undecided.Add(order);
        }

        foreach (var (order, share, others) in new QuietEnds(orders, silences, now).Among(undecided).ToList())
        {
            var endsThere = done.Steps.Count == 0 ? share >= SomeEndThere : share >= MostEndThere && others >= EnoughOthers;
            if (endsThere)
                order.FinishAt(order.Visits.Count - 1, order.LastSeen);
        }

        if (silences.Count < EnoughSilences)
            return;
        var patience = FarLonger * Math.Max(silences.Quantile(1), LongestLeadTime());
        foreach (var order in begun.Where(order => order.Finished is null))
            order.IsAbandoned = now - order.LastSeen > patience;
    }

    private double LongestLeadTime() => orders.Max(order => order.Finished - order.Began) ?? double.PositiveInfinity;

    private bool IsAtWork(OrderHistory order) => order.HalfDone > 0 && !endedShort.Contains(order);

    private void FindEndedShort()
    {
        double[] pauses =
        [
            .. orders
                .SelectMany(order => order.Visits)
                .Select(visit => (double)visit.LongestPause)
                .Where(pause => pause > 0)
                .Order(),
        ];
        var patience = Math.Max(
            silences.Quantile(1 - Rarely),
            pauses.Length == 0 ? 0 : pauses[(int)((1 - Rarely) * pauses.Length)]
        );
        var quiet = orders
            .Where(order => order.HalfDone > 0 && !order.Visits[^1].IsOnlySetUp)
            .Where(order => history.Hours.Open(order.Visits[^1].LastService, order.LastSeen, now) > patience)
            .ToList();
        var isUsual = quiet.Count > Math.Max(1, ManyEndShort * orders.Count);
        endedShort.UnionWith(quiet.Where(order => isUsual || order.Visits[^1].Pieces >= NearlyAll * order.Quantity));
    }

    private bool FinishesAtDoneStep(OrderHistory order)
    {
        foreach (var (index, visit) in order.Visits.Index())
        {
            if (done.Steps.Contains(visit.Step) && !visit.IsOnlySetUp)
            {
                order.FinishAt(index, visit.FirstOutput);
                return true;
            }
        }

        return false;
    }

    private void SettleOnRoute(OrderHistory order)
    {
        foreach (var (index, visit) in order.Visits.Index())
        {
            if (visit.StepsLeft != 0)
                continue;
            if (done.Steps.Contains(visit.Step) && !visit.IsOnlySetUp)
                order.FinishAt(index, visit.FirstOutput);
            else if (!IsAtWork(order))
                order.FinishAt(index, visit.End);
            return;
        }
    }
}
