using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>The ends of a plan's steps as a search holds them, each in the open time of its option.</summary>
/// <param name="problem">Whose steps they are.</param>
/// <param name="times">Its open times.</param>
/// <param name="options">Per step, the option in force. The search keeps it up to date.</param>
internal sealed class OpenEnds(Problem problem, OpenTimes times, int[] options)
{
    private readonly Figures figures = problem.Nominal;

    /// <summary>Per step, and a last one that stays 0.</summary>
    public double[] Open { get; } = new double[problem.StepCount + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ClockEnd(int step) => times.ClockEnd(options[step], Open[step]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ClockStart(int step) => times.ClockStart(options[step], Open[step] - figures.Duration[options[step]]);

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
    public void TimeWithoutUnit(int step) => Open[step] = ReadyTime(step, options[step]) + figures.Duration[options[step]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ClockArrival(in Arc arc, int option) => figures.Arcs.Arrival(arc, ClockEnd(arc.From), options[arc.From], option);
}
