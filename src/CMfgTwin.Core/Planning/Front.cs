namespace CMfgTwin.Core;

/// <summary>The plans that no other plan found dominates. If none met the limits, those that came closest.</summary>
public sealed class Front
{
    internal Front(IEnumerable<Plan> plans) => Plans = [.. plans.OrderBy(plan => plan.Fitness, Fitness.ByObjectives)];

    /// <summary>At least one, from the best to the worst in the first objective.</summary>
    public IReadOnlyList<Plan> Plans { get; }

    /// <summary>How many plans the solver measured.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>Whether it is proved that there is no better plan, and no other trade-off.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>Whether it is proved that no plan meets the limits, rather than that none was found.</summary>
    public bool IsProvedInfeasible => !Plans[0].IsFeasible && (IsExact || new Bounds(Plans[0].Problem, Plans[0].Problem.Scenario.LimitsAt).RuleOutALimit());
}
