namespace CMfgTwin.Core;

internal enum EventKind
{
    OrderArrived,
    OrderReleased,
    OrderDeclined,

    /// <summary>Its material has not come.</summary>
    OrderDelayed,
    OrderCancelled,

    /// <summary>It needs a service that has yet to join, and stays open although its steps are abandoned.</summary>
    OrderShelved,

    /// <summary>A service has joined, and the steps of a shelved order are pending again.</summary>
    OrderRevived,
    DueChanged,

    /// <summary>A receipt or a purchase has not come when it was expected.</summary>
    DeliveryLate,
    DeliveryCame,

    /// <summary>Chance has picked a route, or work on it has shown which was taken.</summary>
    RouteTaken,

    /// <summary>The route that was counted on cannot be done, and another stands in.</summary>
    RouteExpected,

    /// <summary>A step gets an option, outside any plan.</summary>
    StepAssigned,
    SetupStarted,

    /// <summary>A set-up that the scenario's state lists. It costs nothing more, and settles no route.</summary>
    SetupStated,
    SetupEnded,

    /// <summary>The set-up is stopped, since its step will never be done.</summary>
    SetupDropped,

    /// <summary>On a unit with batches that runs a step already, it joins that one's batch.</summary>
    StepStarted,

    /// <summary>The scenario's state says how many pieces of a step are made. They are paid for.</summary>
    PiecesStated,

    /// <summary>A running step turns out to have other helpers than it was taken to have.</summary>
    TeamChanged,

    /// <summary>Work was reported to start in closed hours, and so counts by the clock until the next shift.</summary>
    OvertimeBegan,

    /// <summary>Nobody can tell that it goes on beyond now.</summary>
    OvertimeEnded,
    WorkPaused,
    WorkResumed,

    /// <summary>A step's work is done, but it keeps its units until the last pieces of an overlapping step are there.</summary>
    WorkStarved,

    /// <summary>An outage has spoilt a set-up, or the steps on a unit, which are then pending again.</summary>
    WorkSpoilt,
    StepEnded,

    /// <summary>The step has ended but failed its inspection, and is pending again.</summary>
    StepFailed,

    /// <summary>Outages will never let the step finish on a service.</summary>
    StepBarred,

    /// <summary>The step will never be done, and so its order will never be complete.</summary>
    StepAbandoned,

    /// <summary>Stated work has worn a unit by more or less than the time between its start and its end.</summary>
    UnitWorn,

    /// <summary>A step that is only assumed to be finished leaves its unit set up as it was.</summary>
    FamilyKept,

    /// <summary>An overlapping step has done enough for a part to go ahead.</summary>
    FirstPiecesMade,

    /// <summary>A part's wait is over, and it may leave.</summary>
    WaitEnded,
    PartLeft,
    PartArrived,
    ServiceDown,
    ServiceUp,
    PlanAdopted,

    /// <summary>The shop goes on without a plan.</summary>
    PlanDropped,
    TimePassed,

    /// <summary>The scenario's past is over.</summary>
    Began,
}
