namespace CMfgTwin.Core;

/// <summary>One step's wait for another. <see cref="ArcTimes"/> says how long it is.</summary>
/// <param name="From">The step that makes the part.</param>
/// <param name="To">The step that needs it.</param>
/// <param name="MayTravel">False where the part never needs a trip, whichever options the two steps take.</param>
internal readonly record struct Arc(int From, int To, bool MayTravel);
