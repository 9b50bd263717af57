namespace CMfgTwin.Simulation;

/// <summary>Something with a name that some of an order's lead time went on.</summary>
internal readonly record struct Holdup(HoldupKind Kind, string Name);

/// <summary>Each says what its holdup is named by.</summary>
internal enum HoldupKind
{
    /// <summary>The step after which the parts had to wait.</summary>
    Wait,

    /// <summary>The person or tool that was at other work.</summary>
    HelperBusy,

    /// <summary>The one that was closed while the step's own service was open.</summary>
    HelperClosed,

    /// <summary>The one that was down.</summary>
    HelperDown,

    /// <summary>The order whose step came last to a batch.</summary>
    Batch,

    /// <summary>The step that the plan put off, to keep a longest wait.</summary>
    MaxWait,

    /// <summary>The step that had yet to be released.</summary>
    Release,

    /// <summary>The order that had to be complete first.</summary>
    Order,

    /// <summary>The material that had yet to come.</summary>
    Material,
}
