namespace CMfgTwin.Core;

/// <summary>An option for each step and a sequence for each service, with the times and objectives that follow.</summary>
public sealed class Plan
{
    private Fitness? fitness;
    private Timetable? times;
    private Scorer? nominal;

    internal Plan(Problem problem, Solution solution, Fitness? fitness = null)
    {
        Problem = problem;
        Solution = solution;
        this.fitness = fitness;
        problem.PutFrozenFirst(solution.Sequence);
    }

    /// <summary>At nominal times, by start.</summary>
    public IReadOnlyList<Operation> Operations => field ??= Array.AsReadOnly(Listing.Operations());

    /// <summary>Each under the step that it is for.</summary>
    public IReadOnlyList<Operation> Setups => field ??= [.. Listing.Setups().OrderBy(setup => setup.Start)];

    /// <summary>Where its steps get their materials from, order by order, and when it expects them.</summary>
    public IReadOnlyList<Supply> Supplies => field ??= Array.AsReadOnly(SupplyList.Of(this));

    /// <summary>The ids of the optional orders that it turns down.</summary>
    public IReadOnlyList<string> Declined =>
        field ??= [
            .. Problem.Orders.Where((order, number) => Declines(number) && !order.Order.IsMade).Select(order => order.Order.Id),
        ];

    /// <summary>The scenario's objectives, and whatever else has a limit. <see cref="ValueOf"/> gives the others.</summary>
    public IReadOnlyDictionary<Objective, ObjectiveValue> Objectives => field ??= MeasureObjectives().AsReadOnly();

    /// <summary>The limits that it misses.</summary>
    public IReadOnlyList<Breach> Breaches => field ??= Array.AsReadOnly(ListBreaches());

    /// <summary>Whether it meets every limit, deadline, budget, pinned start and longest wait.</summary>
    public bool IsFeasible => Fitness.Violation == 0;

    /// <summary>The sum of the shares by which it misses those; 0 for a feasible plan.</summary>
    public double Violation => Fitness.Violation;

    /// <summary>The sum of the times by which urgent orders are late.</summary>
    public double UrgentLateness => Ticks.ToUnits(Fitness.UrgentLateness);

    internal Problem Problem { get; }

    internal Solution Solution { get; }

    /// <summary>
    /// Its sequence, without the steps that its choices leave out. A first plan's is in the order of its operations,
    /// so that it has the same futures when it is read from a file; unless the file holds the sequence itself.
    /// </summary>
    internal int[] StepsTaken =>
        field ??= Problem.IsReplan || KeepsSequence
            ? Problem.Choices.Count == 0
                ? Solution.Sequence
                : [.. Taken]
            : [.. ByStart];

    /// <summary>
    /// Whether its operations state their turns, since their starts do not give its sequence.
    /// The same steps in the order of their starts may be put off differently, in a pool or where a longest wait is given up.
    /// </summary>
    internal bool KeepsSequence => Problem.KeepsSequence || (MayBeTimedOtherwiseByStart && !Taken.SequenceEqual(ByStart));

    /// <summary>Whether it is the plan in force, made whole, and no new one.</summary>
    internal bool IsKept { get; init; }

    private bool MayBeTimedOtherwiseByStart =>
        !Problem.IsReplan && Problem.IsCoupled && (Problem.Model.Network.HasPools || BreachesOfWaits().Any());

    private IEnumerable<int> Taken => Solution.Sequence.Where(step => Problem.Choices.Takes(Solution, step));

    private PlanListing Listing => field ??= new PlanListing(this);

    internal IEnumerable<int> ByStart => Taken.OrderBy(step => Timetable.TurnOf(Times.Start[step], Times.End[step]));

    internal Timetable Times => times ??= TimeAt(Level.Nominal);

    internal Scorer Nominal => nominal ??= Measure(Level.Nominal, Times);

    /// <summary>Per order, in ticks. It costs less than all of <see cref="Nominal"/>.</summary>
    internal double[] Completion => field ??= FindCompletions();

    internal Fitness Fitness => fitness ??= Evaluate();

