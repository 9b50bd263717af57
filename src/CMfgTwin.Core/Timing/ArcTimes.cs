using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>The time that lies between the two steps of an arc, at one level of the estimates. It runs by the clock.</summary>
/// <param name="problem">Whose arcs they are.</param>
/// <param name="level">Of the waits and the trips.</param>
/// <param name="exit">As <see cref="Figures.Exit"/>.</param>
internal sealed class ArcTimes(Problem problem, Level level, double[] exit)
{
    private readonly int[] placeOf = problem.PlaceOf;
    private readonly TravelTable travel = problem.Model.Network.TravelAt(level);
    private readonly double[] waits = ListWaits(problem.Handovers, level);

    public IEnumerable<double> AllWaits => waits;

    /// <summary>
    /// The wait and the trip, under an option for each step. Unless the two overlap,
    /// it is the least time from the end of the first to the start of the second.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lag(in Arc arc, int fromOption, int toOption)
    {
        if (arc.Way == Arc.Direct)
            return 0;
        return arc.Way == Arc.ByTrip
            ? travel.Time(placeOf[fromOption], placeOf[toOption])
            : LagByRules(arc, fromOption, toOption);
    }

    /// <summary>When the second step has the whole part, given the end of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Arrival(in Arc arc, double end, int fromOption, int toOption) => end + Lag(arc, fromOption, toOption);

    /// <summary>Whether the second step may start on the first pieces. A batch takes and gives all its pieces at once.</summary>
    public bool Overlaps(in Arc arc, int fromOption, int toOption) =>
        problem.HandoverOf(arc).Overlaps && !problem.IsOnBatchService(fromOption) && !problem.IsOnBatchService(toOption);

    private static double[] ListWaits(Handover[] handovers, Level level)
    {
        var waits = new double[handovers.Length];
        for (var way = 0; way < waits.Length; way++)
            waits[way] = handovers[way].WaitAt(level);
        return waits;
    }

    private double LagByRules(in Arc arc, int fromOption, int toOption)
    {
        if (problem.IsSkip(fromOption))
            return 0;
        return arc.IsBetweenOrders ? exit[fromOption] : waits[arc.Way] + travel.Time(placeOf[fromOption], placeOf[toOption]);
    }
}
