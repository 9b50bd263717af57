namespace CMfgTwin.Simulation;

/// <summary>What an order's time from release to completion went on.</summary>
public enum LeadTimePart
{
    Work,

    /// <summary>Waiting for a service, its set-up, material or a decision.</summary>
    Queueing,
    Transport,

    /// <summary>Waiting for a repair, and work that an outage spoilt.</summary>
    Outage,
    Closed,

    /// <summary>Work that failed its inspection.</summary>
    Rework,

    /// <summary>The waits after its steps, such as for cooling or drying.</summary>
    Wait,

    /// <summary>Waiting for a delivery, or for another order to be complete.</summary>
    Supply,
}
