namespace CMfgTwin.Studies;

/// <summary>Compares arms that have been tried with a baseline, and ranks what comes of that.</summary>
internal sealed class RemedyJudge(Scenario scenario, GainYardstick yardstick)
{
    private static readonly Kpi[] AlwaysCompared = [Kpi.Makespan, Kpi.Cost, Kpi.Tardiness, Kpi.OnTime, Kpi.Unfinished];

    /// <summary>
    /// Those that help come first, by their gains. A later date gains nothing, so it stands behind all that may gain.
    /// Of equal ones, that which is best for the shop comes first.
    /// </summary>
    public List<Remedy> Rank(IEnumerable<Remedy> remedies) =>
        [
            .. remedies
                .OrderByDescending(remedy => remedy.Helps)
                .ThenByDescending(remedy => remedy.Rescued)
                .ThenByDescending(remedy => remedy.Gain.Mean ?? 0)
                .ThenByDescending(remedy => remedy.Kind == RemedyKind.DueDate)
                .ThenBy(remedy => remedy.Effects.GetValueOrDefault(yardstick.Kpi)?.Mean ?? 0)
                .ThenBy(remedy => remedy.Kind),
        ];

    public Remedy Compare(Change change, Arm arm, Arm baseline)
    {
        // A later date lowers lateness by definition. What it does to the making of the order is nothing.
        var movesDate = change.Kind == RemedyKind.DueDate;
        var gain = movesDate ? new Difference(arm.Outcomes.Count(), 0, 0, 0) : baseline.Less(arm, yardstick.ValueIn);
        var rescued = baseline.Less(arm, yardstick.UnfinishedIn);
        var (byRescue, byGain) = (VerdictOn(rescued), VerdictOn(gain));
        var isDecidedByRescue = !movesDate && byRescue is RemedyVerdict.Gains or RemedyVerdict.Loses;
        var kpis = movesDate ? [Kpi.Cost] : AlwaysCompared.Append(yardstick.Kpi);
        if (scenario.HasLimits && !movesDate)
            kpis = kpis.Append(Kpi.WithinLimits);
        return new Remedy(change, TypicalPlan(arm, baseline, gain), gain)
        {
            Verdict = isDecidedByRescue ? byRescue : byGain,
            Rescued = isDecidedByRescue ? rescued.Mean ?? 0 : 0,
            Before = baseline.Mean(yardstick.ValueIn),
            Effects = kpis.Distinct().ToDictionary(kpi => kpi, kpi => arm.Less(baseline, outcome => outcome[kpi])),
            Outlook = OutlookOf(yardstick.Order?.Id ?? change.Order, arm, baseline),
            Losers = LosersOf(arm, baseline),
        };
    }

    public static RemedyVerdict VerdictOn(Difference gain) =>
        gain switch
        {
            { CiLow: > 0 } => RemedyVerdict.Gains,
            { CiHigh: < 0 } => RemedyVerdict.Loses,
            { Mean: 0 or null, CiHigh: 0 or null } => RemedyVerdict.Nothing,
            _ => RemedyVerdict.Unclear,
        };

    /// <summary>That of the round whose gain is nearest to the mean.</summary>
    public Plan TypicalPlan(Arm arm, Arm baseline, Difference gain)
    {
        double DistanceOf((Round Own, Round Without) pair) =>
            Math.Abs(pair.Without.Less(pair.Own, yardstick.ValueIn).Mean - (gain.Mean ?? 0));
        return arm.Rounds.Zip(baseline.Rounds).MinBy(DistanceOf).First.Plan;
    }

    private (string, OrderOutlook, OrderOutlook)? OutlookOf(string? id, Arm arm, Arm baseline)
    {
        if (id is null)
            return null;
        var (position, order) = scenario.Orders.Index().First(entry => entry.Item.Id == id);
        var hasDate = GainYardstick.HasDate(order);
        return (id, baseline.OutlookOf(position, hasDate), arm.OutlookOf(position, hasDate));
    }

    private List<Loser> LosersOf(Arm arm, Arm baseline)
    {
        var losers = new List<Loser>();
        foreach (var (position, order) in scenario.Orders.Index().Where(entry => entry.Item.Id != yardstick.Order?.Id))
        {
            var delay = arm.Less(baseline, outcome => outcome.Orders[position].Completion);
            if (!((delay.CiLow ?? delay.Mean) > 0))
                continue;
            losers.Add(
                new Loser(order.Id, delay)
                {
                    MoreLateness = arm.Less(baseline, outcome => outcome.Orders[position].Lateness).Mean ?? 0,
                    OnTimeBefore = baseline.OutlookOf(position, GainYardstick.HasDate(order)).OnTime,
                    OnTimeAfter = arm.OutlookOf(position, GainYardstick.HasDate(order)).OnTime,
                }
            );
        }

        return [.. losers.OrderByDescending(loser => loser.MoreLateness).ThenByDescending(loser => loser.Delay.Mean)];
    }
}
