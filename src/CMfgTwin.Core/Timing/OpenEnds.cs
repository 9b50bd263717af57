using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// The ends of a plan's steps as a search holds them, each in the open time of its option. A step of no length may be done
/// in closed hours, so it has its instant by the clock too. The steps behind it on its unit need that only if they too have
/// no length.
/// </summary>
/// <param name="problem">Whose steps they are.</param>
/// <param name="times">Its open times.</param>
/// <param name="options">Per step, the option in force. The search keeps it up to date.</param>
internal sealed class OpenEnds(Problem problem, OpenTimes times, int[] options)
{
    private readonly Figures figures = problem.Nominal;

    /// <summary>Per step, and a last one that stays 0.</summary>
    public double[] Open { get; } = new double[problem.StepCount + 1];

    /// <summary>Per step, by the clock. It means nothing unless the step's option is an instant.</summary>
    public double[] Instants { get; } = new double[times.HasInstants ? problem.StepCount : 0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ClockEnd(int step) =>
        times.IsInstant(options[step]) ? Instants[step] : times.ClockEnd(options[step], Open[step]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ClockStart(int step) =>
        times.IsInstant(options[step])
            ? Instants[step]
            : times.ClockStart(options[step], Open[step] - figures.Duration[options[step]]);

    /// <summary>When a step would end by the clock under an option.</summary>
    /// <param name="step">Its predecessors must have their ends.</param>
    /// <param name="option">Any of its options.</param>
    /// <param name="end">Its end in open time.</param>
    /// <param name="lastInstant">The last instant before it on its unit; or, by the clock, when that unit was first free.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ClockEndUnder(int step, int option, double end, double lastInstant)
    {
        var earliest = times.ClockEnd(option, end);
        return times.IsInstant(option) ? Ticks.Later(Ticks.Later(earliest, lastInstant), ClockReadyTime(step, option)) : earliest;
    }

    /// <summary>Gives a step, which must have its option, its end. Returns the last instant on its unit from then on.</summary>
    /// <inheritdoc cref="ClockEndUnder" path="/param[@name!='option']"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Set(int step, double end, double lastInstant)
    {
        Open[step] = end;
        if (times.IsInstant(options[step]))
            lastInstant = Instants[step] = ClockEndUnder(step, options[step], end, lastInstant);
        return lastInstant;
    }

    /// <summary>When the second step of an arc would have the part under an option, in that option's open time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Arrival(in Arc arc, int option) =>
        times.SharesClock(arc, options[arc.From], option)
            ? figures.Arcs.Arrival(arc, Open[arc.From], options[arc.From], option)
            : times.OpenBy(option, ClockArrival(arc, option));

    /// <summary>The same for the last of a step's parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadyTime(int step, int option)
    {
        var ready = times.Release[option];
        foreach (ref readonly var arc in problem.Arcs.Into(step))
            ready = Ticks.Later(ready, Arrival(arc, option));
        return ready;
    }

    /// <summary>Times a step that waits for no unit: one that is frozen, or left out. It must have its option.</summary>
    public void TimeWithoutUnit(int step) =>
        Set(step, ReadyTime(step, options[step]) + figures.Duration[options[step]], lastInstant: 0);

    /// <summary><see cref="Arrival"/> by the clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ClockArrival(in Arc arc, int option) =>
        figures.Arcs.Arrival(arc, ClockEnd(arc.From), options[arc.From], option);

    private double ClockReadyTime(int step, int option)
    {
        var ready = times.ClockRelease[option];
        foreach (ref readonly var arc in problem.Arcs.Into(step))
            ready = Ticks.Later(ready, ClockArrival(arc, option));
        return ready;
    }
}
