using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// Turns a plan into times: each step starts as soon as its parts have arrived and a unit of its lane is free, set up
/// and open. A set-up begins as soon as the unit is free, whether the parts are there or not.
/// </summary>
internal sealed class Timetable(Problem problem, Figures figures)
{
    private readonly bool isPlain = problem.Model.Network.IsPlain;
    private readonly Lane[] lanes = problem.Model.Network.Lanes;
    private readonly double[] unitFree = new double[figures.UnitFree.Length];
    private readonly int[] families = new int[figures.Families.Length];

    public double[] Start { get; } = new double[problem.StepCount];

    public double[] End { get; } = new double[problem.StepCount];

    /// <summary>For each step, its set-up if it has one. Empty in a shop without set-ups.</summary>
    public (double Start, double End)?[] Setups { get; } =
        new (double, double)?[problem.Model.Network.HasSetups ? problem.StepCount : 0];

    /// <summary>For each step, the unit that takes it. Empty in a shop whose lanes have one unit each.</summary>
    public int[] Units { get; } = new int[problem.Model.Network.HasPools ? problem.StepCount : 0];

    /// <summary>Per unit, when it has done the steps so far.</summary>
    public ReadOnlySpan<double> UnitFree => unitFree;

    /// <summary>Per unit, what it is set up for by then.</summary>
    public ReadOnlySpan<int> Families => families;

    /// <summary>A key that sorts steps by their starts, and at one start puts those of no length first.</summary>
    public static double TurnOf(double start, double end) => start + (end > start ? 0.5 : 0);

    /// <summary>Times the steps of the sequence, which need not be all.</summary>
    public void Compute(int[] options, ReadOnlySpan<int> sequence)
    {
        Clear();
        if (isPlain)
        {
            foreach (var step in sequence)
                AppendPlain(step, options);
        }
        else
        {
            foreach (var step in sequence)
                Append(step, options);
        }
    }

    public void Clear()
    {
        figures.UnitFree.AsSpan().CopyTo(unitFree);
        figures.Families.AsSpan().CopyTo(families);
    }

    /// <summary>Puts a step behind all that its lane has so far. Its predecessors must have been timed.</summary>
    public void Append(int step, int[] options)
    {
        var option = options[step];
        if (isPlain)
        {
            AppendPlain(step, options);
        }
        else if (problem.IsSkip(option))
        {
            Start[step] = End[step] = ReadyTime(step, option, options);
        }
        else
        {
            var unit = FirstFree(option);
            var setup = SetupFor(step, option, unitFree[unit], families[unit]);
            Start[step] = FirstStart(step, option, Ticks.Later(ReadyTime(step, option, options), setup?.End ?? unitFree[unit]));
            unitFree[unit] = End[step] = EndOf(step, option, Start[step]);
            if (Units.Length > 0)
                Units[step] = unit;
            if (Setups.Length > 0)
                (Setups[step], families[unit]) = (setup, SetupTable.FamilyAfter(families[unit], problem.FamilyOf[step]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StartIfAppended(int step, int option, int[] options) =>
        isPlain
            ? Ticks.Later(ReadyTime(step, option, options), unitFree[problem.LaneOf[option]])
            : StartBehind(
                step,
                option,
                ReadyTime(step, option, options),
                unitFree[FirstFree(option)],
                families[FirstFree(option)]
            );

    /// <summary>When a step could start on a unit that is free then, and set up for that family.</summary>
    public double StartBehind(int step, int option, double ready, double free, int family) =>
        FirstStart(step, option, Ticks.Later(ready, SetupFor(step, option, free, family)?.End ?? free));

    /// <summary>The option under which a step would end first if it were appended.</summary>
    public int SoonestOption(int step, int[] options)
    {
        var (best, soonest) = (problem.FirstOption[step], Ticks.Never);
        for (var option = best; option < problem.FirstOption[step + 1]; option++)
        {
            if (EndOf(step, option, StartIfAppended(step, option, options)) is var end && end < soonest)
                (best, soonest) = (option, end);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EndOf(int step, int option, double start) =>
        isPlain
            ? start + figures.Duration[option]
            : lanes[problem.LaneOf[option]].EndOf(start, problem.Splits[step], figures.Duration[option]);

    /// <summary>When the last of a step's parts would reach the provider of one of its options.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadyTime(int step, int option, int[] options)
    {
        var ready = figures.Ready[option];
        foreach (ref readonly var arc in problem.Arcs.Into(step))
            ready = Ticks.Later(ready, figures.Arcs.Arrival(arc, End[arc.From], options[arc.From], option));
        return ready;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AppendPlain(int step, int[] options)
    {
        var option = options[step];
        ref var free = ref unitFree[problem.LaneOf[option]];
        var start = Start[step] = Ticks.Later(ReadyTime(step, option, options), free);
        free = End[step] = start + figures.Duration[option];
    }

    private int FirstFree(int option) => lanes[problem.LaneOf[option]].FirstFree(unitFree);

    private (double Start, double End)? SetupFor(int step, int option, double free, int family)
    {
        var lane = lanes[problem.LaneOf[option]];
        if (lane.Setups?.Between(family, problem.FamilyOf[step]) is not { } setup)
            return null;
        var start = lane.FirstStart(free, splits: true, setup.TimeAt(Level.Nominal));
        return (start, lane.EndOf(start, splits: true, setup.TimeAt(figures.Level)));
    }

    private double FirstStart(int step, int option, double ready) =>
        lanes[problem.LaneOf[option]].FirstStart(ready, problem.Splits[step], problem.Nominal.Duration[option]);
}
