namespace CMfgTwin.Studies;

/// <summary>Turns realised objectives into a utility: the preference's weights, each on an objective that is divided by its range.</summary>
internal sealed class UtilityScale
{
    /// <summary>Where the plans do not differ in an objective, this share of its size stands for its range.</summary>
    private const double ShareOfSize = 0.05;

    private readonly IReadOnlyList<Plan> front;

    /// <param name="front">The plans whose ranges scale the objectives.</param>
    /// <param name="weighsChanges">Whether a weight on changes counts, which no first plan has.</param>
    public UtilityScale(IReadOnlyList<Plan> front, bool weighsChanges)
    {
        this.front = front;
        var preference = front[0].Problem.Scenario.Preference;
        var weights = preference.WeightsFor(new Front(front)).ToDictionary();
        if (weighsChanges && preference.Weights.GetValueOrDefault(Objective.Changes) is > 0 and var onChanges)
        {
            var share = onChanges / preference.Weights.Values.Sum();
            weights = weights.ToDictionary(weight => weight.Key, weight => weight.Value * (1 - share));
            weights[Objective.Changes] = share;
        }

        Weights = [.. weights.Where(weight => weight.Value > 0).Select(weight => (weight.Key, weight.Value))];
    }

    /// <summary>Those that are above zero.</summary>
    public IReadOnlyList<(Objective Objective, double Weight)> Weights { get; }

    /// <summary>The utility as a weighted sum of a row's KPIs.</summary>
    /// <param name="kpis">The row's columns.</param>
    /// <param name="leastRangeOf">Widens an objective's range.</param>
    public (int Column, double Factor)[] Terms(Kpi[] kpis, Func<int, double> leastRangeOf) =>
        [
            .. Weights.Select(entry =>
            {
                var column = Array.IndexOf(kpis, entry.Objective.ToKpi());
                var range = Math.Max(RangeOf(entry.Objective), leastRangeOf(column));
                return (column, -entry.Objective.Sign() * entry.Weight / range);
            }),
        ];

    private double RangeOf(Objective objective)
    {
        var planned = front.Select(plan => plan.Nominal.ValueOf(objective)).ToList();
        if (Rounding.Exceeds(planned.Max(), planned.Min()))
            return planned.Max() - planned.Min();

        // Times are measured against the work ahead, so that neither the unit nor the start has a say.
        var ahead = front.Max(plan => plan.Nominal.ValueOf(Objective.Makespan)) - front[0].Problem.Scenario.State.Now;
        var weightedAhead = ahead * front[0].Problem.Model.MeanWeight;
        var size = objective switch
        {
            Objective.Makespan => ahead,
            Objective.Tardiness => weightedAhead,
            Objective.FlowTime => Math.Min(weightedAhead, planned.Max()),
            _ => planned.Max(),
        };
        return size > 0 ? ShareOfSize * size : 1;
    }
}
