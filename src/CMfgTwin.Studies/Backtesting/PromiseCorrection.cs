namespace CMfgTwin.Studies;

/// <summary>What a shop's back-test says about its promises: how to correct them, and whether that helped.</summary>
/// <param name="Factors">Learnt from all of the back-test.</param>
/// <param name="Source">The name of the log.</param>
/// <param name="Policy">The one that the promises were simulated under.</param>
internal sealed record PromiseCorrection(CorrectionFactors Factors, string Source, string Policy)
{
    /// <summary>The log's end. Null for a log without dates.</summary>
    public DateTimeOffset? LearntUntil { get; init; }

    /// <summary>
    /// Corrected against simulated promises, each corrected by what was known when it was made.
    /// Null where the log was too short for that.
    /// </summary>
    public LossComparison? Trial { get; init; }

    /// <summary>That of the trial's losses.</summary>
    public string LossUnit { get; init; } = "d";

    public StudyResult Apply(StudyResult study, Scenario scenario) =>
        study with
        {
            Results =
            [
                .. study.Results.Select(result => result with { Orders = Apply(result.Orders, scenario, scenario.State.Now) }),
            ],
            Correction = this,
        };

    /// <summary>Gives each open order its corrected dates. They count from now, or from its release if that is later.</summary>
    public OrderResult[] Apply(IEnumerable<OrderResult> orders, Scenario scenario, double now)
    {
        var releases = scenario.Orders.ToDictionary(order => order.Id, order => order.Release);
        OrderResult Corrected(OrderResult order) => Apply(order, Math.Max(now, releases.GetValueOrDefault(order.Id)));

        // An urgent order may not have arrived, so its time does not count from now.
        return [.. orders.Select(order => order.IsDone || order.IsUrgent ? order : Corrected(order))];
    }

    /// <summary>Gives one order its corrected dates, whose time counts from this instant.</summary>
    public OrderResult Apply(OrderResult order, double from)
    {
        var dates = Factors.Apply(
            from,
            order.Promises.ToDictionary(promise => promise.Percent, promise => promise.Time ?? double.PositiveInfinity)
        );
        double? TimeAt(int percent) => double.IsFinite(dates[percent]) ? Rounding.Tidy(dates[percent]) : null;
        return order with { CorrectedPromises = [.. OrderResult.PromiseLevels.Select(percent => (percent, TimeAt(percent)))] };
    }
}
