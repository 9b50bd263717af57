namespace CMfgTwin.Core;

/// <summary>How to choose among the plans of a front.</summary>
public sealed record Preference
{
    /// <summary>Empty for equal weights. Otherwise an objective that is not listed has none.</summary>
    public IReadOnlyDictionary<Objective, double> Weights { get; init; } = new Dictionary<Objective, double>();

    /// <summary>
    /// In place of weights, a pairwise matrix for the analytic hierarchy process: how many times as much each of the
    /// scenario's objectives matters as each other. Empty for none.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Ahp { get; init; } = [];

    /// <summary>The share of the stated weights. The rest are entropy weights, which favour the objectives that tell the plans apart.</summary>
    public double Alpha { get; init; } = 1;

    /// <summary>The plan of the highest utility.</summary>
    public Plan Choose(Front front)
    {
        ArgumentNullException.ThrowIfNull(front);
        return front.Plans.Count == 1 ? front.Plans[0] : Rank(front)[0].Plan;
    }

    /// <summary>
    /// The plans by falling utility: the weighted sum of their objectives, each scaled over the front from 0 for
    /// the worst to 1 for the best. Ties go to fewer changes, then to the earlier objective. Plans that miss a limit come last.
    /// </summary>
    public IReadOnlyList<RankedPlan> Rank(Front front)
    {
        ArgumentNullException.ThrowIfNull(front);
        var scaled = Scale(front);
        var weights = Mix(front, scaled);
        return
        [
            .. front
                .Plans.Select(
                    (plan, index) =>
                        new RankedPlan(
                            plan,
                            Math.Round(weights.Zip(scaled, (weight, column) => weight * column[index]).Sum(), 10)
                        )
                )
                .OrderByDescending(ranked => ranked.Plan.IsFeasible)
                .ThenByDescending(ranked => ranked.Utility)
                .ThenBy(ranked => ranked.Plan.Fitness.Changes)
                .ThenBy(ranked => ranked.Plan.Fitness, Fitness.ByObjectives),
        ];
    }

    /// <summary>The weights with which it ranks a front. They add up to 1.</summary>
    public IReadOnlyDictionary<Objective, double> WeightsFor(Front front)
    {
        ArgumentNullException.ThrowIfNull(front);
        return front.Plans[0].Problem.Objectives.Zip(Mix(front, Scale(front)).Select(Rounding.Tidy)).ToDictionary();
    }

    /// <summary>One weight for each of a problem's objectives, adding up to 1, as far as they are known before there is a front.</summary>
    internal double[] StatedWeights(Problem problem)
    {
        var stated = Ahp.Count > 0 ? problem.Scenario.Objectives.Zip(new PairwiseMatrix(Ahp).Weights).ToDictionary() : Weights;
        var weights = problem.Objectives.Select(objective => stated.GetValueOrDefault(objective)).ToArray();
        var sum = weights.Sum();
        return [.. weights.Select(weight => sum > 0 ? weight / sum : 1.0 / weights.Length)];
    }

    internal double[] Mix(double[] stated, double[] entropy) =>
        [.. stated.Zip(entropy, (subjective, objective) => Alpha * subjective + (1 - Alpha) * objective)];

    /// <summary>For each objective, each plan's value from 0 to 1.</summary>
    private static double[][] Scale(Front front)
    {
        var points = front.Plans.Select(plan => plan.Fitness).ToArray();
        return
        [
            .. front
                .Plans[0]
                .Problem.Objectives.Select(
                    (_, axis) =>
                    {
                        var best = points.Min(point => point.Values[axis]);
                        var worst = points.Max(point => point.Values[axis]);
                        return points
                            .Select(point => Rounding.Exceeds(worst, best) ? (worst - point.Values[axis]) / (worst - best) : 1)
                            .ToArray();
                    }
                ),
        ];
    }

    private double[] Mix(Front front, double[][] scaled) =>
        StatedWeights(front.Plans[0].Problem) is var stated && Alpha == 1 ? stated : Mix(stated, EntropyWeights.Of(scaled));
}