    /// <summary>Makes a plan of operations from anywhere. Their starts give each service's sequence; the times are worked out anew.</summary>
    /// <exception cref="InputException">The operations are not one whole plan for the problem, or their sequences deadlock.</exception>
    public static Plan From(Problem problem, IReadOnlyList<Operation> operations)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(operations);
        return PlanImport.From(problem, operations, finding => new InputError(
            finding.OperationIndex is { } index ? $"operations[{index}]" : "operations",
            finding.Message
        ));
    }

    /// <summary>The nominal value of any objective, whether the scenario lists it or not.</summary>
    public double ValueOf(Objective objective) =>
        Problem.Objectives.IndexOf(objective) is >= 0 and var axis && Problem.Risk is null
            ? Rounding.Tidy(objective.Sign() * Fitness.Values[axis])
            : Rounding.Tidy(Nominal.ValueOf(objective));

    /// <summary>
    /// Whether it makes another plan needless. Fewer forbidden set-ups count first, then less urgent lateness,
    /// and then less excess over the limits.
    /// Where those are equal it must be no worse in any objective, and where all of these are equal too, move no more steps.
    /// </summary>
    /// <exception cref="ArgumentException">The other plan is for another problem.</exception>
    public bool IsAsGoodAs(Plan other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return other.Problem.State == Problem.State && other.Problem.Now == Problem.Now
            ? Fitness.Outdoes(other.Fitness, Problem.Objectives.Length)
            : throw new ArgumentException("The plans are for different problems.", nameof(other));
    }

    /// <summary>The same options and sequences in a scenario with other times or disruptions.</summary>
    /// <exception cref="InputException">That is not valid, or has other orders, steps or services.</exception>
    public Plan For(Scenario scenario) =>
        ReferenceEquals(scenario, Problem.Scenario) || ReferenceEquals(scenario, Problem.Model.Stated)
            ? this
            : For(Problem.From(scenario));

    internal Plan For(Problem other) => From(other, Operations);

    /// <summary>By id, in the scenario's unit: when each order is complete, or is planned to be.</summary>
    internal Dictionary<string, double?> Completions()
    {
        var completions = Problem
            .State.Orders.Where(order => order.IsComplete)
            .ToDictionary(order => order.Order.Id, order => (double?)Ticks.ToUnits(order.LastDelivery));
        foreach (
            var (number, order) in Problem
                .Orders.Index()
                .Where(entry => !entry.Item.IsAbandoned && !Nominal.Declines(entry.Index))
        )
        {
            completions[order.Order.Id] = Ticks.ToUnits(Nominal.Completion[number]);
        }

        return completions;
    }

    internal Scorer MeasureAt(Level level) => level == Level.Nominal ? Nominal : Measure(level, TimeAt(level));

    internal bool Declines(int order) => Problem.Choices.Count > 0 && Nominal.Declines(order);

    /// <summary>A number above 0 that the members of a batch share; 0 for a step on a service without batches.</summary>
    internal int BatchOf(int step) => Times.LeaderOf(step) + 1;

    private Fitness Evaluate()
    {
        var evaluator = new Evaluator(Problem);
        var measured = evaluator.EvaluateAsItStands(Solution);
        times ??= evaluator.Timetable;
        if (evaluator.Scorer.MeasuresAll)
            nominal ??= evaluator.Scorer;
        return measured;
    }

    private double[] FindCompletions()
    {
        var completions = new double[Problem.Orders.Length];
        Problem.Nominal.FindCompletions(Solution.OptionsInForce(), Times.End, completions);
        return completions;
    }

    private Scorer Measure(Level level, Timetable timetable)
    {
        var scorer = new Scorer(Problem, Problem.At(level), measuresAll: true);
        scorer.Measure(Solution.OptionsInForce(), Solution.Sequence, timetable.End, timetable);
        return scorer;
    }

    private Timetable TimeAt(Level level)
    {
        var timetable = new Timetable(Problem, Problem.At(level));
        timetable.Compute(Solution.OptionsInForce(), Solution.Sequence);
        return timetable;
    }

    private Dictionary<Objective, ObjectiveValue> MeasureObjectives()
    {
        Scorer[] scorers = [MeasureAt(Level.Low), MeasureAt(Level.Nominal), MeasureAt(Level.High)];
        return Problem.Scenario.ReportedObjectives.ToDictionary(
            objective => objective,
            objective =>
            {
                // Longer times can even out the loads, so the low estimates need not give the lowest value.
                var values = scorers.Select(scorer => Rounding.Tidy(scorer.ValueOf(objective))).ToArray();
                return new ObjectiveValue(values.Min(), values[1], values.Max());
            }
        );
    }

    private Breach[] ListBreaches()
    {
        if (IsFeasible)
            return [];
        var scorer = MeasureAt(Problem.Scenario.LimitsAt);
        var bounds = new Bounds(Problem, Problem.Scenario.LimitsAt);
        var missed = Problem
            .Limits.Where(limit => limit.Excess(scorer.ValueOf(limit)) > 0)
            .Select(limit => BreachOf(limit, scorer.ValueOf(limit), bounds.Best(limit)));
        var pins = Problem.Pinned.Intersect(StepsTaken).Select(BreachOfPin).OfType<Breach>();
        return [.. missed, .. pins, .. OutlastedHours.BreachesOf(this), .. BreachesOfBans(), .. BreachesOfWaits()];
    }

    private IEnumerable<Breach> BreachesOfWaits() =>
        from exceeded in LongestWaits.Exceeded(Problem, Problem.Nominal, Solution.OptionsInForce(), (Times.Start, Times.End))
        let maker = exceeded.Wait.Maker
        select new Breach(
            $"orders[{maker.Order.Order.Id}].steps[{maker.Step.Id}].max_wait",
            Objective.Makespan,
            Ticks.ToUnits(exceeded.Wait.MaxWait),
            Ticks.ToUnits(exceeded.Length)
        );

    /// <summary>One for each forbidden set-up, named by the entry that forbids it.</summary>
    private IEnumerable<Breach> BreachesOfBans()
    {
        string KeyOf((int Step, int Service, Setup Ban) change)
        {
            var service = Problem.Model.Network.Services[change.Service];
            var position = service.Setups.Index().First(entry => ReferenceEquals(entry.Item, change.Ban)).Index;
            return FormattableString.Invariant($"services[{service.Id}].setups[{position}].forbidden");
        }

        return Nominal.Forbidden.ToArray().Select(change => new Breach(KeyOf(change), Objective.Changes, Limit: 0, Value: 1));
    }

    private Breach BreachOf(Limit limit, double value, double best) =>
        new(limit.KeyIn(Problem), limit.Objective, limit.Bound, Rounding.Tidy(value))
        {
            BestPossible = limit.Excess(best) > 0 ? Rounding.Tidy(best) : null,
        };

    private Breach? BreachOfPin(int step)
    {
        if (Problem.Steps[step].Step.Pin is not { } pin || Times.Start[step] <= pin.Start)
            return null;
        var earliest = new Bounds(Problem, Level.Nominal).EarliestStart(step);
        return new Breach(
            FormattableString.Invariant($"pins[{pin.Position}].start"),
            Objective.Makespan,
            Ticks.ToUnits(pin.Start),
            Ticks.ToUnits(Times.Start[step])
        )
        {
            BestPossible = earliest > pin.Start ? Ticks.ToUnits(earliest) : null,
        };
    }
}
