namespace CMfgTwin.Solvers;

/// <summary>Measures every plan of a small problem, and so proves its front.</summary>
internal sealed class Enumeration
{
    private const int MostSteps = 64;

    private readonly Problem problem;
    private readonly Archive archive;
    private readonly Meter meter;
    private readonly Evaluator evaluator;
    private readonly Solution solution;
    private readonly ulong[] ancestors;
    private readonly List<int>[] turns;

    /// <summary>For each depth of the recursion, each step's ancestors by precedence and by turn.</summary>
    private readonly ulong[][] above;

    private Enumeration(Problem problem, Archive archive, Meter meter, ulong[] ancestors)
    {
        this.problem = problem;
        this.archive = archive;
        this.meter = meter;
        this.ancestors = ancestors;
        evaluator = new Evaluator(problem);
        solution = new Solution(problem);
        turns = [.. Enumerable.Range(0, problem.LaneCount).Select(_ => new List<int>())];
        above = [.. Enumerable.Range(0, problem.StepCount + 1).Select(_ => new ulong[problem.StepCount])];
    }

    /// <summary>Returns whether all plans were measured. It does not begin where there may be more than so many.</summary>
    public static bool TryAll(Problem problem, Archive archive, Meter meter, long mostPlans)
    {
        if (problem.StepCount > MostSteps)
            return false;
        var ancestors = new ulong[problem.StepCount];
        var users = new ulong[problem.LaneCount];
        var plans = Enumerable
            .Range(0, problem.Choices.Count)
            .Aggregate(1.0, (product, choice) => product * problem.Choices[choice].BranchCount);
        for (var step = 0; step < problem.StepCount; step++)
        {
            foreach (var predecessor in problem.Arcs.Before(step))
                ancestors[step] |= ancestors[predecessor] | 1UL << predecessor;
            var lanes = problem.LaneOf.AsSpan(problem.FirstOption[step], problem.OptionCountOf(step));
            var ways = 0.0;
            foreach (var lane in lanes)
                ways += 1 + ulong.PopCount(users[lane] & ~ancestors[step]);
            foreach (var lane in lanes)
                users[lane] |= 1UL << step;
            if ((plans *= ways) > mostPlans)
                return false;
        }

        if (problem.IsCoupled)
            return new CoupledEnumeration(problem).TryAll(archive, meter, mostPlans);
        return new Enumeration(problem, archive, meter, ancestors).Place(0);
    }

    private bool Place(int step)
    {
        if (step == problem.StepCount)
            return Measure();
        var (known, extended) = (above[step], above[step + 1]);
        var inherited = ancestors[step];
        foreach (var predecessor in problem.Arcs.Before(step))
            inherited |= known[predecessor];
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            solution.Options[step] = option;
            var queue = turns[problem.LaneOf[option]];
            // Going ahead of a step that it waits for, however indirectly, would deadlock.
            for (var turn = queue.Count; turn >= 0 && (turn == queue.Count || (inherited >> queue[turn] & 1) == 0); turn--)
            {
                extended[step] = inherited | (turn > 0 ? known[queue[turn - 1]] | 1UL << queue[turn - 1] : 0);
                for (var other = 0; other < step; other++)
                {
                    var follows = turn < queue.Count && (other == queue[turn] || (known[other] >> queue[turn] & 1) == 1);
                    extended[other] = known[other] | (follows ? extended[step] | 1UL << step : 0);
                }

                queue.Insert(turn, step);
                if (!Place(step + 1))
                    return false;
                queue.RemoveAt(turn);
            }
        }

        return true;
    }

    private bool Measure()
    {
        // A step has more ancestors than any of them has.
        Span<double> depth = stackalloc double[problem.StepCount];
        for (var step = 0; step < depth.Length; step++)
        {
            depth[step] = ulong.PopCount(above[^1][step]);
            solution.Sequence[step] = step;
        }
        Solution.SortBy(depth, solution.Sequence);
        return MeasureBranches(0);
    }

    private bool MeasureBranches(int choice)
    {
        if (choice < problem.Choices.Count)
        {
            for (
                solution.Branches[choice] = 0;
                solution.Branches[choice] < problem.Choices[choice].BranchCount;
                solution.Branches[choice]++
            )
            {
                if (!MeasureBranches(choice + 1))
                    return false;
            }

            return true;
        }

        archive.Offer(evaluator.Evaluate(solution), solution);
        meter.Spend(1);
        return meter.Spent % 256 != 0 || !meter.MustStop;
    }
}
