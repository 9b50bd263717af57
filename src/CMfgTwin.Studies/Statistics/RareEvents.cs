namespace CMfgTwin.Studies;

/// <summary>
/// How many futures a study needs before it may conclude anything.
/// No interval can allow for an event that has not happened yet, so the study waits until a rare one almost surely has.
/// </summary>
internal static class RareEvents
{
    /// <summary>The promises of a study hold for events with at least this chance in a future.</summary>
    public const double Rarest = 0.01;

    /// <summary>A wrong winner needs an error on one side of an interval, which leaves room for this within the 5%.</summary>
    private const double ChanceToMissInComparison = 0.02;

    /// <summary>The interval of a mean uses up nearly all of the 5% itself.</summary>
    private const double ChanceToMissInMean = 0.001;

    /// <summary>That is 688, or none where all futures are alike.</summary>
    public static long FuturesForPrecision(Scenario scenario) => IsRandom(scenario) ? FuturesToMeet(ChanceToMissInMean) : 0;

    /// <summary>From 390 for two candidates to 985 for 400, since each rival of the best may hide an event of its own.</summary>
    public static long FuturesForComparison(IReadOnlyList<StudyCandidate> candidates)
    {
        var scenario = candidates[0].Plan.Problem.Scenario;
        var canJump = HasJumps(scenario) || !candidates.All(candidate => candidate.Policy.FollowsPlan);
        return canJump && IsRandom(scenario) ? FuturesToMeet(ChanceToMissInComparison / Math.Max(1, candidates.Count - 1)) : 0;
    }

    /// <summary>False where all futures are alike.</summary>
    public static bool IsRandom(Scenario scenario) => HasChances(scenario) || scenario.Estimates().Any(each => !each.IsCertain);

    private static long FuturesToMeet(double chanceToMiss) => (long)Math.Ceiling(Math.Log(chanceToMiss) / Math.Log(1 - Rarest));

    /// <summary>Whether a few futures can be far from all others. With nothing but ranges for times and costs, none can.</summary>
    private static bool HasJumps(Scenario scenario) =>
        HasChances(scenario)
        || scenario.Disruptions.Any
        || scenario.Calendars.Count > 0
        || scenario.Objectives.Contains(Objective.Tardiness)
        || scenario.Objectives.Contains(Objective.LateOrders)
        || scenario.Orders.Any(order => order.LateCost > 0)
        || scenario.Estimates().Any(estimate => ((estimate as TimeAtRate)?.Rate ?? estimate) is not IntervalEstimate);

    /// <summary>Whether anything happens by chance: a failed inspection, a route, a product or late material.</summary>
    private static bool HasChances(Scenario scenario)
    {
        bool IsLeftToChance(Step step) =>
            step.Rework == true
            || step.Steps.Any(IsLeftToChance)
            || step.OneOf.Any(route => route.Chance is not null || route.Steps.Any(IsLeftToChance));

        return scenario.Rework
            || scenario.Disruptions.LateMaterial.Any(late => late.Chance < 1)
            || scenario.Disruptions.Arrivals.Any(stream => stream.Products.Count > 1)
            || scenario.AllOrders.SelectMany(scenario.StepsOf).Any(IsLeftToChance);
    }
}
