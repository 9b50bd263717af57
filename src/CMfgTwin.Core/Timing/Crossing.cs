using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// An arc between two options, with all at hand that takes a time from the one's clock to the other's. It remembers its
/// last answer, since most moves leave most times as they are; so each serves one direction only.
/// </summary>
/// <param name="from">The hours of the first step, which must take some time if it has any. Null where it works round the clock.</param>
/// <param name="to">Those of the second step.</param>
/// <param name="lag">By the clock.</param>
internal struct Crossing(OpenHours? from, OpenHours? to, double lag)
{
    private double question = double.NaN;
    private double answer;

    /// <summary>When the second step has the part, given the end of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Arrival(double end)
    {
        if (end == question)
            return answer;
        var arrival = (from is null ? end : from.EndAt(end)) + lag;
        question = end;
        return answer = to is null ? arrival : to.OpenBy(arrival);
    }

    /// <inheritdoc cref="OpenTimes.LatestEnd"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LatestEnd(double start)
    {
        if (start == question)
            return answer;
        if (start == Ticks.Never)
            return start;
        var departure = (to is null || start < 0 ? start : to.StartAt(start)) - lag;
        question = start;
        return answer = from is null ? departure : from.OpenByLatest(departure);
    }
}
