namespace CMfgTwin.Simulation;

/// <summary>What has just happened.</summary>
[Flags]
public enum Triggers
{
    None = 0,

    /// <summary>An order has arrived unannounced, be it an urgent or an ordinary one.</summary>
    UrgentOrder = 1,

    /// <summary>A service has failed or left.</summary>
    ServiceDown = 2,

    /// <summary>A service is back, or has joined.</summary>
    ServiceUp = 4,

    /// <summary>An order is cancelled or has a new date, or its material is late or has come at last.</summary>
    OrderChanged = 8,

    /// <summary>A step has failed its inspection, or chance has picked an unexpected route.</summary>
    ExtraWork = 16,
    Disruptions = UrgentOrder | ServiceDown | ServiceUp | OrderChanged | ExtraWork,
    StepEnded = 32,

    /// <summary>Another of the scenario's re-planning periods has passed.</summary>
    Period = 64,
}
