namespace CMfgTwin.Core;

/// <summary>One step's wait for another. <see cref="ArcTimes"/> says how long it is.</summary>
/// <param name="From">The step that makes the part.</param>
/// <param name="To">The step that needs it.</param>
/// <param name="Way">One of the constants here, or the position of its rules among <see cref="Problem.Handovers"/>.</param>
internal readonly record struct Arc(int From, int To, int Way)
{
    /// <summary>The part is there at once, whichever options the two steps take.</summary>
    public const int Direct = 0;

    /// <summary>The part may need a trip, and nothing else.</summary>
    public const int ByTrip = 1;

    /// <summary>The second step is of another order, and waits until the first step's part is delivered.</summary>
    public const int BetweenOrders = 2;

    public bool IsBetweenOrders => Way == BetweenOrders;
}
