namespace CMfgTwin.Core;

/// <summary>Finds the sequence and the batches of a listed plan, in a coupled shop. The solution must have its options.</summary>
internal sealed class CoupledImport(
    Problem problem,
    Solution solution,
    List<ListedStep> listed,
    IReadOnlyList<Operation> operations
)
{
    /// <summary>Files round their times.</summary>
    private const double Tolerance = 1e-6;

    private readonly Dictionary<int, Operation> operationOf = listed.ToDictionary(one => one.Step, one => operations[one.Index]);

    /// <summary>
    /// Follows the turns that the operations state.
    /// Returns false if they state none, or their starts now say otherwise.
    /// </summary>
    public bool TryStatedTurns()
    {
        if (operationOf.Values.Any(operation => operation.Turn is null))
            return false;
        int TurnOf(int step) => operationOf.GetValueOrDefault(step)?.Turn ?? 0;
        int[] wanted = [.. Enumerable.Range(0, problem.StepCount).OrderBy(TurnOf)];
        problem.Arcs.Arrange(wanted, solution.Sequence, new int[problem.StepCount]);
        FormBatches();
        var times = new Timetable(problem, problem.Nominal);
        times.Compute(solution.OptionsInForce(), solution.Sequence);
        var keepsStarts = operationOf.All(one => Math.Abs(Ticks.ToUnits(times.Start[one.Key]) - one.Value.Start) < Tolerance);
        return keepsStarts || TurnsFitStarts();
    }

    /// <summary>Every service, helping or not, takes its operations by their starts.</summary>
    public bool TryStarts()
    {
        // The members of a batch go one after the other, also where a second unit starts a batch at the same instant.
        var together = listed.OrderBy(entry => entry.Index).GroupBy(entry => BatchOf(entry.Step)).SelectMany(batch => batch);
        if (!new ListedSequence(problem, solution, [.. together.Select((entry, rank) => entry with { Index = rank })]).TryFill())
            return false;
        FormBatches();
        return true;
    }

    /// <summary>
    /// Whether each service's own operations, and those that it helps to their ends, start in the order of their turns.
    /// That holds for a plan which is only timed with other estimates. Units of a pool may overtake each other.
    /// </summary>
    private bool TurnsFitStarts()
    {
        var lastStart = new Dictionary<(string Service, int? Unit), double>();
        foreach (var step in solution.Sequence.Where(operationOf.ContainsKey))
        {
            var operation = operationOf[step];
            var units = operation.With.Select(held => (held.Service, held.Unit)).Append((operation.Service, operation.Unit));
            foreach (var unit in units.Where(unit => problem.Model.Network.LaneOf(NumberOf(unit.Service)).UnitCount == 1))
            {
                if (operation.Start < lastStart.GetValueOrDefault((unit.Service, unit.Unit ?? 1)))
                    return false;
                lastStart[(unit.Service, unit.Unit ?? 1)] = operation.Start;
            }
        }

        return true;
    }

    private int NumberOf(string service) => problem.Model.Network.ServiceNumbers[service];

    /// <summary>Operations are a batch if they share their unit, their start and, where they state one, its number.</summary>
    private (int Lane, int? Number, int? Unit, double Start, int Step) BatchOf(int step)
    {
        var (operation, option) = (operationOf[step], solution.Options[step]);
        if (!problem.IsOnBatchService(option))
            return (Problem.None, null, null, 0, step);
        return (problem.LaneOf[option], operation.Batch, operation.Unit, operation.Start, Problem.None);
    }

    private void FormBatches()
    {
        var lastIn = new Dictionary<int, int>();
        foreach (var step in solution.Sequence.Where(operationOf.ContainsKey))
        {
            var lane = problem.LaneOf[solution.Options[step]];
            var joins = lastIn.TryGetValue(lane, out var last) && BatchOf(last) == BatchOf(step);
            solution.Options[step] = problem.Joining(step, solution.Options[step], joins);
            lastIn[lane] = step;
        }
    }
}
