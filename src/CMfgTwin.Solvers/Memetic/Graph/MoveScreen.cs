using System.Runtime.CompilerServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// Tells at a glance the least that one move would add to the tariff, without making it. It times only the steps that
/// get new neighbours or are passed, and counts what each loses or gains by its weight in the critical tree.
/// It can err where those steps also wait for each other within their orders.
/// </summary>
internal sealed class MoveScreen(Problem problem, ScheduleGraph graph, Tariff tariff, CriticalTree tree)
{
    private readonly int[] next = graph.Queues.Next;
    private readonly QueueSetups setups = graph.Setups;
    private readonly double[] weight = tree.Weight;

    public double LeastRise(in QueuePlace place)
    {
        var old = graph.QueuePlaceOf(place.Step);
        if (place.Option != old.Option && (place.Unit == old.Unit || problem.Pinned.Contains(place.Step)))
            return double.NegativeInfinity;
        var price = graph.HasSetups && tariff.CostSlope > 0 ? tariff.CostSlope * graph.Setups.CostOf(place) : 0;
        if (place.Option != old.Option)
            price += tariff.PriceOfChange(place.Step, place.Option, graph.Options);
        return price + (place.Unit == old.Unit ? OfShift(place, old) : OfLeaving(old) + OfJoining(place, old.Option));
    }

    private double OfShift(in QueuePlace place, in QueuePlace old)
    {
        var step = place.Step;
        var position = graph.Order.Position;
        var goesLater = place.Behind != graph.Nobody && position[place.Behind] > position[step];
        var run = RunBehind(place.Unit, goesLater ? old.Behind : place.Behind);
        var follower = graph.Queues.Behind(place.Unit, place.Behind);
        var (firstPassed, notPassed) = goesLater ? (next[step], follower) : (follower, step);
        if (!goesLater)
            Add(ref run, step);
        for (var passed = firstPassed; passed != notPassed; passed = next[passed])
            Add(ref run, passed);
        if (goesLater)
            Add(ref run, step);
        return Close(run, goesLater ? follower : next[step]) * graph.Times.Stretch[place.Option];
    }

    private double OfLeaving(in QueuePlace old) =>
        Close(RunBehind(old.Unit, old.Behind), next[old.Step]) * graph.Times.Stretch[old.Option];

    private double OfJoining(in QueuePlace place, int oldOption)
    {
        var (step, option, times) = (place.Step, place.Option, graph.Times);
        var run = RunBehind(place.Unit, place.Behind);
        var start = Ticks.Later(graph.ReadyTime(step, option), run.End + setups.TimeFor(run.Unit, run.Family, step));
        var end = times.FirstStart(step, option, start) + problem.Nominal.Duration[option];
        (run.End, run.Family) = (end, setups.FamilyWith(run.Family, step));
        var ownWeight = OwnWeight(step);
        if (ownWeight > 0)
            run.Loss = ownWeight * (end - times.Translate(graph.End[step], oldOption, option));
        var rise = Close(run, graph.Queues.Behind(place.Unit, place.Behind)) * times.Stretch[option];
        return ownWeight > 0 ? rise + ownWeight * LeastAddedTrip(step, option, oldOption) : rise;
    }

    /// <summary>From another place, the trips onward may be shorter.</summary>
    private double LeastAddedTrip(int step, int option, int oldOption)
    {
        if (problem.PlaceOf[option] == problem.PlaceOf[oldOption])
            return 0;
        var figures = problem.Nominal;
        var least = figures.Exit[option] == Figures.NoExit ? Ticks.Never : figures.Exit[option] - figures.Exit[oldOption];
        foreach (ref readonly var arc in problem.Arcs.OutOf(step))
        {
            var target = graph.Options[arc.To];
            least = Math.Min(least, figures.Arcs.Lag(arc, option, target) - figures.Arcs.Lag(arc, oldOption, target));
        }

        return least < Ticks.Never ? least : 0;
    }

    private Run RunBehind(int unit, int step) => new(unit, setups.FamilyAfter(unit, step), graph.FreeAfter(unit, step));

    /// <summary>The weight of the paths that leave the unit at a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OwnWeight(int step) => weight[step] - (tree.Cause[next[step]] == step ? weight[next[step]] : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EndBehind(in Run run, int step) =>
        Ticks.Later(graph.ReadyTime(step), run.End + setups.TimeFor(run.Unit, run.Family, step)) + graph.DurationOf(step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ref Run run, int step)
    {
        (run.End, run.Family) = (EndBehind(run, step), setups.FamilyWith(run.Family, step));
        run.Loss += OwnWeight(step) * (run.End - graph.End[step]);
    }

    /// <summary>The step that follows the run passes on what it loses to all paths through it. So does its heir.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Close(in Run run, int follower)
    {
        var loss = run.Loss;
        if (weight[follower] > 0)
            loss += weight[follower] * (EndBehind(run, follower) - graph.End[follower]);
        var heir = setups.HeirOf(follower);
        if (heir != graph.Nobody && weight[heir] > 0 && tree.Cause[heir] == graph.Queues.Previous[heir])
            loss += weight[heir] * graph.AddedSetup(heir, run.Family);
        return loss;
    }

    /// <summary>Some steps in their new turns on a unit: what they leave it set up for, and when.</summary>
    private record struct Run(int Unit, int Family, double End)
    {
        public double Loss { get; set; }
    }
}
