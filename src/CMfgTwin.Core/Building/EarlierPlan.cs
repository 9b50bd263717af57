namespace CMfgTwin.Core;

/// <summary>The operations of an earlier plan, matched with the steps that are open now. Nothing in them is refused.</summary>
internal sealed class EarlierPlan
{
    /// <summary>In ticks. Sheets round their dates to the minute.</summary>
    private readonly double tolerance;
    private readonly Operation?[] operationOf;
    private readonly int[] rowOf;
    private readonly int[][] optionsOf;

    /// <param name="problem">Today's.</param>
    /// <param name="operations">On today's clock.</param>
    /// <param name="declined">The orders that the earlier plan turned down, as far as that is known.</param>
    public EarlierPlan(Problem problem, IReadOnlyList<Operation> operations, IEnumerable<string> declined)
    {
        Problem = problem;
        Declined = declined.ToHashSet();
        ByOrder = operations.ToLookup(operation => operation.Order);
        tolerance = Ticks.From(60 / problem.Scenario.Units.Seconds);
        operationOf = new Operation?[problem.StepCount];
        var numbers = PlanImport.NumberSteps(problem);
        rowOf = new int[problem.StepCount];
        foreach (var (row, pass) in WithPasses(operations))
        {
            if (numbers.Remove((operations[row].Order, operations[row].Step, pass), out var step))
                (operationOf[step], rowOf[step]) = (operations[row], row);
        }

        optionsOf = [.. operationOf.Select((operation, step) => operation is null ? [] : OptionsLike(step, operation))];
    }

    public Problem Problem { get; }

    public ILookup<string, Operation> ByOrder { get; }

    public HashSet<string> Declined { get; }

    /// <summary>Null for a step that is new to the plan.</summary>
    public Operation? OperationOf(int step) => operationOf[step];

    /// <summary>The position of its operation in the list. In a pool, that decides among steps with one start.</summary>
    public int RowOf(int step) => rowOf[step];

    /// <summary>The options that would leave a step where it was. Several where the plan does not tell them apart.</summary>
    public int[] OptionsOf(int step) => optionsOf[step];

    /// <summary>Whether a step has no place to keep: it is new, or its service is no longer to be had.</summary>
    public bool IsLoose(int step) => optionsOf[step].Length == 0;

    /// <summary>In ticks, of a step that the plan has.</summary>
    public double StartOf(int step) => Ticks.From(operationOf[step]?.Start ?? 0);

    /// <summary>In ticks. Where the plan does not say, it follows from today's times. Null if neither tells.</summary>
    public double? EndOf(int step)
    {
        if (operationOf[step]?.End is { } end)
            return Ticks.From(end);
        return IsLoose(step) || StartOf(step) < 0 ? null : EndUnder(step, optionsOf[step][0]);
    }

    /// <summary>In the scenario's unit, when an order's last step was to end.</summary>
    public double? LastEndOf(string order) => ByOrder[order].Max(operation => operation.End ?? ReckonedEndOf(operation));

    /// <summary>Steps share a batch if they share this. Null for a step that was in none.</summary>
    public (string Service, int? Unit, int? Number, double Start)? BatchOf(int step) =>
        operationOf[step] is { } operation && !IsLoose(step) && Problem.IsOnBatchService(optionsOf[step][0])
            ? (operation.Service, operation.Unit, operation.Batch, operation.Start)
            : null;

    /// <summary>An operation that states no pass has the first one that no other has, in the order of their starts.</summary>
    private static IEnumerable<(int Row, int Pass)> WithPasses(IReadOnlyList<Operation> operations)
    {
        var byStart = operations.Index().OrderBy(one => one.Item.Start);
        foreach (var visits in byStart.GroupBy(one => (one.Item.Order, one.Item.Step)))
        {
            var next = 1;
            foreach (var (row, operation) in visits)
            {
                while (operation.Pass is null && visits.Any(other => other.Item.Pass == next))
                    next++;
                yield return (row, operation.Pass ?? next++);
            }
        }
    }

    /// <summary>Of the options on its service, those that are most like it.</summary>
    private int[] OptionsLike(int step, Operation operation)
    {
        var network = Problem.Model.Network;
        if (!network.ServiceNumbers.TryGetValue(operation.Service, out var service))
            return [];
        var options = Problem.OptionsOf(step).Where(option => Problem.TermsOf(step, option).Service == service).ToArray();
        void Prefer(Predicate<int> fits)
        {
            if (options.Length > 1 && Array.Exists(options, fits))
                options = Array.FindAll(options, fits);
        }

        Prefer(option => !Problem.Joins(option));
        Prefer(option => Problem.LaneOf[option] - network.FirstLane[service] + 1 == operation.Unit);
        Prefer(option => Problem.TermsOf(step, option).Position == operation.Option);
        Prefer(option => PlanImport.HasHelpersOf(operation, Problem, option));
        Prefer(option => TakesAsLong(step, option, operation));
        return options;
    }

    private bool TakesAsLong(int step, int option, Operation operation) =>
        operation is { Start: >= 0, End: { } end } && Math.Abs(EndUnder(step, option) - Ticks.From(end)) <= tolerance;

    private double? ReckonedEndOf(Operation operation)
    {
        var step = Array.FindIndex(operationOf, other => ReferenceEquals(other, operation));
        return step >= 0 && EndOf(step) is { } end ? Ticks.ToUnits(end) : null;
    }

    private double EndUnder(int step, int option) =>
        Problem.LaneFor(option).EndOf(StartOf(step), Problem.Splits[step], Problem.Nominal.Duration[option]);
}
