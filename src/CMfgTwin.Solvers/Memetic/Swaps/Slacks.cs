using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// For each step and each order, by how much the step could end later without delaying that order. With these, what a
/// swap of two neighbours does to all orders can be told without making it (Mati, Dauzère-Pérès and Lahlou, 2011).
/// A step's row has a SIMD lane for each order. Times are roughly by the clock.
/// </summary>
internal sealed class Slacks
{
    /// <summary>The slack towards an order that does not wait for the step at all.</summary>
    private const float Endless = 1e30f;

    private readonly Problem problem;
    private readonly ScheduleGraph graph;
    private readonly Tariff tariff;
    private readonly int width;

    /// <summary>A row for each step, and one for nobody.</summary>
    private readonly Vector<float>[] slacks;

    /// <summary>The same, leaving out the next step on the unit.</summary>
    private readonly Vector<float>[] onward;

    /// <summary>One row each: an order's slope whenever it completes, its further slope once it is late, and how late it is.</summary>
    private readonly Vector<float>[] flowSlopes;
    private readonly Vector<float>[] lateSlopes;
    private readonly Vector<float>[] lateness;

    /// <summary>Per step, the one step that waits for it and for no other; or nobody, if it is not that simple.</summary>
    private readonly int[] soleSuccessor;

    /// <summary>Per step, how long its part and its unit have waited for it.</summary>
    private readonly (float Part, float Unit)[] waits;

    public Slacks(Problem problem, ScheduleGraph graph, Tariff tariff)
    {
        (this.problem, this.graph, this.tariff) = (problem, graph, tariff);
        width = (problem.Orders.Length + Vector<float>.Count - 1) / Vector<float>.Count;
        slacks = new Vector<float>[(problem.StepCount + 1) * width];
        onward = new Vector<float>[problem.StepCount * width];
        Array.Fill(slacks, new Vector<float>(Endless));
        (flowSlopes, lateSlopes, lateness) = (new Vector<float>[width], new Vector<float>[width], new Vector<float>[width]);
        waits = new (float, float)[problem.StepCount + 1];
        soleSuccessor = new int[problem.StepCount];
        for (var step = 0; step < problem.StepCount; step++)
        {
            var after = problem.Arcs.After(step);
            var isLast = problem.Nominal.Exit[problem.FirstOption[step]] != Figures.NoExit;
            var isSimple = after.Length == 1 && !isLast && problem.Arcs.Before(after[0]).Length == 1;
            soleSuccessor[step] = isSimple ? after[0] : graph.Nobody;
        }
    }

    /// <summary>To be called when the tariff has changed.</summary>
    public void FollowTariff()
    {
        for (var order = 0; order < problem.Orders.Length; order++)
        {
            Lanes(flowSlopes)[order] = (float)tariff.SlopeAt(order, 0);
            Lanes(lateSlopes)[order] = (float)(tariff.SlopeAt(order, double.MaxValue) - tariff.SlopeAt(order, 0));
        }
    }

    /// <summary>Goes backwards through the graph, whose times must be up to date.</summary>
    public void Measure(ReadOnlySpan<double> completions)
    {
        for (var order = 0; order < completions.Length; order++)
            Lanes(lateness)[order] = (float)Math.Max(-Endless, completions[order] - tariff.DateOf(order));
        var (sequence, next, vectors) = (graph.Solution.Sequence, graph.Queues.Next, width);
        for (var position = sequence.Length - 1; position >= 0; position--)
        {
            var step = sequence[position];
            var (successor, follower) = (soleSuccessor[step], next[step]);
            var (partWait, unitIdle) = graph.WaitsBefore(step);
            waits[step] = ((float)partWait, (float)unitIdle);
            ref var own = ref Row(onward, step);
            if (successor == graph.Nobody)
                GatherOnward(step, completions);
            ref var source = ref successor == graph.Nobody ? ref own : ref Row(slacks, successor);
            ref var behind = ref Row(slacks, follower);
            ref var whole = ref Row(slacks, step);
            var (wait, idle) = (new Vector<float>(waits[successor].Part), new Vector<float>(waits[follower].Unit));
            for (nint vector = 0; vector < vectors; vector++)
            {
                var inOrder = Unsafe.Add(ref own, vector) = Unsafe.Add(ref source, vector) + wait;
                Unsafe.Add(ref whole, vector) = Vector.MinNative(inOrder, Unsafe.Add(ref behind, vector) + idle);
            }
        }
    }

