using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// Times a graph backwards. A step's tail is minus the latest start that lets every order complete before its allowance;
/// so start plus tail is the worst lateness that the step has a part in. Both are in the step's open time.
/// </summary>
internal sealed class Tails
{
    /// <summary>Times are whole ticks, so what completes a tick before its allowance has improved on it.</summary>
    private const double Tick = 1;

    private readonly Problem problem;
    private readonly Figures figures;
    private readonly ScheduleGraph graph;
    private readonly OpenTimes times;
    private readonly Node[] nodes;
    private readonly Crossing[] crossings;

    /// <summary>By the clock. Never for a step without a pin.</summary>
    private readonly double[] latestStarts;

    /// <summary>By the clock, the latest start of each step that is an instant. Its tail cannot tell that within closed hours.</summary>
    private readonly double[] latestInstants;

    public Tails(Problem problem, ScheduleGraph graph)
    {
        (this.problem, figures, this.graph, times) = (problem, problem.Nominal, graph, graph.Times);
        nodes = new Node[graph.Nobody];
        crossings = new Crossing[problem.Model.Network.HasCalendars ? graph.Nobody : 0];
        Tail = new double[graph.Nobody + 1];
        Tail[graph.Nobody] = Figures.NoExit;
        Allowances = new double[problem.Orders.Length];
        latestStarts = new double[graph.Nobody];
        latestInstants = new double[times.HasInstants ? graph.Nobody : 0];
        Array.Fill(latestStarts, Ticks.Never);
    }

    public double[] Tail { get; }

    /// <summary>Per order, by the clock.</summary>
    public double[] Allowances { get; }

    /// <summary>To be called for a new plan, and then <see cref="AllowancesChanged"/>.</summary>
    public void Load()
    {
        for (var step = 0; step < graph.Nobody; step++)
            Describe(step);
    }

    /// <summary>A pinned step is allowed the start that it has now.</summary>
    public void AllowancesChanged(ReadOnlySpan<int> lastSteps)
    {
        foreach (var step in problem.Pinned)
        {
            latestStarts[step] = graph.CanMove(step) ? graph.ClockStartOf(step) : Ticks.Never;
            Describe(step);
        }

        foreach (var step in lastSteps)
            nodes[step].Exit = ExitOf(step, graph.Options[step]);
        RetimeUpTo(graph.Nobody - 1);
    }

    /// <summary>To be called when a step has got another option.</summary>
    public void OptionChanged(int step)
    {
        Describe(step);
        foreach (var predecessor in problem.Arcs.Before(step))
            Describe(predecessor);
    }

    /// <summary>Times all steps up to a position of the sequence. Every index is a step or nobody, so none is checked.</summary>
    public void RetimeUpTo(int last)
    {
        ref var tails = ref MemoryMarshal.GetArrayDataReference(Tail);
        ref var all = ref MemoryMarshal.GetArrayDataReference(nodes);
        ref var next = ref MemoryMarshal.GetArrayDataReference(graph.Queues.Next);
        var sequence = graph.Solution.Sequence.AsSpan(0, last + 1);
        var hasSetups = graph.HasSetups;
        for (var position = sequence.Length - 1; position >= 0; position--)
        {
            var step = sequence[position];
            ref var node = ref Unsafe.Add(ref all, step);
            var follower = Unsafe.Add(ref next, step);
            var behind = hasSetups ? Unsafe.Add(ref tails, follower) + graph.SetupOf(follower) : Unsafe.Add(ref tails, follower);
            Unsafe.Add(ref tails, step) = node.IsSimple
                ? Ticks.Later(Ticks.Later(node.Exit, Unsafe.Add(ref tails, node.After) + node.Lag), behind) + node.Duration
                : TailOfAny(step, behind);
        }
    }

    /// <summary>The worst lateness that a step has a part in, roughly by the clock.</summary>
    public double LatenessThrough(int step) => (graph.StartOf(step) + Tail[step]) * times.Stretch[graph.Options[step]];

    /// <summary>The tail from the end of a step that left a unit set up for some family, and went before another or last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TailBefore(int unit, int family, int next) => Tail[next] + graph.Setups.TimeFor(unit, family, next);

    /// <summary>The same where steps without a family may follow, so that a set-up further on changes.</summary>
    public double TailAcross(int unit, int family, int next)
    {
        var (work, tail) = (0.0, Figures.NoExit);
        for (; next != graph.Nobody && problem.FamilyOf[next] == 0; next = graph.Queues.Next[next])
        {
            work += nodes[next].Duration;
            tail = Ticks.Later(tail, work + Onward(next));
        }

        return Ticks.Later(tail, work + TailBefore(unit, family, next));
    }

    /// <summary>A step's tail from its end, leaving out the next step on its unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Onward(int step)
    {
        ref var node = ref nodes[step];
        return node.IsSimple ? Ticks.Later(node.Exit, Tail[node.After] + node.Lag) : OnwardOfAny(step);
    }

    public double Onward(int step, int option) => Onward(step, option, ExitOf(step, option));

