namespace CMfgTwin.Solvers;

/// <summary>
/// Makes a child that lies between two plans. Each order takes a blend of its steps' ranks in time in the two, which
/// keeps precedence, and each step takes its option from one of them.
/// </summary>
internal sealed class Recombination(Workbench bench)
{
    /// <summary>Parents that differ in fewer than this share of their steps have a child that is shaken as well.</summary>
    private const double LeastDistance = 0.1;

    /// <summary>The share of the orders that are shifted in time: in a child that is shaken, and in any that takes whole orders.</summary>
    private const double ShiftedWhenShaken = 0.3;
    private const double ShiftedAmongWholeOrders = 0.03;

    private readonly Problem problem = bench.Problem;
    private readonly double[] parentRanks = new double[bench.Problem.StepCount];
    private readonly double[] mateRanks = new double[bench.Problem.StepCount];
    private readonly double[] keys = new double[bench.Problem.StepCount];
    private readonly int[] optionsInForce = new int[bench.Problem.StepCount];

    public void Cross(Solution parent, Solution mate, Solution child, bool takesWholeOrders)
    {
        var random = bench.Random;
        Rank(parent, parentRanks, child.Sequence);
        Rank(mate, mateRanks, child.Sequence);
        var mateShare = 0.2 + 0.3 * random.Share();
        var shakes = Distance(parent, mate) < LeastDistance;
        var shiftedShare = shakes ? ShiftedWhenShaken : 0;
        if (takesWholeOrders)
            shiftedShare = ShiftedAmongWholeOrders;

        // Where parts travel, an order's options fit each other, and so are handed down together.
        var byOrder = takesWholeOrders || (problem.Model.Network.HasTransport && random.Chance(0.7));
        for (var order = 0; order < problem.Orders.Length; order++)
        {
            var fromMate = random.Chance(mateShare);
            var blend = byOrder ? Convert.ToDouble(fromMate) : mateShare;
            var shift = random.Chance(shiftedShare) ? (random.Share() - 0.5) * 0.5 * problem.StepCount : 0;
            for (var step = problem.FirstStep[order]; step < problem.FirstStep[order + 1]; step++)
            {
                keys[step] = (1 - blend) * parentRanks[step] + blend * mateRanks[step] + shift;
                child.Options[step] =
                    shakes && random.Chance(LeastDistance) ? problem.FirstOption[step] + random.Below(problem.OptionCountOf(step))
                    : (byOrder ? fromMate : random.Chance(mateShare)) ? mate.Options[step]
                    : parent.Options[step];
                child.Sequence[step] = step;
            }
        }

        for (var choice = 0; choice < child.Branches.Length; choice++)
            child.Branches[choice] = (random.Chance(mateShare) ? mate : parent).Branches[choice];
        keys.AsSpan().Sort(child.Sequence.AsSpan());

        // Orders are blended one by one, so an order may have passed one that it awaits.
        // And in a coupled shop the steps that a plan leaves out all rank first, whatever they wait for.
        if (problem.Traits.HasFlag(Traits.Links) || (problem.IsCoupled && problem.Choices.Count > 0))
            problem.Arcs.Arrange([.. child.Sequence], child.Sequence, new int[problem.StepCount]);
    }

    private void Rank(Solution solution, double[] ranks, int[] scratch)
    {
        var timetable = bench.Evaluator.Timetable;
        timetable.Compute(solution.OptionsInForce(optionsInForce), solution.Sequence);
        solution.Sequence.CopyTo(scratch, 0);
        Solution.SortBy(timetable.Start, scratch);
        for (var rank = 0; rank < scratch.Length; rank++)
            ranks[scratch[rank]] = rank;
    }

    private double Distance(Solution parent, Solution mate)
    {
        var different = 0;
        for (var step = 0; step < problem.StepCount; step++)
        {
            if (
                parent.Options[step] != mate.Options[step]
                || Math.Abs(parentRanks[step] - mateRanks[step]) > 0.1 * problem.StepCount
            )
            {
                different++;
            }
        }

        return (double)different / problem.StepCount;
    }
}
