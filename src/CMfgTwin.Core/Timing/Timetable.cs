using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// Turns a plan into times: each step starts as soon as its parts have arrived and a unit of its lane is free, set up
/// and open. A set-up begins as soon as the unit is free, whether the parts are there or not.
/// Helpers, batches, overlap and longest waits add to that: see <see cref="CoupledTimes"/>.
/// </summary>
internal sealed class Timetable
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly bool isPlain;
    private readonly Lane[] lanes;
    private readonly double[] unitFree;
    private readonly int[] families;
    private readonly CoupledTimes? coupled;
    private readonly LongestWaits? longestWaits;

    public Timetable(Problem problem, Figures figures)
    {
        (this.problem, this.figures) = (problem, figures);
        var network = problem.Model.Network;
        isPlain = network.IsPlain && !problem.IsCoupled;
        lanes = network.Lanes;
        unitFree = new double[figures.UnitFree.Length];
        families = new int[figures.Families.Length];
        Start = new double[problem.StepCount];
        End = new double[problem.StepCount];
        Setups = new (double, double)?[network.HasSetups ? problem.StepCount : 0];
        Units = new int[network.HasPools ? problem.StepCount : 0];
        if (!problem.IsCoupled)
            return;
        coupled = new CoupledTimes(problem, figures, this, unitFree, families);
        if (problem.Traits.HasFlag(Traits.LongestWaits))
            longestWaits = new LongestWaits(problem, figures, this, coupled);
    }

    public double[] Start { get; }

    public double[] End { get; }

    /// <summary>For each step, its set-up if it has one. Empty in a shop without set-ups.</summary>
    public (double Start, double End)?[] Setups { get; }

    /// <summary>For each step, the unit that takes it. Empty in a shop whose lanes have one unit each.</summary>
    public int[] Units { get; }

    /// <summary>Per unit, when it has done the steps so far.</summary>
    public ReadOnlySpan<double> UnitFree => unitFree;

    /// <summary>Per unit, what it is set up for by then.</summary>
    public ReadOnlySpan<int> Families => families;

    /// <summary>A key that sorts steps by their starts, and at one start puts those of no length first.</summary>
    public static double TurnOf(double start, double end) => start + (end > start ? 0.5 : 0);

    /// <inheritdoc cref="OpenBatches.LeaderOf"/>
    public int LeaderOf(int step) => coupled?.LeaderOf(step) ?? Problem.None;

    /// <summary>Whether a step is in a batch that another one opened.</summary>
    public bool HasJoined(int step) => LeaderOf(step) is not Problem.None and var leader && leader != step;

    /// <summary>How long a step is worked on under its option. In a batch, that is as long as the longest.</summary>
    public double WorkOf(int step, int option) => coupled?.Work[step] ?? figures.Duration[option];

    /// <summary>
    /// Times the steps of the sequence, which need not be all.
    /// It keeps the longest waits that the sequence allows.
    /// </summary>
    public void Compute(int[] options, ReadOnlySpan<int> sequence)
    {
        if (longestWaits is null)
            AppendAll(options, sequence);
        else
            longestWaits.KeepMost(options, sequence);
    }

    /// <summary>The same; but it gives up, and returns false, where the sequence stands in the way of a longest wait.</summary>
    public bool TryCompute(int[] options, ReadOnlySpan<int> sequence)
    {
        if (longestWaits is not null)
            return longestWaits.TryKeepAll(options, sequence);
        AppendAll(options, sequence);
        return true;
    }

    /// <summary>One pass from the empty shop. It puts off only those steps that earlier passes have asked for.</summary>
    public void AppendAll(int[] options, ReadOnlySpan<int> sequence)
    {
        FreeUnits();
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

    /// <summary>Begins a timetable that is made step by step. That puts no step off for a longest wait.</summary>
    public void Clear()
    {
        FreeUnits();
        if (coupled is not null)
            Array.Clear(coupled.PutOffUntil);
    }

    /// <summary>Puts a step behind all that its lane has so far. Its predecessors must have been timed.</summary>
    public void Append(int step, int[] options)
    {
        var option = options[step];
        if (isPlain)
        {
            AppendPlain(step, options);
        }
        else if (coupled is not null)
        {
            coupled.Append(step, options);
        }
        else if (problem.IsSkip(option))
        {
            Start[step] = End[step] = ReadyTime(step, option, options);
        }
        else
        {
            var unit = FirstFree(option);
            var setup = SetupFor(step, option, unitFree[unit], families[unit]);
            Start[step] = FirstStart(step, option, Ticks.Later(LastArrival(step, option, options), setup?.End ?? unitFree[unit]));
            unitFree[unit] = End[step] = EndOf(step, option, Start[step]);
            if (Units.Length > 0)
                Units[step] = unit;
            if (Setups.Length > 0)
                (Setups[step], families[unit]) = (setup, SetupTable.FamilyAfter(families[unit], problem.FamilyOf[step]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StartIfAppended(int step, int option, int[] options)
    {
        if (isPlain)
            return Ticks.Later(LastArrival(step, option, options), unitFree[problem.LaneOf[option]]);
        if (coupled is not null)
            return coupled.StartIfAppended(step, option, options);
        var unit = FirstFree(option);
        return StartBehind(step, option, LastArrival(step, option, options), unitFree[unit], families[unit]);
    }

    /// <summary>
    /// When a step could start on a unit that is free then, and set up for that family.
    /// Not for a coupled shop.
    /// </summary>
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
            : problem
                .LaneFor(option)
                .EndOf(start, problem.Splits[step], coupled?.WorkIfAppended(step, option) ?? figures.Duration[option]);

    /// <summary>When a step would have enough of its parts to start, under one of its options.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadyTime(int step, int option, int[] options) =>
        coupled is null ? LastArrival(step, option, options) : coupled.PartsFor(step, option, options).First;

    private void FreeUnits()
    {
        figures.UnitFree.AsSpan().CopyTo(unitFree);
        figures.Families.AsSpan().CopyTo(families);
        coupled?.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LastArrival(int step, int option, int[] options)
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
        var start = Start[step] = Ticks.Later(LastArrival(step, option, options), free);
        free = End[step] = start + figures.Duration[option];
    }

    private int FirstFree(int option) => lanes[problem.LaneOf[option]].FirstFree(unitFree);

    private (double Start, double End)? SetupFor(int step, int option, double free, int family)
    {
        var lane = lanes[problem.LaneOf[option]];
        return lane.Setups?.Between(family, problem.FamilyOf[step]) is { } setup
            ? lane.SetupFrom(free, setup, figures.Level)
            : null;
    }

    private double FirstStart(int step, int option, double ready) =>
        lanes[problem.LaneOf[option]].FirstStart(ready, problem.Splits[step], problem.Nominal.Duration[option]);
}
