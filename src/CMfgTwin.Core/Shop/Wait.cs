namespace CMfgTwin.Core;

/// <summary>A time of waiting. Its duration is the estimate, not the draw, and null if no end is in sight.</summary>
internal class Wait(double since, Estimate? duration)
{
    public double Since { get; } = since;

    /// <summary>From when its duration counts: its start; or time 0, where the estimate is that of its end.</summary>
    public double CountsFrom { get; protected init; } = since;

    public Estimate? Duration => duration;

    public double ExpectedEnd(double now) =>
        duration is null ? Ticks.Never : now + Ticks.From(duration.MeanRemaining(Ticks.ToUnits(now - CountsFrom)));
}
