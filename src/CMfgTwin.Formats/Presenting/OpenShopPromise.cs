namespace CMfgTwin.Formats;

/// <summary>What can be promised where orders keep coming, so that there is no date by which all are done.</summary>
internal static class OpenShopPromise
{
    /// <summary>The level of the dates that the sentence names.</summary>
    private const int Percent = 80;

    public static string Of(PolicyResult result, Readout readout)
    {
        var open = result.Orders.Where(order => order is { Stream: null, IsDone: false, Finishes: not null }).ToList();
        if (open.Count == 0)
        {
            var flowTime = readout.Amount(Kpi.FlowTime.Name(), result.Kpis[Kpi.FlowTime].Mean);
            return $"No order is open yet. On average, one is complete {flowTime} after it arrives.";
        }

        double? DateOf(OrderResult order) => order.CorrectedPromiseAt(Percent) ?? order.Completion.P80;
        var dates = open.Select(DateOf).OfType<double>().ToList();
        var own = "Each open order has dates of its own, which allow for the new orders that will come.";
        if (dates.Count == 0)
            return own;
        var (first, last) = (readout.PromisedMoment(dates.Min()), readout.PromisedMoment(dates.Max()));
        var kind = open.Exists(order => order.CorrectedPromises.Count > 0) ? "corrected ones" : "ones";
        return $"{own} The {kind} that are {Percent}% sure are {(first == last ? $"at {first}" : $"from {first} to {last}")}.";
    }
}
