namespace CMfgTwin.Core;

internal enum EventKind
{
    OrderArrived,
    OrderReleased,
    OrderDeclined,

    /// <summary>Its material has not come.</summary>
    OrderDelayed,
    OrderCancelled,
    DueChanged,

    /// <summary>Chance has picked a route, or work on it has shown which was taken.</summary>
    RouteTaken,

    /// <summary>The route that was counted on cannot be done, and another stands in.</summary>
    RouteExpected,

    /// <summary>A step gets an option, outside any plan.</summary>
    StepAssigned,
    SetupStarted,
    SetupEnded,
    StepStarted,
    WorkPaused,
    WorkResumed,

    /// <summary>An outage has spoilt a set-up, or a step, which is then pending again.</summary>
    WorkSpoilt,
    StepEnded,

    /// <summary>The step has ended but failed its inspection, and is pending again.</summary>
    StepFailed,

    /// <summary>The step will never be done, and so its order will never be complete.</summary>
    StepAbandoned,
    PartLeft,
    PartArrived,
    ServiceDown,
    ServiceUp,
    PlanAdopted,

    /// <summary>The shop goes on without a plan.</summary>
    PlanDropped,
    TimePassed,
}

/// <summary>Something that happened in the shop. It holds what an onlooker could know, and nothing of the future.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="At">When, in ticks.</param>
/// <param name="Subject">To what: an order, a step, a unit, a part, a downtime or a plan.</param>
internal readonly record struct ShopEvent(EventKind Kind, double At, object? Subject)
{
    /// <summary>The unit of a start, the wait of a delay, or the branch of a route.</summary>
    public object? Detail { get; init; }

    /// <summary>The place that a part is bound for, or the option that a step gets.</summary>
    public int Number { get; init; }

    /// <summary>What a step, a set-up or a trip turned out to cost; or a new due date.</summary>
    public double Amount { get; init; }
}

/// <summary>A time of waiting. Its duration is the estimate, not the draw, and null if no end is in sight.</summary>
internal class Wait(double since, Estimate? duration)
{
    public double Since => since;

    public Estimate? Duration => duration;

    public double ExpectedEnd(double now) => duration is null ? Ticks.Never : now + Ticks.From(duration.MeanRemaining(Ticks.ToUnits(now - since)));
}

/// <summary>One outage of some of a service's units, which are given by their numbers in the shop.</summary>
internal sealed class Downtime(int service, int[] units, double since, Estimate? duration) : Wait(since, duration)
{
    public int Service => service;

    public int[] Units => units;

    /// <summary>Whether it stands for a service that has yet to join, or has left.</summary>
    public bool IsAbsence { get; init; }
}
