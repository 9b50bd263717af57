namespace CMfgTwin.Studies;

/// <summary>Says where a history is too short or too old to promise from.</summary>
internal sealed class HistoryDoubts(ShopHistory history)
{
    /// <summary>With fewer finished orders there are no dates at all.</summary>
    private const int FewestFinished = 5;

    /// <summary>One order in twenty misses a 95% date, so a shorter history may not have met such an order.</summary>
    private const int EnoughFinished = 20;

    /// <summary>A warning comes if this share of the waits outlast the history.</summary>
    private const double ManyUnresolved = 0.1;

    /// <summary>The log may have stopped if it has been silent for so many times as long as ever before.</summary>
    private const double FarLonger = 2;

    /// <summary>A warning comes if the twin lags behind the log by this share of the lead times.</summary>
    private const double MuchLag = 0.1;

    private readonly int finished = history.Orders.Count(order => order.Finished is not null);

    private string Now => LogWords.Instant(history.Now, history);

    public void RefuseTooLittle()
    {
        if (history.Operations.Count == 0)
            throw history.Log.Fault($"too little history: no row with a time had ended by {Now}.");
        var span = LogWords.Length(history.Now - history.Began, history);
        if (finished == 0)
            throw history.Log.Fault($"no order had finished by {Now}, in {span} of history. {HowOrdersEnd()}");
        if (finished < FewestFinished)
        {
            var count = $"{LogWords.Count(finished, "order")} had finished by {Now}, in {span}";
            throw history.Log.Fault(
                $"too little history: only {count}. Promises need {FewestFinished} at least. {HowOrdersEnd()}"
            );
        }
    }

    public IEnumerable<string> Of(LearntShop shop)
    {
        var waits = shop.Waits;
        if (history.Now - history.LastEnd > FarLonger * LongestLull())
        {
            yield return $"the last row before {Now} ended at {LogWords.Instant(history.LastEnd, history)}. "
                + "It is taken that no work was done since. Is the log up to date?";
        }

        var span = LogWords.Length(history.Now - history.Began, history);
        if (finished < EnoughFinished)
            yield return $"little history: only {finished} orders had finished by {Now}, in {span}. Take the dates as rough.";

        var unresolved = waits.Own.Select(own => own.Curve).Append(waits.Shared).Max(curve => curve.Unresolved);
        if (unresolved >= ManyUnresolved)
        {
            yield return $"little history: up to {LogWords.Percent(unresolved)} of the waits after a step outlast all that ended "
                + $"in its {span}. How long those take is a guess, and so are the 80% and 95% dates.";
        }

        if (UsualLag(shop.WaitReader) is { } lag)
        {
            yield return "orders here are split over machines or overlap their steps, which the twin does one after another. "
                + $"For a whole order, its dates may be late by about {LogWords.Length(lag, history)}.";
        }

        var abandoned = history.Orders.Where(order => order.IsAbandoned).Select(order => order.Id).ToList();
        if (abandoned.Count > 0)
        {
            yield return $"left out as given up, for standing still twice as long as any order took: {LogWords.Some(abandoned)}.";
        }
    }

    /// <summary>
    /// The mean time by which the twin lags behind the finished orders.
    /// Null if it is a small part of their lead time.
    /// </summary>
    private static double? UsualLag(WaitReader reader)
    {
        var orders = reader.Orders.FindAll(order => order.Finished is not null);
        var lag = orders.Sum(reader.LagOf);
        return lag > MuchLag * orders.Sum(order => order.Finished - order.Began) ? lag / orders.Count : null;
    }

    private string HowOrdersEnd() => $"An order counts as finished {LogWords.HowOrdersEnd(history)}.";

    private double LongestLull()
    {
        double[] ends = [.. history.Log.Reports.Select(row => row.End).Order()];
        return ends.Zip(ends.Skip(1), (one, next) => next - one).Append(0).Max();
    }
}
