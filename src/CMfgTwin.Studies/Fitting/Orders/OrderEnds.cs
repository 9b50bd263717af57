namespace CMfgTwin.Studies;

/// <summary>Settles which orders are finished, which are half-way through a step, and which were given up.</summary>
internal sealed class OrderEnds(IReadOnlyList<OrderHistory> orders, DoneSteps done, Silences silences, double now)
{
    /// <summary>Silence finishes an order only at a step where this share of the others end.</summary>
    private const double SomeEndThere = 0.1;

    /// <summary>In a shop that packs its orders, nearly all must end there, and so many must have come there.</summary>
    private const double MostEndThere = 0.8;
    private const int EnoughOthers = 5;

    /// <summary>
    /// A last step that is short of pieces is over after a silence that only this share of all silences outlast.
    /// </summary>
    private const double Rarely = 0.05;

    /// <summary>
    /// An order is given up once it has been silent for so many times the longest lead time, in a log with so many silences.
    /// </summary>
    private const double FarLonger = 2;
    private const int EnoughSilences = 30;

    public void Settle()
    {
        var halfDone = new HalfDoneSteps(orders, now);
        var undecided = new List<OrderHistory>();
        foreach (var order in orders.Where(order => order.Visits.Count > 0))
        {
            order.HalfDone = halfDone.CountOf(order);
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
        foreach (var order in orders.Where(order => order.Finished is null && order.Visits.Count > 0))
            order.IsAbandoned = now - order.LastSeen > patience;
    }

    private double LongestLeadTime() => orders.Max(order => order.Finished - order.Began) ?? double.PositiveInfinity;

    private bool IsAtWork(OrderHistory order)
    {
        var mayGoOn = silences.Count == 0 || silences.ChanceOf(now - order.LastSeen) > Rarely;
        return order.HalfDone > 0 && (mayGoOn || order.Visits[^1].IsOnlySetUp);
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
