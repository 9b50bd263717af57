using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// A change to a graph that can be taken back. It times again only the steps that the change reaches, and gives up as
/// soon as the change is bound to be too bad.
/// </summary>
/// <remarks>
/// Each order completes no sooner than its old critical path allows. So what the steps timed so far have lost, each by
/// its weight in the <see cref="CriticalTree"/>, is a floor under the whole loss, and that floor only rises. Across
/// calendars it is an estimate.
/// </remarks>
internal sealed class Trial
{
    /// <summary>What it takes to move a step and to take it back, in steps timed.</summary>
    private const int WorkPerEdit = 24;

    /// <summary>The tree is traced again once the changes have timed this share of as many steps as it has.</summary>
    private const double ShareBeforeTrace = 0.25;

    private readonly Problem problem;
    private readonly ScheduleGraph graph;
    private readonly Tariff tariff;
    private readonly MoveScreen screen;
    private readonly Completions completions;
    private readonly int[] firstSuccessor;

    /// <summary>Per step, whether it has anything but one successor.</summary>
    private readonly bool[] isUnusual;

    /// <summary>A bit for each position of the sequence whose step must be timed again, and one more for nobody.</summary>
    private readonly ulong[] stale;

    /// <summary>Per step, by how much it ends later, roughly by the clock.</summary>
    private readonly double[] delay;
    private readonly List<(QueuePlace QueuePlace, double End)> oldPlaces = [];
    private readonly List<(int Step, int Cause)> touched = [];
    private readonly (int Step, double End)[] oldEnds;
    private readonly List<(int Step, double Instant)> oldInstants = [];
    private int oldEndCount;
    private double price;

    /// <summary>What the change may gain in ways that the steps' ends do not show.</summary>
    private double relief;
    private double floor;
    private long timedSinceTrace;
    private long work;

    public Trial(Problem problem, ScheduleGraph graph, Tariff tariff, RandomStream random)
    {
        (this.problem, this.graph, this.tariff) = (problem, graph, tariff);
        Tree = new CriticalTree(problem, graph, tariff, random);
        screen = new MoveScreen(problem, graph, tariff, Tree);
        completions = new Completions(problem, graph, tariff);
        firstSuccessor = new int[problem.StepCount];
        isUnusual = new bool[problem.StepCount];
        for (var step = 0; step < problem.StepCount; step++)
        {
            var after = problem.Arcs.After(step);
            firstSuccessor[step] = after.IsEmpty ? graph.Nobody : after[0];
            isUnusual[step] = after.Length != 1 || problem.Nominal.Exit[problem.FirstOption[step]] != Figures.NoExit;
        }

        stale = new ulong[problem.StepCount / 64 + 1];
        delay = new double[problem.StepCount + 1];
        oldEnds = new (int, double)[problem.StepCount];
    }

    public CriticalTree Tree { get; }

    /// <summary>The rise of the tariff beyond which a change is of no interest.</summary>
    /// <remarks>Where late orders are counted, the slopes put no floor under a rise, so nothing is given up.</remarks>
    public double GivesUpAbove
    {
        get;
        set => field = tariff.CountsLateOrders ? double.PositiveInfinity : value;
    } = double.PositiveInfinity;

    public bool IsEmpty => oldPlaces.Count == 0;

    /// <summary>Where the steps stood that the change has moved, and when they ended.</summary>
    public ReadOnlySpan<(QueuePlace QueuePlace, double End)> OldPlaces => CollectionsMarshal.AsSpan(oldPlaces);

    /// <summary>What it has done since the last call, in steps timed.</summary>
    public long TakeWork()
    {
        var done = work;
        work = 0;
        return done;
    }

    /// <summary>Takes the graph as it is now.</summary>
    public void Begin()
    {
        completions.MeasureAll();
        Trace();
    }

