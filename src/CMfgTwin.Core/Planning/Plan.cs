namespace CMfgTwin.Core;

/// <summary>An option for each step and a sequence for each service, with the times and objectives that follow.</summary>
public sealed class Plan
{
    private Fitness? fitness;

    internal Plan(Problem problem, Solution solution, Fitness? fitness = null) => (Problem, Solution, this.fitness) = (problem, solution, fitness);

    /// <summary>At nominal times, by start.</summary>
    public IReadOnlyList<Operation> Operations => field ??= ListOperations();

    /// <summary>The ids of the optional orders that it turns down.</summary>
    public IReadOnlyList<string> Declined => field ??= Problem.Choices.Count > 0 && MeasureAt(Level.Nominal) is var scorer
        ? [.. Problem.Orders.Where((_, order) => scorer.Declines(order)).Select(order => order.Order.Id)]
        : [];

    /// <summary>The scenario's objectives, and whatever else has a limit.</summary>
    public IReadOnlyDictionary<Objective, ObjectiveValue> Objectives => field ??= MeasureObjectives();

    /// <summary>The limits that it misses.</summary>
    public IReadOnlyList<Breach> Breaches => field ??= ListBreaches();

    public bool IsFeasible => Fitness.Violation == 0;

    internal Problem Problem { get; }

    internal Solution Solution { get; }

    /// <summary>Its sequence, without the steps that its choices leave out.</summary>
    internal int[] StepsTaken => field ??= Problem.Choices.Count == 0 ? Solution.Sequence : [.. Solution.Sequence.Where(step => Problem.Choices.Takes(Solution, step))];

    internal Fitness Fitness => fitness ??= new Evaluator(Problem).Evaluate(Solution);

    /// <summary>Makes a plan of operations from anywhere. Their starts give each service's sequence; the times are worked out anew.</summary>
    /// <exception cref="InputException">The operations are not one whole plan for the problem, or their sequences deadlock.</exception>
    public static Plan From(Problem problem, IReadOnlyList<Operation> operations) =>
        From(problem, operations, finding => new InputError(finding.Operation is { } index ? $"operations[{index}]" : "operations", finding.Message));

    internal static Plan From(Problem problem, IReadOnlyList<Operation> operations, Func<Finding, InputError> locate)
    {
        if (PlanChecker.CheckAssignment(problem.Scenario, operations) is { Count: > 0 } findings) throw new InputException(findings.Select(locate));
        return PlanImport.From(problem, operations) ?? throw new InputException(
            [locate(new Finding("precedence", "the services would wait for each other for ever. Give each step a start after the starts of the steps that it follows."))]);
    }

    internal Scorer MeasureAt(Level level)
    {
        var scorer = new Scorer(Problem, Problem.At(level));
        scorer.Measure(Solution.OptionsInForce(), TimeAt(level).End);
        return scorer;
    }

    private Timetable TimeAt(Level level)
    {
        var timetable = new Timetable(Problem, Problem.At(level));
        timetable.Compute(Solution.OptionsInForce(), Solution.Sequence);
        return timetable;
    }

    private Operation[] ListOperations()
    {
        var times = TimeAt(Level.Nominal);
        return
        [
            .. StepsTaken.OrderBy(step => times.Start[step]).Select(step =>
                Operation.Of(Problem.Model, Problem.Steps[step], Problem.RecipeOptionOf[Solution.Options[step]], times.Start[step], times.End[step])),
        ];
    }

    private Dictionary<Objective, ObjectiveValue> MeasureObjectives()
    {
        Scorer[] scorers = [MeasureAt(Level.Low), MeasureAt(Level.Nominal), MeasureAt(Level.High)];
        return Problem.Scenario.ReportedObjectives.ToDictionary(objective => objective, objective =>
        {
            // Longer times can even out the loads, so the low estimates need not give the lowest value.
            var values = scorers.Select(scorer => Rounding.Tidy(scorer.ValueOf(objective))).ToArray();
            return new ObjectiveValue(values.Min(), values[1], values.Max());
        });
    }

    private Breach[] ListBreaches()
    {
        if (IsFeasible) return [];
        var (scorer, bounds) = (MeasureAt(Problem.Scenario.LimitsAt), new Bounds(Problem, Problem.Scenario.LimitsAt));
        return
        [
            .. Problem.Limits.Where(limit => limit.Excess(scorer.ValueOf(limit)) > 0).Select(limit =>
                new Breach(limit.KeyIn(Problem), limit.Objective, limit.Bound, Rounding.Tidy(scorer.ValueOf(limit)))
                {
                    BestPossible = bounds.Best(limit) is var best && limit.Excess(best) > 0 ? Rounding.Tidy(best) : null,
                }),
        ];
    }
}

/// <summary>An objective with every estimate at its low, its nominal and its high value.</summary>
public readonly record struct ObjectiveValue(double Low, double Nominal, double High);

/// <summary>A limit that a plan misses, named by its key in the scenario.</summary>
public sealed record Breach(string Key, Objective Objective, double Limit, double Value)
{
    public double By => Math.Round(Math.Abs(Value - Limit), 9);

    /// <summary>A value that no plan can beat, where that alone proves that the limit cannot be met.</summary>
    public double? BestPossible { get; init; }
}