    /// <summary>
    /// Whether a step that is ready by some time can go before another without waiting for itself. One that ends later, or
    /// stands after all the step's predecessors, is not one that they wait for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayGoBefore(int step, double ready, int other)
    {
        if (graph.End[other] > ready)
            return true;
        var position = graph.Order.Position;
        foreach (var predecessor in problem.Arcs.Before(step))
        {
            if (position[predecessor] >= position[other])
                return false;
        }

        return true;
    }

    /// <summary>The same backwards in time, for a step with some onward tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayGoBehind(int step, double onward, int other)
    {
        if (Tail[other] > onward)
            return true;
        var position = graph.Order.Position;
        foreach (var successor in problem.Arcs.After(step))
        {
            if (position[successor] <= position[other])
                return false;
        }

        return true;
    }

    private double Onward(int step, int option, double exit)
    {
        var tail = exit;
        foreach (ref readonly var arc in problem.Arcs.OutOf(step))
        {
            var latestEnd = times.IsInstant(graph.Options[arc.To])
                ? times.OpenByLatest(option, LatestDeparture(arc, option))
                : times.LatestEnd(arc, -Tail[arc.To], option, graph.Options[arc.To]);
            tail = Ticks.Later(tail, -latestEnd);
        }

        return tail;
    }

    /// <summary>By the clock, when the part of an arc must leave, if its first step has some option.</summary>
    private double LatestDeparture(in Arc arc, int option)
    {
        var target = graph.Options[arc.To];
        var start = times.IsInstant(target) ? latestInstants[arc.To] : times.ClockStart(target, -Tail[arc.To]);
        return start - figures.Arcs.Lag(arc, option, target);
    }

    /// <summary>What the step's tail allows, and then what its pin, its parts' ways and an instant behind it do by the clock.</summary>
    private double LatestInstant(int step, double tail)
    {
        var (option, follower) = (graph.Options[step], graph.Queues.Next[step]);
        var latest = Math.Min(times.ClockStart(option, -tail), latestStarts[step]);
        if (figures.Exit[option] != Figures.NoExit)
            latest = Math.Min(latest, Allowances[problem.OrderOf[step]] - Tick - figures.Exit[option]);
        foreach (ref readonly var arc in problem.Arcs.OutOf(step))
            latest = Math.Min(latest, LatestDeparture(arc, option));
        if (follower != graph.Nobody && times.IsInstant(graph.Options[follower]))
            latest = Math.Min(latest, latestInstants[follower]);
        return latest;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double TailOfAny(int step, double behind)
    {
        var tail = Ticks.Later(OnwardOfAny(step), behind) + nodes[step].Duration;
        if (times.IsInstant(graph.Options[step]))
            latestInstants[step] = LatestInstant(step, tail);
        return nodes[step].OnlyCrosses ? tail : -times.LastStart(step, graph.Options[step], -tail);
    }

    private double OnwardOfAny(int step)
    {
        ref var node = ref nodes[step];
        return node.OnlyCrosses
            ? Ticks.Later(node.Exit, -crossings[step].LatestEnd(-Tail[node.After]))
            : Onward(step, graph.Options[step], node.Exit);
    }

    /// <summary>Minus the latest end that the step's own pin and its part's way to the destination allow.</summary>
    private double ExitOf(int step, int option)
    {
        var forPin = times.OpenBy(option, latestStarts[step]) + figures.Duration[option];
        if (figures.Exit[option] == Figures.NoExit)
            return -forPin;
        var forOrder = times.OpenByLatest(option, Allowances[problem.OrderOf[step]] - Tick - figures.Exit[option]);
        return -Math.Min(forPin, forOrder);
    }

    private void Describe(int step)
    {
        ref var node = ref nodes[step];
        var option = graph.Options[step];
        var arcs = problem.Arcs.OutOf(step);
        (node.Duration, node.Exit) = (figures.Duration[option], ExitOf(step, option));
        (node.After, node.Lag, node.OnlyCrosses) = (graph.Nobody, 0, false);
        node.IsSimple = arcs.Length <= 1 && !times.MustFit(step, option) && !times.IsInstant(option);
        if (arcs is not [var arc])
            return;
        node.IsSimple &= !times.IsInstant(graph.Options[arc.To]);
        (node.After, node.Lag) = (arc.To, figures.Arcs.Lag(arc, option, graph.Options[arc.To]));
        if (!node.IsSimple || times.SharesClock(arc, option, graph.Options[arc.To]))
            return;
        (node.IsSimple, node.OnlyCrosses) = (false, true);
        crossings[step] = times.CrossingOf(arc, option, graph.Options[arc.To]);
    }

    private struct Node
    {
        public double Duration;
        public double Exit;
        public double Lag;
        public int After;

        /// <summary>It has one successor at most, on its own clock, and may pause. Neither is an instant.</summary>
        public bool IsSimple;

        /// <summary>It would be simple, but that its successor is on another clock.</summary>
        public bool OnlyCrosses;
    }
}
