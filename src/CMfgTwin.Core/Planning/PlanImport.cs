namespace CMfgTwin.Core;

/// <summary>Makes a plan of operations from anywhere. Their starts give each service's sequence, and nothing else.</summary>
internal static class PlanImport
{
    /// <summary>The work must be one whole plan, as the checker has matched it with steps, options and units.</summary>
    /// <returns>Null if the sequences deadlock.</returns>
    public static Plan? From(Problem problem, IEnumerable<CheckedWork> listed)
    {
        var numbers = problem.Steps.Index().ToDictionary(entry => (entry.Item.Order.Order.Id, entry.Item.Step.Id, entry.Item.Step.Pass ?? 1), entry => entry.Index);
        var (solution, network) = (new Solution(problem), problem.Model.Network);
        problem.FirstOption.AsSpan(..^1).CopyTo(solution.Options);
        for (var choice = 0; choice < solution.Branches.Length; choice++) solution.Branches[choice] = problem.Choices[choice].Fork == Problem.None ? Choices.Decline : 0;

        var (turns, listedAt) = (new (double Start, bool TakesTime)[problem.StepCount], new int[problem.StepCount]);
        foreach (var work in listed)
        {
            var step = numbers[(work.Order.Id, work.Step.Id, work.Pass)];
            solution.Options[step] = Enumerable.Range(problem.FirstOption[step], problem.OptionCountOf(step)).Where(option => problem.TermsOf(step, option).Position == work.Position)
                .MinBy(option => Math.Abs(problem.LaneOf[option] - network.FirstLane[problem.TermsOf(step, option).Service] + 1 - work.Unit));
            (turns[step], listedAt[step]) = ((work.Start, work.End > work.Start), work.Index);
            for (var branch = problem.Choices.BranchOf(step); branch != Branch.Always; branch = problem.Choices[branch.Choice].Within) solution.Branches[branch.Choice] = branch.Number;
        }

        if (!Sequence(problem, solution, turns, listedAt)) return null;
        return new Plan(problem, solution, network.HasPools ? new Evaluator(problem).Settle(solution) : null);
    }

    /// <summary>Steps that share a turn on a service go as listed, or as their predecessors allow.</summary>
    private static bool Sequence(Problem problem, Solution solution, (double, bool)[] turns, int[] listedAt)
    {
        var options = solution.OptionsInForce();
        var queues = Enumerable.Range(0, problem.StepCount)
            .GroupBy(step => problem.LaneOf[options[step]])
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
            var queue = queues[problem.LaneOf[options[step]]];
            queue.Peek().Remove(step);
            if (queue.Peek().Count > 0) continue;
            queue.Dequeue();
            if (queue.TryPeek(out var next)) next.ForEach(Release);
        }

        return placed == problem.StepCount;
    }
}
