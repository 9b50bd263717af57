using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>The time that lies between the two steps of an arc, at one level of the estimates. It runs by the clock.</summary>
/// <param name="placeOf">For each option, where its service is.</param>
/// <param name="travel">The trips between those places.</param>
internal sealed class ArcTimes(int[] placeOf, TravelTable travel)
{
    /// <summary>The least time from the end of the first step to the start of the second, under an option for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lag(in Arc arc, int fromOption, int toOption) =>
        arc.MayTravel ? travel.Time(placeOf[fromOption], placeOf[toOption]) : 0;

    /// <summary>When the second step has the part, given the end of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Arrival(in Arc arc, double end, int fromOption, int toOption) => end + Lag(arc, fromOption, toOption);
}