    /// <summary>Makes a change that is one move alone, unless a glance shows it to be too bad.</summary>
    public void Propose(in QueuePlace place)
    {
        var isMove = place != graph.QueuePlaceOf(place.Step) && place.Behind != place.Step;
        if (isMove && (GivesUpAbove == double.PositiveInfinity || screen.LeastRise(place) <= GivesUpAbove))
            Move(place);
    }

    /// <summary>Adds a move to the change. Returns false for one that is none, or that would make a step wait for itself.</summary>
    public bool Move(in QueuePlace place)
    {
        var step = place.Step;
        var (old, oldNext) = (graph.QueuePlaceOf(step), graph.Queues.Next[step]);
        if (place == old || place.Behind == step)
            return false;
        var addedPrice = place.Option == old.Option ? 0 : tariff.PriceOfChange(step, place.Option, graph.Options);
        if (graph.HasSetups && tariff.CostSlope > 0)
            addedPrice += tariff.CostSlope * graph.Setups.CostOf(place);
        work += WorkPerEdit;
        var becomesInstant = place.Option != old.Option && graph.Times.IsInstant(place.Option);
        var oldClockEnd = becomesInstant ? graph.ClockEndOf(step) : 0;
        if (!graph.TryMove(place))
            return false;

        price += addedPrice;
        oldPlaces.Add((old, graph.End[step]));
        Touch(step);
        Touch(oldNext);
        Touch(graph.Queues.Next[step]);
        var heirs = graph.Setups.HeirsOfMove(step, oldNext);
        Touch(heirs.Old);
        Touch(heirs.New);
        if (place.Option == old.Option)
            return true;
        graph.End[step] = graph.Times.Translate(graph.End[step], old.Option, place.Option);
        if (becomesInstant)
            SetInstant(step, oldClockEnd);
        completions.Doubt(problem.OrderOf[step]);
        relief += Tree.Weight[step] * MostRelief(step, old.Option, place.Option);
        foreach (var successor in problem.Arcs.After(step))
            Touch(successor);
        return true;
    }

    /// <summary>By how much the tariff rises. Infinity if it gave up, in which case the change must be undone.</summary>
    public double Measure()
    {
        // Until the steps with new neighbours and their old causes are timed, the floor can still fall.
        var (first, settled) = (int.MaxValue, 0);
        foreach (var (step, cause) in touched)
        {
            var position = MarkStale(step);
            first = Math.Min(first, position);
            settled = Math.Max(settled, cause == graph.Nobody ? position : Math.Max(position, graph.Order.Position[cause]));
        }

        floor = price - relief;
        Retime(first, settled + 1, double.PositiveInfinity);
        foreach (var (step, cause) in touched)
            floor -= Tree.Weight[step] * delay[cause];
        if (floor <= GivesUpAbove && Retime(settled, graph.Nobody, GivesUpAbove))
            return price + completions.Rise();
        stale.AsSpan(settled >> 6).Clear();
        return double.PositiveInfinity;
    }

    public void Keep()
    {
        var bearsOnTree = completions.Keep();
        foreach (var (step, _) in touched)
            bearsOnTree |= Tree.Weight[step] > 0;
        timedSinceTrace += bearsOnTree ? oldEndCount + touched.Count : 0;
        work += graph.Order.Upset / 8;
        graph.Order.Keep();
        Forget();

        // Tracing takes longer than a small change. A tree that is a little out of date only guides a little worse.
        if (timedSinceTrace > ShareBeforeTrace * Tree.Members.Length)
            Trace();
    }

    public void Undo()
    {
        if (IsEmpty && graph.Order.Upset == 0)
            return;
        foreach (var (step, end) in oldEnds.AsSpan(0, oldEndCount))
            graph.End[step] = end;
        for (var index = oldInstants.Count - 1; index >= 0; index--)
            graph.Ends.Instants[oldInstants[index].Step] = oldInstants[index].Instant;
        for (var index = oldPlaces.Count - 1; index >= 0; index--)
        {
            var (place, end) = oldPlaces[index];
            graph.MoveBack(place);
            graph.End[place.Step] = end;
        }

        work += graph.Order.Upset / 8;
        graph.Order.Undo();
        completions.Undo();
        Forget();
    }

