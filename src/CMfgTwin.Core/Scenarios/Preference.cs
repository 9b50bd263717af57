namespace CMfgTwin.Core;

/// <summary>How to choose among the plans of a front.</summary>
public sealed record Preference
{
    /// <summary>Empty for equal weights. Otherwise an objective that is not listed has none.</summary>
    public IReadOnlyDictionary<Objective, double> Weights { get; init; } = new Dictionary<Objective, double>();

    /// <summary>The plan of the highest utility.</summary>
    public Plan Choose(Front front) => Rank(front)[0].Plan;

    /// <summary>
    /// The plans by falling utility: the weighted sum of their objectives, each scaled over the front from 0 for
    /// the worst to 1 for the best. Ties go to fewer changes, then to the earlier objective.
    /// </summary>
    public IReadOnlyList<RankedPlan> Rank(Front front)
    {
        ArgumentNullException.ThrowIfNull(front);
        var objectives = front.Plans[0].Problem.Objectives;
        var weights = WeightsOf(objectives);
        var points = front.Plans.Select(plan => plan.Fitness).ToArray();
        var utilities = new double[points.Length];
        for (var axis = 0; axis < objectives.Length; axis++)
        {
            var (best, worst) = (points.Min(point => point.Values[axis]), points.Max(point => point.Values[axis]));
            for (var plan = 0; plan < points.Length; plan++)
                utilities[plan] += weights[axis] * (Rounding.Exceeds(worst, best) ? (worst - points[plan].Values[axis]) / (worst - best) : 1);
        }

        return
        [
            .. front.Plans.Select((plan, index) => new RankedPlan(plan, Math.Round(utilities[index], 10)))
                .OrderByDescending(ranked => ranked.Utility)
                .ThenBy(ranked => ranked.Plan.Fitness.Changes)
                .ThenBy(ranked => ranked.Plan.Fitness, Fitness.ByObjectives),
        ];
    }

    /// <summary>One weight for each objective, adding up to 1.</summary>
    internal double[] WeightsOf(Objective[] objectives)
    {
        var weights = objectives.Select(objective => Weights.GetValueOrDefault(objective)).ToArray();
        var sum = weights.Sum();
        return [.. weights.Select(weight => sum > 0 ? weight / sum : 1.0 / weights.Length)];
    }
}

/// <summary>A plan and its utility, from 0 to 1, within its front.</summary>
public sealed record RankedPlan(Plan Plan, double Utility);
