namespace CMfgTwin.Solvers;

/// <summary>
/// Goes through every plan of a small coupled shop: each choice of options and branches, in each sequence that matters.
/// Two neighbours in a sequence can swap without effect, unless they share an arc or a lane, or one of them joins a batch.
/// Sleep sets give one sequence of all those that differ only by such swaps.
/// </summary>
internal sealed class CoupledEnumeration(Problem problem)
{
    /// <summary>
    /// Some beginnings of a sequence lead nowhere.
    /// Counting gives up after so many for each plan that it may find.
    /// </summary>
    private const int BeginningsPerPlan = 16;

    /// <summary>A sequence that cannot keep its longest waits is timed many times before that shows.</summary>
    private const int WorkWithLongestWaits = 8;

    private readonly Solution solution = new(problem);
    private readonly int[] optionsInForce = new int[problem.StepCount];

    /// <summary>Per step, a bit for each other step.</summary>
    private readonly ulong[] predecessors = new ulong[problem.StepCount];
    private readonly ulong[] swapsWith = new ulong[problem.StepCount];
    private Func<bool> onPlan = () => true;
    private long beginningsLeft;

    /// <summary>Returns whether all plans were measured. It does not begin where there are more than so many.</summary>
    public bool TryAll(Archive archive, Meter meter, long mostPlans)
    {
        for (var step = 0; step < problem.StepCount; step++)
        {
            foreach (var predecessor in problem.Arcs.Before(step))
                predecessors[step] |= 1UL << predecessor;
        }

        var plansLeft = problem.Traits.HasFlag(Traits.LongestWaits) ? Math.Max(1, mostPlans / WorkWithLongestWaits) : mostPlans;
        beginningsLeft = BeginningsPerPlan * plansLeft + problem.StepCount;
        onPlan = () => --plansLeft >= 0;
        if (!PickBranch(0))
            return false;

        // Evaluating may rearrange a sequence, so it gets a copy.
        var (evaluator, copy) = (new Evaluator(problem), new Solution(problem));
        beginningsLeft = long.MaxValue;
        onPlan = () =>
        {
            copy.CopyFrom(solution);
            archive.Offer(evaluator.Evaluate(copy), copy);
            meter.Spend(1);
            return meter.Spent % 256 != 0 || !meter.MustStop;
        };
        return PickBranch(0);
    }

    private bool PickBranch(int choice)
    {
        if (choice == problem.Choices.Count)
            return PickOption(0);
        for (var branch = 0; branch < problem.Choices[choice].BranchCount; branch++)
        {
            solution.Branches[choice] = branch;
            if (!PickBranch(choice + 1))
                return false;
        }

        return true;
    }

    private bool PickOption(int step)
    {
        if (step == problem.StepCount)
            return PickSequence();
        var count = problem.Choices.Takes(solution, step) ? problem.OptionCountOf(step) : 1;
        for (var pick = 0; pick < count; pick++)
        {
            solution.Options[step] = problem.FirstOption[step] + pick;
            if (!PickOption(step + 1))
                return false;
        }

        return true;
    }

    private bool PickSequence()
    {
        var options = solution.OptionsInForce(optionsInForce);
        Array.Clear(swapsWith);
        for (var step = 0; step < options.Length; step++)
        {
            for (var other = 0; other < step; other++)
            {
                if ((predecessors[step] >> other & 1) == 1 || TakeTurns(options[step], options[other]))
                    continue;
                swapsWith[step] |= 1UL << other;
                swapsWith[other] |= 1UL << step;
            }
        }

        problem.Frozen.CopyTo(solution.Sequence, 0);
        return Extend(problem.Frozen.Length, problem.Frozen.Aggregate(0UL, (bits, step) => bits | 1UL << step), asleep: 0);
    }

    /// <summary>Any step may close a batch, by waiting for a member or by needing one of its helpers.</summary>
    private bool TakeTurns(int option, int other) =>
        !problem.IsSkip(option)
        && !problem.IsSkip(other)
        && (problem.Joins(option) || problem.Joins(other) || problem.ShareLane(option, other));

    /// <param name="position">The next to be filled.</param>
    /// <param name="placed">The steps before it.</param>
    /// <param name="asleep">Steps that have been tried earlier, and could swap with all that has come since.</param>
    private bool Extend(int position, ulong placed, ulong asleep)
    {
        if (position == problem.StepCount)
            return onPlan();
        if (--beginningsLeft < 0)
            return false;
        for (var step = 0; step < problem.StepCount; step++)
        {
            var bit = 1UL << step;
            if (((placed | asleep) & bit) != 0 || (predecessors[step] & ~placed) != 0)
                continue;
            solution.Sequence[position] = step;
            if (!Extend(position + 1, placed | bit, asleep & swapsWith[step]))
                return false;
            asleep |= bit;
        }

        return true;
    }
}
