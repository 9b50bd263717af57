using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CMfgTwin.Solvers;

/// <summary>A step's place in a plan: its option, its unit, and the step that it follows there.</summary>
internal readonly record struct QueuePlace(int Step, int Option, int Unit, int Behind);

/// <summary>
/// A plan as a graph, in which steps can be moved and then timed again in part. Each step is on one unit of its lane,
/// and its times are in that unit's open time.
/// </summary>
internal sealed class ScheduleGraph
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly Node[] nodes;
    private readonly Crossing[] crossings;
    private readonly double[] turns;

    public ScheduleGraph(Problem problem, OpenTimes times)
    {
        (this.problem, figures, Times) = (problem, problem.Nominal, times);
        Nobody = problem.StepCount;
        Solution = new Solution(problem);
        Options = problem.Choices.Count == 0 ? Solution.Options : new int[Nobody];
        Queues = new UnitQueues(Nobody, times.UnitFree.Length);
        Setups = new QueueSetups(problem, times, Queues);
        Order = new TopologicalOrder(problem, Solution.Sequence, Queues);
        nodes = new Node[Nobody + 1];
        crossings = new Crossing[problem.Model.Network.HasCalendars ? Nobody : 0];
        Ends = new OpenEnds(problem, times, Options);
        End = Ends.Open;
        turns = new double[Nobody + 1];
        HasSetups = problem.Model.Network.HasSetups;
    }

    /// <summary>Stands in for a missing neighbour. It ends at 0.</summary>
    public int Nobody { get; }

    public bool HasSetups { get; }

    public OpenTimes Times { get; }

    /// <summary>Where units share a lane, its sequence does not tell the plan. <see cref="Export"/> gives one that does.</summary>
    public Solution Solution { get; }

    /// <summary>With the skipping option for each step that the choices leave out.</summary>
    public int[] Options { get; }

    public UnitQueues Queues { get; }

    public QueueSetups Setups { get; }

    public TopologicalOrder Order { get; }

    public OpenEnds Ends { get; }

    /// <summary>Per step, and for nobody.</summary>
    public double[] End { get; }

    public double DurationOf(int step) => nodes[step].Duration;

    /// <summary>The set-up before a step. For the first on a unit, when that set-up is over.</summary>
    public double SetupOf(int step) => nodes[step].Setup;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StartOf(int step) => End[step] - nodes[step].Duration;

    public double ClockStartOf(int step) => Ends.ClockStart(step);

    public double ClockEndOf(int step) => Ends.ClockEnd(step);

    /// <summary>By the clock, when a step's part reaches the destination. <see cref="Figures.NoExit"/> if it is not bound there.</summary>
    public double DeliveryOf(int step) => ClockEndOf(step) + figures.Exit[Options[step]];

    /// <summary>The step that gives an order its completion. Nobody, if that is set by what is under way already.</summary>
    public int LastStepOf(int order, double completion)
    {
        for (var step = problem.FirstStep[order + 1] - 1; step >= problem.FirstStep[order]; step--)
        {
            if (figures.Exit[Options[step]] != Figures.NoExit && DeliveryOf(step) == completion)
                return step;
        }

        return Nobody;
    }

    /// <summary>The last step on a unit, but for a given one, that starts by some time. Nobody if there is none.</summary>
    public int LastToStartBy(int unit, double time, int but)
    {
        var queue = Queues.Of(unit);
        var (low, high) = (0, queue.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = StartOf(queue[middle]) <= time ? (middle + 1, high) : (low, middle);
        }

        var last = low > 0 ? queue[low - 1] : Nobody;
        return last == but ? Queues.Previous[last] : last;
    }

    /// <summary>False for a step that is frozen or left out.</summary>
    public bool CanMove(int step) => Queues.UnitOf[step] != Problem.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QueuePlace QueuePlaceOf(int step) => new(step, Options[step], Queues.UnitOf[step], Queues.Previous[step]);

    /// <param name="solution">Its frozen steps must go first.</param>
    /// <param name="units">For each step, its unit. It may be empty where each lane has but one.</param>
    public void Load(Solution solution, ReadOnlySpan<int> units)
    {
        Solution.CopyFrom(solution);
        Solution.OptionsInForce(Options);
        Queues.Clear();
        for (var position = Nobody - 1; position >= problem.Frozen.Length; position--)
        {
            var step = Solution.Sequence[position];
            if (!problem.IsSkip(Options[step]))
                Queues.Move(step, units.IsEmpty ? problem.LaneFor(Options[step]).FirstUnit : units[step], behind: Nobody);
        }

        Order.Load();
        for (var step = 0; step < Nobody; step++)
        {
            Describe(step);
            MeasureSetup(step);
        }

        RetimeFrom(0);
    }

    /// <summary>A solution that the timetable gives the same times. Where units share a lane, it may find earlier ones.</summary>
    public void Export(Solution solution)
    {
        solution.CopyFrom(Solution);
        if (problem.Model.Network.HasPools)
            SortByStart(solution.Sequence);
    }

    /// <summary>Moves are cheapest where the sequence is in the order of time.</summary>
    public void SortByStart()
    {
        SortByStart(Solution.Sequence);
        Order.Load();
    }

    /// <summary>Gives a step another place, unless it would then wait for itself. The times are not brought up to date.</summary>
    public bool TryMove(in QueuePlace place)
    {
        var old = QueuePlaceOf(place.Step);
        var oldNext = Queues.Next[place.Step];
        Queues.Move(place.Step, place.Unit, place.Behind);
        if (!Order.TryRestore(place.Step))
        {
            Queues.Move(place.Step, old.Unit, old.Behind, takesBack: true);
            Order.TryRestore(place.Step);
            return false;
        }

        Settle(place, oldNext);
        return true;
    }

    /// <summary>Puts a step back where it was. The caller restores the sequence.</summary>
    public void MoveBack(in QueuePlace place)
    {
        var oldNext = Queues.Next[place.Step];
        Queues.Move(place.Step, place.Unit, place.Behind, takesBack: true);
        Settle(place, oldNext);
    }

    /// <summary>When a unit has done one of its steps. After nobody, when it is free for its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FreeAfter(int unit, int step) => step == Nobody ? Times.UnitFree[unit] : End[step];

    /// <summary>By how much the set-up before a step, which is not the first on its unit, would grow after another family.</summary>
    public double AddedSetup(int step, int family) =>
        step == Nobody ? 0 : Setups.TimeFor(Queues.UnitOf[step], family, step) - nodes[step].Setup;

    /// <summary>When a step could start if its unit had nothing else to do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadyTime(int step)
    {
        ref var node = ref nodes[step];
        return node.IsSimple ? Ticks.Later(node.Release, End[node.Before] + node.Lag) : ReadyTimeOfAny(step);
    }

    public double ReadyTime(int step, int option) => Ends.ReadyTime(step, option);

    /// <summary>When a step has both its parts and its unit. It starts then, unless it must wait for a window that holds it whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TurnOf(int step) => nodes[step].IsSimple ? StartOf(step) : Ticks.Later(ReadyTimeOfAny(step), FreeFor(step));

    /// <summary>How long the part of a step with one predecessor waits for the step's turn, and how long its unit does; roughly by the clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Part, double Unit) WaitsBefore(int step)
    {
        ref var node = ref nodes[step];
        var arrival = node.IsSimple ? End[node.Before] + node.Lag : ReadyTimeOfAny(step);
        var free = End[node.Previous] + node.Setup;
        var (turn, toClock) = (Ticks.Later(Ticks.Later(arrival, node.Release), free), Times.Stretch[Options[step]]);
        return ((turn - arrival) * toClock, (turn - free) * toClock);
    }

    /// <summary>The same for the part of any arc.</summary>
    public double WaitAfter(in Arc arc) => (TurnOf(arc.To) - ArrivalOver(arc)) * Times.Stretch[Options[arc.To]];

    /// <summary>The step that another waited for last, or nobody. Chance picks among those that tie.</summary>
    public int CauseOf(int step, RandomStream random)
    {
        ref var node = ref nodes[step];
        var previous = Queues.Previous[step];
        if (Times.IsInstant(Options[step]) && !problem.IsFrozen(step))
            return CauseOfInstant(step, random);
        var (free, ready) = (End[previous] + node.Setup, ReadyTime(step));
        if (free > ready || problem.IsFrozen(step))
            return previous;
        if (node.IsSimple && free < ready)
            return End[node.Before] + node.Lag == ready ? node.Before : Nobody;
        if (node.OnlyCrosses && free < ready && node.Release < ready)
            return node.Before;

        var (cause, causes) = free == ready && previous != Nobody ? (previous, 1) : (Nobody, 0);
        foreach (ref readonly var arc in problem.Arcs.Into(step))
        {
            if (ArrivalOver(arc) == ready)
                cause = ++causes == 1 || random.Below(causes) == 0 ? arc.From : cause;
        }

        return cause;
    }

    /// <summary>A step's end, given those of all that it waits for. Searches spend most of their time here, so it checks no index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Time(int step)
    {
        ref var ends = ref MemoryMarshal.GetArrayDataReference(End);
        ref var node = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(nodes), step);
        var free = Unsafe.Add(ref ends, node.Previous) + node.Setup;
        if (!node.IsSimple)
            return StartOfAny(step, free) + node.Duration;
        var ready = Ticks.Later(node.Release, Unsafe.Add(ref ends, node.Before) + node.Lag);
        return Ticks.Later(ready, free) + node.Duration;
    }

    /// <summary>By the clock, when a step whose option is an instant is done, given its <see cref="Time"/>.</summary>
    public double InstantOf(int step, double end) => Ends.ClockEndUnder(step, Options[step], end, LastInstantBefore(step));

    /// <summary>Times all steps from a position of the sequence on.</summary>
    public void RetimeFrom(int position)
    {
        if (Times.HasInstants)
        {
            RetimeWithInstantsFrom(position);
            return;
        }

        ref var ends = ref MemoryMarshal.GetArrayDataReference(End);
        foreach (var step in Solution.Sequence.AsSpan(position))
            Unsafe.Add(ref ends, step) = Time(step);
    }

    private void RetimeWithInstantsFrom(int position)
    {
        foreach (var step in Solution.Sequence.AsSpan(position))
        {
            End[step] = Time(step);
            if (Times.IsInstant(Options[step]))
                Ends.Instants[step] = InstantOf(step, End[step]);
        }
    }

    /// <summary>By the clock, when a step's unit has done the work before it.</summary>
    private double LastInstantBefore(int step)
    {
        var (unit, previous) = (Queues.UnitOf[step], Queues.Previous[step]);
        if (previous != Nobody)
            return Ends.ClockEnd(previous);
        return unit == Problem.None ? 0 : Times.UnitFreeByClock[unit];
    }

    /// <summary>In closed hours all causes have the same open time, so only the clock tells them apart.</summary>
    private int CauseOfInstant(int step, RandomStream random)
    {
        var (option, previous, instant) = (Options[step], Queues.Previous[step], Ends.Instants[step]);
        var free = Ticks.Later(LastInstantBefore(step), Times.ClockEnd(option, FreeFor(step)));
        var (cause, causes) = free == instant && previous != Nobody ? (previous, 1) : (Nobody, 0);
        foreach (ref readonly var arc in problem.Arcs.Into(step))
        {
            if (Ends.ClockArrival(arc, option) == instant)
                cause = ++causes == 1 || random.Below(causes) == 0 ? arc.From : cause;
        }

        return cause;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double StartOfAny(int step, double free)
    {
        ref var node = ref nodes[step];
        return node.OnlyCrosses
            ? Ticks.Later(Ticks.Later(free, node.Release), crossings[step].Arrival(End[node.Before]))
            : Times.FirstStart(step, Options[step], Ticks.Later(free, ReadyTime(step, Options[step])));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double ReadyTimeOfAny(int step)
    {
        ref var node = ref nodes[step];
        return node.OnlyCrosses
            ? Ticks.Later(node.Release, crossings[step].Arrival(End[node.Before]))
            : ReadyTime(step, Options[step]);
    }

    private double FreeFor(int step) => End[nodes[step].Previous] + nodes[step].Setup;

    private double ArrivalOver(in Arc arc) => Ends.Arrival(arc, Options[arc.To]);

    private void SortByStart(int[] sequence)
    {
        foreach (var step in sequence)
        {
            // Far out in time, rounding could put a step's start before that of one that it waits for.
            var start = ClockStartOf(step);
            turns[step] = Ticks.Later(Timetable.TurnOf(start, start + nodes[step].Duration), turns[Queues.Previous[step]]);
            foreach (var predecessor in problem.Arcs.Before(step))
                turns[step] = Ticks.Later(turns[step], turns[predecessor]);
        }

        Solution.SortBy(turns, sequence.AsSpan(problem.Frozen.Length));
    }

    /// <summary>Brings up to date what the nodes know of a step that has moved, and of its neighbours.</summary>
    private void Settle(in QueuePlace place, int oldNext)
    {
        var step = place.Step;
        if (Options[step] != place.Option)
        {
            Options[step] = place.Option;
            if (!problem.IsSkip(place.Option))
                Solution.Options[step] = place.Option;
            Describe(step);
            foreach (var successor in problem.Arcs.After(step))
                Describe(successor);
        }

        MeasureSetup(step);
        MeasureSetup(oldNext);
        MeasureSetup(Queues.Next[step]);
        var heirs = Setups.HeirsOfMove(step, oldNext);
        MeasureSetup(heirs.Old);
        MeasureSetup(heirs.New);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureSetup(int step)
    {
        if (step == Nobody)
            return;
        var (unit, previous) = (Queues.UnitOf[step], Queues.Previous[step]);
        ref var node = ref nodes[step];
        (node.Previous, node.Setup) = (previous, 0);
        if (unit != Problem.None)
            node.Setup = Setups.TimeBefore(unit, step) + (previous == Nobody ? Times.UnitFree[unit] : 0);
    }

    private void Describe(int step)
    {
        ref var node = ref nodes[step];
        var option = Options[step];
        var arcs = problem.Arcs.Into(step);
        (node.Duration, node.Release) = (figures.Duration[option], Times.Release[option]);
        (node.Before, node.Lag, node.OnlyCrosses) = (Nobody, 0, false);
        node.IsSimple = arcs.Length <= 1 && !Times.MustFit(step, option);
        if (arcs is not [var arc])
            return;
        (node.Before, node.Lag) = (arc.From, figures.Arcs.Lag(arc, Options[arc.From], option));
        if (!node.IsSimple || Times.SharesClock(arc, Options[arc.From], option))
            return;
        (node.IsSimple, node.OnlyCrosses) = (false, figures.Duration[Options[arc.From]] > 0);
        crossings[step] = Times.CrossingOf(arc, Options[arc.From], option);
    }

    /// <summary>A step with all at hand that times it, if it is simple. Most are.</summary>
    private struct Node
    {
        public double Duration;
        public double Release;
        public double Lag;
        public double Setup;

        /// <summary>Its predecessor in its order.</summary>
        public int Before;

        /// <summary>The step ahead of it on its unit.</summary>
        public int Previous;

        /// <summary>It has one predecessor at most, on its own clock, and may pause.</summary>
        public bool IsSimple;

        /// <summary>It would be simple, but that its predecessor is on another clock.</summary>
        public bool OnlyCrosses;
    }
}
