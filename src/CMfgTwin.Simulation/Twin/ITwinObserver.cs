namespace CMfgTwin.Simulation;

/// <summary>Follows a replication, and changes nothing in it.</summary>
internal interface ITwinObserver
{
    /// <summary>Whether it wants to settle at the start and end of each shift too.</summary>
    bool WatchesShifts => false;

    /// <summary>Whether <see cref="Begin"/> makes it forget all, and it needs no plan for the urgent orders under keep.</summary>
    bool CanBeginAgain => false;

    /// <summary>Called first, with what is under way at the start.</summary>
    void Begin(ShopState state) { }

    /// <summary>Called after the state has taken the event in.</summary>
    void Hear(in ShopEvent happened, ShopState state) { }

    /// <summary>Called when all that was due at an instant has happened. The next is null at the end.</summary>
    void Settle(ShopState state, double? next) { }
}
