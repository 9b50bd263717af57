using System.Numerics;
using System.Runtime.CompilerServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// The critical paths of all orders that would do good by completing sooner. Paths that meet go on together, so they
/// form a tree. A step's weight is the sum of the slopes of the orders whose paths it lies on.
/// </summary>
internal sealed class CriticalTree(Problem problem, ScheduleGraph graph, Tariff tariff, RandomStream random)
{
    private readonly int[] members = new int[problem.StepCount];
    private readonly int[] queued = new int[problem.StepCount];

    /// <summary>A bit for each position of the sequence whose step is still to be followed.</summary>
    private readonly ulong[] open = new ulong[problem.StepCount / 64 + 1];
    private int memberCount;
    private int queuedCount;

    /// <summary>Per step. 0 for one that is on no path.</summary>
    public double[] Weight { get; } = new double[problem.StepCount + 1];

    /// <summary>Per step of the tree, the step that it waited for last, or nobody.</summary>
    public int[] Cause { get; } = new int[problem.StepCount + 1];

    /// <summary>From the last in the sequence to the first.</summary>
    public ReadOnlySpan<int> Members => members.AsSpan(0, memberCount);

    /// <summary>Those of the members that waited for their unit.</summary>
    public ReadOnlySpan<int> Queued => queued.AsSpan(0, queuedCount);

    /// <summary>How many orders are charged for their completions.</summary>
    public int LateOrders { get; private set; }

    public void Trace(ReadOnlySpan<double> completions, double makespan)
    {
        foreach (var step in Members)
            Weight[step] = 0;
        memberCount = queuedCount = LateOrders = 0;
        var makespanSlope = tariff.MakespanSlope;
        for (var order = 0; order < completions.Length; order++)
        {
            var slope = tariff.SlopeAt(order, completions[order]);
            LateOrders += slope > 0 ? 1 : 0;
            if (completions[order] == makespan)
                (slope, makespanSlope) = (slope + makespanSlope, 0);
            if (slope > 0)
                Add(graph.LastStepOf(order, completions[order]), slope);
        }

        foreach (var step in problem.Pinned)
        {
            var isTaken = !problem.IsSkip(graph.Options[step]);
            if (isTaken && problem.Steps[step].Step.Pin is { } pin && graph.ClockStartOf(step) > pin.Start)
                Add(step, tariff.PinSlope(pin));
        }

        FollowCauses();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int step, double weight)
    {
        if (step == graph.Nobody)
            return;
        Weight[step] += weight;
        var position = graph.Order.Position[step];
        open[position >> 6] |= 1UL << position;
    }

    /// <summary>Backwards through the sequence, so that a step has all its weight before it passes that on.</summary>
    private void FollowCauses()
    {
        var sequence = graph.Solution.Sequence;
        for (var word = open.Length - 1; word >= 0; word--)
        {
            while (open[word] != 0)
            {
                var bit = BitOperations.Log2(open[word]);
                open[word] ^= 1UL << bit;
                var step = members[memberCount++] = sequence[(word << 6) + bit];
                var cause = Cause[step] = graph.CauseOf(step, random);
                queued[queuedCount] = step;
                queuedCount += cause == graph.Queues.Previous[step] & cause != graph.Nobody ? 1 : 0;
                Add(cause, Weight[step]);
            }
        }
    }
}
