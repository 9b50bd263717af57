using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// A plan as a graph, with each step's end (its head plus its duration) and tail kept up to date as steps move.
/// A tail runs from the step's start to an order's completion, less that order's allowance; so head plus tail is the
/// worst lateness that the step has a part in.
/// </summary>
internal sealed class ScheduleGraph
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly Node[] nodes;
    private readonly TopologicalOrder order;

    /// <summary>For each step, the set-up between it and the one before it in its lane; for the first there, when that set-up is over.</summary>
    private readonly double[] gaps;

    public ScheduleGraph(Problem problem)
    {
        (this.problem, figures) = (problem, problem.Nominal);
        Nobody = problem.StepCount;
        Solution = new Solution(problem);
        Lanes = new LaneQueues(problem);
        order = new TopologicalOrder(problem, Solution.Sequence, Lanes);
        nodes = new Node[Nobody + 1];
        End = new double[Nobody + 1];
        Tail = new double[Nobody + 1];
        Tail[Nobody] = Figures.NoExit;
        gaps = new double[Nobody + 1];
        HasSetups = problem.Model.Network.HasSetups;
        Allowances = new double[problem.Orders.Length];
        for (var step = 0; step < Nobody; step++)
        {
            var before = problem.Arcs.Before(step);
            var after = problem.Arcs.After(step);
            nodes[step] = new Node
            {
                Before = before.IsEmpty ? Nobody : before[0],
                After = after.IsEmpty ? Nobody : after[0],
                Joins = before.Length > 1,
                Forks = after.Length > 1,
            };
        }
    }

    /// <summary>Stands in for a missing neighbour. It ends at 0 and has no tail.</summary>
    public int Nobody { get; }

    public bool HasSetups { get; }

    public Solution Solution { get; }

    public LaneQueues Lanes { get; }

    public double[] End { get; }

    public double[] Tail { get; }

    public double[] Allowances { get; }

    public int PositionOf(int step) => order.Position[step];

    public double DurationOf(int step) => nodes[step].Duration;

    public void Load(Solution solution)
    {
        Solution.CopyFrom(solution);
        Lanes.Load(Solution);
        order.Load();
        for (var step = 0; step < Nobody; step++)
            Describe(step);
        for (var step = 0; HasSetups && step < Nobody; step++)
            MeasureGap(step);
        UpdateEnds(0);
    }

    public void AllowancesChanged()
    {
        for (var step = 0; step < Nobody; step++)
            nodes[step].Exit = figures.Exit[Solution.Options[step]] - Allowances[problem.OrderOf[step]];
        UpdateTails(Nobody - 1);
    }

    /// <summary>Gives a step an option and puts it behind another step, or behind nobody. That must make no cycle.</summary>
    public void Move(int step, int option, int behind)
    {
        var (oldPrevious, oldNext) = (Lanes.Previous[step], Lanes.Next[step]);
        Lanes.Move(step, problem.LaneOf[Solution.Options[step]], problem.LaneOf[option], behind);
        if (Solution.Options[step] != option)
        {
            Solution.Options[step] = option;
            Describe(step);
            foreach (var predecessor in problem.Arcs.Before(step))
                Describe(predecessor);
            foreach (var successor in problem.Arcs.After(step))
                Describe(successor);
        }

        foreach (var touched in HasSetups ? (ReadOnlySpan<int>)[step, oldNext, Lanes.Next[step]] : [])
            MeasureGap(touched);
        order.Restore(step);
        var position = order.Position;
        UpdateEnds(oldNext == Nobody ? position[step] : Math.Min(position[step], position[oldNext]));
        UpdateTails(oldPrevious == Nobody ? position[step] : Math.Max(position[step], position[oldPrevious]));
    }

    /// <summary>When a lane would be ready for a step that went behind another, or first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FreeBehind(int lane, int before, int step) => HasSetups ? End[before] + Gap(lane, before, step) : End[before];

    /// <summary>The tail from the end of a step that went before another, or last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TailBefore(int lane, int step, int next) => HasSetups ? Tail[next] + Gap(lane, step, next) : Tail[next];

    public double Gap(int lane, int before, int step) =>
        SetupBetween(lane, before, step) is { } setup
            ? setup.TimeAt(Level.Nominal) + (before == Nobody ? figures.LaneFree[lane] : 0)
            : 0;

    /// <summary>What a move adds to the cost of set-ups.</summary>
    public double SetupCostOf(int step, int lane, int behind)
    {
        double Detour(int on, int before, int next) =>
            CostOf(on, before, step) + CostOf(on, step, next) - CostOf(on, before, next);
        double CostOf(int on, int before, int next) => SetupBetween(on, before, next)?.CostAt(Level.Nominal) ?? 0;

        var follower =
            behind != Nobody ? Lanes.Next[behind]
            : Lanes.Of(lane) is [var first, ..] ? first
            : Nobody;
        return follower == step
            ? 0
            : Detour(lane, behind, follower)
                - Detour(problem.LaneOf[Solution.Options[step]], Lanes.Previous[step], Lanes.Next[step]);
    }

    /// <summary>When a step could start if its service had nothing else to do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadyTime(int step)
    {
        ref var node = ref nodes[step];
        return node.Joins ? ReadyTime(step, Solution.Options[step]) : Ticks.Later(node.Release, End[node.Before] + node.TravelIn);
    }

    /// <summary>A step's tail from its end, leaving out the next step on its service.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OnwardTail(int step)
    {
        ref var node = ref nodes[step];
        return node.Forks ? OnwardTail(step, Solution.Options[step]) : Ticks.Later(node.Exit, Tail[node.After] + node.TravelOut);
    }

    public double ReadyTime(int step, int option)
    {
        var ready = ReleaseOf(option);
        foreach (var predecessor in problem.Arcs.Before(step))
            ready = Ticks.Later(ready, End[predecessor] + figures.Travel.Time(PlaceOf(predecessor), problem.PlaceOf[option]));
        return ready;
    }

    public double OnwardTail(int step, int option)
    {
        var tail = figures.Exit[option] - Allowances[problem.OrderOf[step]];
        foreach (var successor in problem.Arcs.After(step))
            tail = Ticks.Later(tail, Tail[successor] + figures.Travel.Time(problem.PlaceOf[option], PlaceOf(successor)));
        return tail;
    }

    /// <summary>What tells, without a search, which steps a step can be put before or behind.</summary>
    public Leeway LeewayOf(int step)
    {
        var leeway = new Leeway
        {
            PredecessorEnd = -1,
            LastPredecessor = -1,
            SuccessorTail = Figures.NoExit,
            FirstSuccessor = Nobody,
        };
        foreach (var predecessor in problem.Arcs.Before(step))
        {
            leeway.PredecessorEnd = Ticks.Later(leeway.PredecessorEnd, End[predecessor]);
            leeway.LastPredecessor = Math.Max(leeway.LastPredecessor, PositionOf(predecessor));
        }
        foreach (var successor in problem.Arcs.After(step))
        {
            leeway.SuccessorTail = Ticks.Later(leeway.SuccessorTail, Tail[successor]);
            leeway.FirstSuccessor = Math.Min(leeway.FirstSuccessor, PositionOf(successor));
        }
        return leeway;
    }

    /// <summary>A step that ends after all the predecessors, or stands after them, is not one that they wait for.</summary>
    public bool MayGoBefore(in Leeway leeway, int other) =>
        End[other] > leeway.PredecessorEnd || PositionOf(other) > leeway.LastPredecessor;

    public bool MayGoBehind(in Leeway leeway, int other) =>
        Tail[other] > leeway.SuccessorTail || PositionOf(other) < leeway.FirstSuccessor;

    /// <summary>The same without a leeway at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayGoBefore(int step, int other) =>
        nodes[step] is { Joins: false, Before: var before }
            ? before == Nobody || End[other] > End[before] || PositionOf(other) > PositionOf(before)
            : MayGoBefore(LeewayOf(step), other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayGoBehind(int step, int other) =>
        nodes[step] is { Forks: false, After: var after }
            ? after == Nobody || Tail[other] > Tail[after] || PositionOf(other) < PositionOf(after)
            : MayGoBehind(LeewayOf(step), other);

    private Changeover? SetupBetween(int lane, int before, int step) =>
        step == Nobody
            ? null
            : problem
                .Model.Network.Lanes[lane]
                .Setups?.Between(
                    before == Nobody ? figures.Families[lane] : problem.Steps[before].Step.Family,
                    problem.Steps[step].Step.Family
                );

    private void MeasureGap(int step) =>
        gaps[step] = step == Nobody ? 0 : Gap(problem.LaneOf[Solution.Options[step]], Lanes.Previous[step], step);

    private int PlaceOf(int step) => problem.PlaceOf[Solution.Options[step]];

    private double ReleaseOf(int option) => Ticks.Later(figures.Ready[option], figures.LaneFree[problem.LaneOf[option]]);

    private void Describe(int step)
    {
        ref var node = ref nodes[step];
        var option = Solution.Options[step];
        node.Duration = figures.Duration[option];
        node.Release = ReleaseOf(option);
        node.Exit = figures.Exit[option] - Allowances[problem.OrderOf[step]];
        node.TravelIn = node.Before == Nobody ? 0 : figures.Travel.Time(PlaceOf(node.Before), PlaceOf(step));
        node.TravelOut = node.After == Nobody ? 0 : figures.Travel.Time(PlaceOf(step), PlaceOf(node.After));
    }

    // These two loops take most of the search's time. Every index in them is a step or nobody, so they do without bounds checks.
    private void UpdateEnds(int from)
    {
        ref var ends = ref MemoryMarshal.GetArrayDataReference(End);
        ref var all = ref MemoryMarshal.GetArrayDataReference(nodes);
        ref var previous = ref MemoryMarshal.GetArrayDataReference(Lanes.Previous);
        foreach (var step in Solution.Sequence.AsSpan(from))
        {
            ref var node = ref Unsafe.Add(ref all, step);
            var ready = node.Joins
                ? ReadyTime(step, Solution.Options[step])
                : Ticks.Later(node.Release, Unsafe.Add(ref ends, node.Before) + node.TravelIn);
            var free = Unsafe.Add(ref ends, Unsafe.Add(ref previous, step));
            Unsafe.Add(ref ends, step) = Ticks.Later(ready, HasSetups ? free + gaps[step] : free) + node.Duration;
        }
    }

    private void UpdateTails(int from)
    {
        ref var tails = ref MemoryMarshal.GetArrayDataReference(Tail);
        ref var all = ref MemoryMarshal.GetArrayDataReference(nodes);
        ref var next = ref MemoryMarshal.GetArrayDataReference(Lanes.Next);
        var sequence = Solution.Sequence.AsSpan(0, from + 1);
        for (var position = sequence.Length - 1; position >= 0; position--)
        {
            var step = sequence[position];
            ref var node = ref Unsafe.Add(ref all, step);
            var onward = node.Forks
                ? OnwardTail(step, Solution.Options[step])
                : Ticks.Later(node.Exit, Unsafe.Add(ref tails, node.After) + node.TravelOut);
            var follower = Unsafe.Add(ref next, step);
            Unsafe.Add(ref tails, step) =
                Ticks.Later(
                    onward,
                    HasSetups ? Unsafe.Add(ref tails, follower) + gaps[follower] : Unsafe.Add(ref tails, follower)
                ) + node.Duration;
        }
    }

    /// <summary>A step with its first predecessor and successor at hand, since most steps have no others.</summary>
    private struct Node
    {
        public double Duration;
        public double Release;
        public double Exit;
        public double TravelIn;
        public double TravelOut;
        public int Before;
        public int After;
        public bool Joins;
        public bool Forks;
    }
}

internal struct Leeway
{
    public double PredecessorEnd;
    public double SuccessorTail;
    public int LastPredecessor;
    public int FirstSuccessor;
}
