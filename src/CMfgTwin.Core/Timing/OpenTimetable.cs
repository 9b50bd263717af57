using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>The <see cref="Timetable"/> in open time, for a search that puts one step after another behind all that a unit has.</summary>
internal sealed class OpenTimetable(Problem problem, OpenTimes times, int[] options)
{
    private readonly double[] durations = problem.Nominal.Duration;
    private readonly double[] unitFree = new double[times.UnitFree.Length];
    private readonly int[] families = new int[times.UnitFree.Length];

    /// <summary>Per unit, as <see cref="OpenEnds.ClockEndUnder"/> takes it.</summary>
    private readonly double[] lastInstants = new double[times.UnitFree.Length];

    public OpenEnds Ends { get; } = new(problem, times, options);

    public void Clear()
    {
        times.UnitFree.CopyTo(unitFree, 0);
        times.UnitFamily.CopyTo(families, 0);
        times.UnitFreeByClock.CopyTo(lastInstants, 0);
    }

    public double FreeTimeOf(int unit) => unitFree[unit];

    /// <summary>The unit of a lane that takes the next step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstFree(Lane lane)
    {
        // Units that are free at the same open time may still differ by the clock.
        var first = lane.FirstFree(unitFree);
        for (var unit = first + 1; times.HasInstants && unit < lane.FirstUnit + lane.UnitCount; unit++)
        {
            if (unitFree[unit] == unitFree[first] && lastInstants[unit] < lastInstants[first])
                first = unit;
        }

        return first;
    }

    /// <summary>When a step that is ready by some time could start on a unit, if it need not fit a window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TurnOn(int unit, int step, double ready) =>
        Ticks.Later(ready, unitFree[unit] + times.SetupTime(unit, families[unit], problem.FamilyOf[step]));

    /// <summary>When it would end there under an option.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EndOn(int unit, int step, int option, double ready) =>
        times.FirstStart(step, option, TurnOn(unit, step, ready)) + durations[option];

    /// <summary>That end by the clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ClockEndOn(int unit, int step, int option, double end) =>
        Ends.ClockEndUnder(step, option, end, lastInstants[unit]);

    /// <summary>Gives a step an option, and the end that <see cref="EndOn"/> has told.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int unit, int step, int option, double end)
    {
        options[step] = option;
        unitFree[unit] = end;
        lastInstants[unit] = Ends.Set(step, end, lastInstants[unit]);
        families[unit] = SetupTable.FamilyAfter(families[unit], problem.FamilyOf[step]);
    }
}
