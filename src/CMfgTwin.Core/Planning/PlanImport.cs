namespace CMfgTwin.Core;

/// <summary>Makes a plan of operations from anywhere. Their starts give each service's sequence, and nothing else.</summary>
internal static class PlanImport
{
    /// <summary>Each step must stand once, on a service that can do it; the plan checker says where that is not so.</summary>
    /// <returns>Null if the sequences deadlock.</returns>
    public static Plan? From(Problem problem, IReadOnlyList<Operation> operations)
    {
        var numbers = problem.Steps.Index().ToDictionary(entry => (entry.Item.Order.Order.Id, entry.Item.Step.Id), entry => entry.Index);
        var solution = new Solution(problem);
        problem.FirstOption.AsSpan(..^1).CopyTo(solution.Options);
        var (turns, listedAt) = (new (double Start, bool TakesTime)[problem.StepCount], new int[problem.StepCount]);
        foreach (var (index, operation) in operations.Index())
        {
            var step = numbers[(operation.Order, operation.Step)];
            var option = solution.Options[step] = OptionOf(problem, step, operation);
            var takesTime = operation.End is { } end ? end > operation.Start : problem.Nominal.Duration[option] > 0;
            (turns[step], listedAt[step]) = ((operation.Start, takesTime), index);
        }

        var taken = operations.Select(operation => operation.Order).ToHashSet();
        for (var choice = 0; choice < solution.Branches.Length; choice++)
            solution.Branches[choice] = taken.Contains(problem.Orders[problem.Choices[choice].Order].Order.Id) ? Choices.Accept : Choices.Decline;
        return Sequence(problem, solution, turns, listedAt) ? new Plan(problem, solution) : null;
    }

    private static int OptionOf(Problem problem, int step, Operation operation)
    {
        if (operation.Option is { } stated) return problem.FirstOption[step] + stated;
        var service = problem.Model.Network.ServiceNumbers[operation.Service];
        return Enumerable.Range(problem.FirstOption[step], problem.OptionCountOf(step))
            .Where(option => problem.ServiceOf[option] == service)
            .MinBy(option => Math.Abs(problem.Nominal.Duration[option] - Ticks.From(operation.End - operation.Start ?? 0)));
    }

    /// <summary>Steps that share a turn on a service go as listed, or as their predecessors allow.</summary>
    private static bool Sequence(Problem problem, Solution solution, (double, bool)[] turns, int[] listedAt)
    {
        var options = solution.OptionsInForce();
        var queues = Enumerable.Range(0, problem.StepCount)
            .GroupBy(step => problem.ServiceOf[options[step]])
            .ToDictionary(service => service.Key, service => new Queue<List<int>>(service.GroupBy(step => turns[step]).OrderBy(turn => turn.Key).Select(turn => turn.ToList())));
        var waitingFor = Enumerable.Range(0, problem.StepCount).Select(step => problem.Arcs.Before(step).Length + 1).ToArray();
        var ready = new PriorityQueue<int, int>();
        void Release(int step)
        {
            if (--waitingFor[step] == 0) ready.Enqueue(step, listedAt[step]);
        }

        foreach (var queue in queues.Values) queue.Peek().ForEach(Release);
        var placed = 0;
        while (ready.TryDequeue(out var step, out _))
        {
            solution.Sequence[placed++] = step;
            foreach (var successor in problem.Arcs.After(step)) Release(successor);
            var queue = queues[problem.ServiceOf[options[step]]];
            queue.Peek().Remove(step);
            if (queue.Peek().Count > 0) continue;
            queue.Dequeue();
            if (queue.TryPeek(out var next)) next.ForEach(Release);
        }

        return placed == problem.StepCount;
    }
}
