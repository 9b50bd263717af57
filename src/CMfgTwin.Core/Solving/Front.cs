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

    /// <summary>For each objective that has one, a nominal value that no plan within the limits can beat.</summary>
    public IReadOnlyDictionary<Objective, double> Bounds => field ??= ListBounds();

    /// <summary>Whether it is proved that no plan meets the limits, rather than that none was found.</summary>
    public bool IsProvedInfeasible =>
        !Plans[0].IsFeasible
        && (IsExact || LimitsRuledOut || new Bounds(Plans[0].Problem, Plans[0].Problem.Scenario.LimitsAt).RuleOutALimit());

    /// <summary>What the solver has proved beyond the plain bounds.</summary>
    internal Dictionary<Objective, double> Proved { get; } = [];

    internal bool LimitsRuledOut { get; set; }

    /// <summary>For a solver of your own: the front of the plans that it has made for one problem. Each counts as an evaluation.</summary>
    /// <exception cref="ArgumentException">There is no plan, or they are for different problems.</exception>
    public static Front Of(IEnumerable<Plan> plans) => Sift(plans, null);

    /// <summary>The same for a solver that has measured more plans than it passes on.</summary>
    /// <exception cref="ArgumentException">There is no plan, or they are for different problems.</exception>
    public static Front Of(IEnumerable<Plan> plans, long evaluations) => Sift(plans, evaluations);

    /// <summary>How far the front's best value of an objective is from its bound, as a share of that value.</summary>
    public double? GapOf(Objective objective) =>
        Bounds.TryGetValue(objective, out var bound) && BestOf(objective) is var best
            ? Rounding.Tidy(best == bound ? 0 : Math.Abs(best - bound) / Math.Max(best, bound))
            : null;

    private static Front Sift(IEnumerable<Plan> plans, long? evaluations)
    {
        ArgumentNullException.ThrowIfNull(plans);
        var (kept, count) = (new List<Plan>(), 0L);
        foreach (var plan in plans)
        {
            count++;
            if (kept.Exists(other => other.IsAsGoodAs(plan)))
                continue;
            kept.RemoveAll(plan.IsAsGoodAs);
            kept.Add(plan);
        }

        return count > 0
            ? new Front(kept) { Evaluations = evaluations ?? count }
            : throw new ArgumentException("A front needs a plan.", nameof(plans));
    }

    private double BestOf(Objective objective) =>
        objective.Sign() * Plans.Min(plan => objective.Sign() * Rounding.Tidy(plan.Nominal.ValueOf(objective)));

    private Dictionary<Objective, double> ListBounds()
    {
        var problem = Plans[0].Problem;
        var bounds = new Bounds(Plans[0].Problem, Level.Nominal);
        double Tightest(Objective objective) =>
            objective.Sign()
            * Math.Max(
                objective.Sign() * bounds.Best(objective),
                objective.Sign() * Proved.GetValueOrDefault(objective, bounds.Best(objective))
            );
        return problem
            .Objectives.Where(objective =>
                Plans[0].IsFeasible && (IsExact || objective is not (Objective.LoadBalance or Objective.Changes))
            )
            .ToDictionary(objective => objective, objective => IsExact ? BestOf(objective) : Rounding.Tidy(Tightest(objective)));
    }
}
