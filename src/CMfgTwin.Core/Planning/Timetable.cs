using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>Turns a plan into times: each step starts as soon as its service is free and its parts have arrived.</summary>
internal sealed class Timetable(Problem problem, Figures figures)
{
    private readonly double[] serviceFree = new double[problem.LaneCount];

    public double[] Start { get; } = new double[problem.StepCount];

    public double[] End { get; } = new double[problem.StepCount];

    /// <summary>Times the steps of the sequence, which need not be all.</summary>
    public void Compute(int[] options, ReadOnlySpan<int> sequence)
    {
        Clear();
        foreach (var step in sequence) Append(step, options);
    }

    public void Clear() => figures.ServiceFree.AsSpan().CopyTo(serviceFree);

    /// <summary>Puts a step behind all that its service has so far. Its predecessors must have been timed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int step, int[] options)
    {
        var option = options[step];
        var start = Start[step] = StartIfAppended(step, option, options);
        serviceFree[problem.ServiceOf[option]] = End[step] = EndOf(option, start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StartIfAppended(int step, int option, int[] options) =>
        Ticks.Later(ReadyTime(step, option, options), serviceFree[problem.ServiceOf[option]]);

    /// <summary>The option under which a step would end first if it were appended.</summary>
    public int SoonestOption(int step, int[] options)
    {
        var (best, soonest) = (problem.FirstOption[step], Ticks.Never);
        for (var option = best; option < problem.FirstOption[step + 1]; option++)
            if (EndOf(option, StartIfAppended(step, option, options)) is var end && end < soonest) (best, soonest) = (option, end);
        return best;
    }

    public double EndOf(int option, double start) => start + figures.Duration[option];

    /// <summary>When the last of a step's parts would reach the provider of one of its options.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadyTime(int step, int option, int[] options)
    {
        var (ready, place) = (figures.Ready[option], problem.PlaceOf[option]);
        foreach (var predecessor in problem.Arcs.Before(step))
            ready = Ticks.Later(ready, End[predecessor] + figures.Travel.Time(problem.PlaceOf[options[predecessor]], place));
        return ready;
    }
}