    /// <summary>
    /// By how much the tariff would rise if a step went ahead of the one before it, and whether any order would gain.
    /// It can only promise too much: an order may have another path that is nearly as long.
    /// </summary>
    public (double Rise, bool HelpsSome) OfOvertaking(int step)
    {
        var (passed, follower, unit) = (graph.Queues.Previous[step], graph.Queues.Next[step], graph.Queues.UnitOf[step]);
        var (setups, before) = (graph.Setups, graph.Queues.Previous[passed]);
        var family = setups.FamilyAfter(unit, before);
        var free = graph.FreeAfter(unit, before) + setups.TimeFor(unit, family, step);
        var end = Ticks.Later(graph.ReadyTime(step), free) + graph.DurationOf(step);
        family = setups.FamilyWith(family, step);
        var passedStart = Ticks.Later(graph.ReadyTime(passed), end + setups.TimeFor(unit, family, passed));
        var passedEnd = passedStart + graph.DurationOf(passed);
        family = setups.FamilyWith(family, passed);

        // A set-up that changes further on counts as if it changed before the follower.
        var setup = setups.TimeFor(unit, family, follower) + graph.AddedSetup(setups.HeirOf(follower), family);
        var push = follower == graph.Nobody ? 0 : passedEnd + setup - graph.TurnOf(follower);
        var toClock = graph.Times.Stretch[graph.Options[step]];
        var ofStep = new Vector<float>((float)(toClock * (end - graph.End[step])));
        var ofPassed = new Vector<float>((float)(toClock * (passedEnd - graph.End[passed])));
        var ofFollower = new Vector<float>((float)(toClock * push));

        var (rise, gain) = (Vector<float>.Zero, Vector<float>.Zero);
        ref var whole = ref Row(slacks, step);
        ref var own = ref Row(onward, step);
        ref var passedOwn = ref Row(onward, passed);
        ref var behind = ref Row(slacks, follower);
        for (var vector = 0; vector < width; vector++)
        {
            var delay = Vector.MaxNative(ofStep - Unsafe.Add(ref own, vector), ofPassed - Unsafe.Add(ref passedOwn, vector));
            delay = Vector.MaxNative(delay, ofFollower - Unsafe.Add(ref behind, vector));

            // An order whose critical path avoids the step keeps that path.
            var isCritical = Vector.Equals(Unsafe.Add(ref whole, vector), Vector<float>.Zero);
            delay = Vector.ConditionalSelect(isCritical, delay, Vector.MaxNative(delay, Vector<float>.Zero));
            var late = lateness[vector];
            var addedLateness = Vector.MaxNative(late + delay, Vector<float>.Zero) - Vector.MaxNative(late, Vector<float>.Zero);
            var charge = flowSlopes[vector] * delay + lateSlopes[vector] * addedLateness;
            (rise, gain) = (rise + charge, Vector.MinNative(gain, charge));
        }

        return (Vector.Sum(rise), Vector.LessThanAny(gain, Vector<float>.Zero));
    }

    private static Span<float> Lanes(Span<Vector<float>> row) => MemoryMarshal.Cast<Vector<float>, float>(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Vector<float> Row(Vector<float>[] table, int step) => ref table[step * width];

    /// <summary>For a step with several successors, or with a part for the destination.</summary>
    private void GatherOnward(int step, ReadOnlySpan<double> completions)
    {
        var row = onward.AsSpan(step * width, width);
        row.Fill(new Vector<float>(Endless));
        var order = problem.OrderOf[step];
        Lanes(row)[order] = (float)Math.Min(Endless, completions[order] - graph.DeliveryOf(step));
        foreach (ref readonly var arc in problem.Arcs.OutOf(step))
        {
            var wait = new Vector<float>((float)graph.WaitAfter(arc));
            for (var vector = 0; vector < width; vector++)
                row[vector] = Vector.MinNative(row[vector], slacks[arc.To * width + vector] + wait);
        }
    }
}
