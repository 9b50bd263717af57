namespace CMfgTwin.Studies;

/// <summary>
/// Finds the steps whose next step nearly always begins before they end.
/// One that does so now and then only shortens a wait.
/// </summary>
internal static class FittedOverlaps
{
    private const int EnoughVisits = 5;
    private const double NearlyAlways = 0.8;

    /// <summary>An overlap cannot be 0 or 1.</summary>
    private const double Least = 0.01;

    /// <summary>By kind of step, the median share of its work that was done when the next one began.</summary>
    public static Dictionary<int, double> Of(IEnumerable<OrderHistory> orders, WorkingHours hours)
    {
        double ShareDone(StepVisit visit, StepVisit next) =>
            next.Start >= visit.End ? 1 : hours.Open(visit.Service, visit.Start, next.Start) / visit.Work;

        var steps = orders
            .SelectMany(order => order.Visits.Zip(order.Visits.Skip(1)))
            .Where(pair => pair.First.Work > 0)
            .GroupBy(pair => pair.First.Step, pair => Math.Round(ShareDone(pair.First, pair.Second), 2));
        var overlaps = new Dictionary<int, double>();
        foreach (var step in steps)
        {
            double[] shares = [.. step.Order()];
            if (shares.Length >= EnoughVisits && shares.Count(share => share < 1) >= NearlyAlways * shares.Length)
                overlaps[step.Key] = Math.Max(Least, shares[shares.Length / 2]);
        }

        return overlaps;
    }
}
