namespace CMfgTwin.Simulation;

/// <summary>Follows a replication, and changes nothing in it.</summary>
internal interface ITwinObserver
{
    /// <summary>Called after the state has taken the event in.</summary>
    void Hear(in ShopEvent happened, ShopState state)
    {
    }

    /// <summary>Called when all that was due at an instant has happened. The next is null at the end.</summary>
    void Settle(ShopState state, double? next)
    {
    }
}