    /// <summary>In ticks. The trip to the destination may be shorter; and a pin is about the start, so longer work does it no harm.</summary>
    private double MostRelief(int step, int oldOption, int option)
    {
        var (exit, duration) = (problem.Nominal.Exit, problem.Nominal.Duration);
        var forTrip = exit[option] == Figures.NoExit || exit[oldOption] == Figures.NoExit ? 0 : exit[oldOption] - exit[option];
        var forPin = problem.Pinned.Contains(step) ? duration[option] - duration[oldOption] : 0;
        return Math.Max(0, Math.Max(forTrip, forPin));
    }

    private void Trace()
    {
        Tree.Trace(completions.OfOrders, completions.Makespan);
        work += Tree.Members.Length;
        timedSinceTrace = 0;
    }

    private void Forget()
    {
        foreach (var (step, _) in oldEnds.AsSpan(0, oldEndCount))
            delay[step] = 0;
        for (var index = touched.Count - 1; index >= 0; index--)
            Tree.Cause[touched[index].Step] = touched[index].Cause;
        work += 2 * oldEndCount;
        (oldEndCount, price, relief) = (0, 0, 0);
        oldPlaces.Clear();
        oldInstants.Clear();
        touched.Clear();
    }

    /// <summary>A step with a new neighbour or set-up may no longer wait for its old cause, so the two are parted for this trial.</summary>
    private void Touch(int step)
    {
        if (step == graph.Nobody)
            return;
        touched.Add((step, Tree.Weight[step] > 0 ? Tree.Cause[step] : graph.Nobody));
        Tree.Cause[step] = graph.Nobody;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MarkStale(int step)
    {
        var position = graph.Order.Position[step];
        stale[position >> 6] |= 1UL << position;
        return position;
    }

    /// <summary>Times the stale steps from one position up to another. Returns false once the floor passes a limit.</summary>
    private bool Retime(int from, int until, double limit)
    {
        var (sequence, ends, next, options) = (graph.Solution.Sequence, graph.End, graph.Queues.Next, graph.Options);
        var (weight, cause, stretch) = (Tree.Weight, Tree.Cause, graph.Times.Stretch);
        var (loss, hasInstants) = (floor, graph.Times.HasInstants);
        for (var word = from >> 6; word <= until >> 6; word++)
        {
            while (stale[word] is var bits && bits != 0)
            {
                var position = (word << 6) + BitOperations.TrailingZeroCount(bits);
                if (position >= until)
                    break;
                stale[word] = bits & (bits - 1);
                var step = sequence[position];
                var (end, oldEnd) = (graph.Time(step), ends[step]);
                var late = (end - oldEnd) * stretch[options[step]];
                var stays = end == oldEnd;
                if (hasInstants && graph.Times.IsInstant(options[step]))
                {
                    late = SetInstant(step, graph.InstantOf(step, end));
                    stays &= late == 0;
                }

                loss += weight[step] * (late - delay[cause[step]]);
                if (loss > limit)
                    return false;
                if (stays)
                    continue;
                oldEnds[oldEndCount++] = (step, oldEnd);
                (ends[step], delay[step]) = (end, late);
                MarkStale(next[step]);
                MarkStale(firstSuccessor[step]);
                if (isUnusual[step])
                    PassOn(step);
            }
        }

        floor = loss;
        return true;
    }

    /// <summary>Returns by how much it is later than it was.</summary>
    private double SetInstant(int step, double instant)
    {
        var old = graph.Ends.Instants[step];
        oldInstants.Add((step, old));
        graph.Ends.Instants[step] = instant;
        return instant - old;
    }

    private void PassOn(int step)
    {
        foreach (var successor in problem.Arcs.After(step))
            MarkStale(successor);
        completions.Doubt(problem.OrderOf[step]);
    }
}
