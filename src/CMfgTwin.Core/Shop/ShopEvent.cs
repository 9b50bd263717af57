namespace CMfgTwin.Core;

internal enum EventKind
{
    OrderArrived,
    OrderReleased,
    StepStarted,
    StepPaused,
    StepResumed,

    /// <summary>An outage has spoilt the work, and the step is pending again.</summary>
    StepSpoilt,
    StepEnded,

    /// <summary>The step can never be done, and so its order can never be complete.</summary>
    StepAbandoned,
    PartLeft,
    PartArrived,
    ServiceDown,
    ServiceUp,
    PlanAdopted,
}

/// <summary>Something that happened in the shop. It holds what an onlooker could know, and nothing of the future.</summary>
internal readonly record struct ShopEvent(EventKind Kind, double At)
{
    public OrderState? Order { get; init; }

    public StepState? Step { get; init; }

    public PartState? Part { get; init; }

    /// <summary>Where a part is bound.</summary>
    public int Place { get; init; }

    public Downtime? Downtime { get; init; }

    public Plan? Plan { get; init; }

    /// <summary>What a step or a trip turned out to cost.</summary>
    public double Cost { get; init; }
}

/// <summary>One outage of a service. Its duration is the estimate, not the draw, and null if it never ends.</summary>
internal sealed class Downtime(int service, double since, Estimate? duration)
{
    public int Service => service;

    public double Since => since;

    public double ExpectedEnd(double now) => duration is null ? Ticks.Never : now + Ticks.From(duration.MeanRemaining(Ticks.ToUnits(now - since)));
}
