namespace CMfgTwin.Simulation;

/// <summary>An outage that is going on at the start, with the name of its draw.</summary>
internal sealed record KeyedDowntime(Downtime Downtime, ulong Key)
{
    public static KeyedDowntime[] AllOf(ShopState state, OutageKeys keys) =>
        [
            .. state.Outages.Select(downtime => new KeyedDowntime(
                downtime,
                downtime.Duration is null ? 0 : keys.TakeForOngoing(state.Model.Network.Services[downtime.Service].Id)
            )),
        ];

    /// <summary>When it will end, given how long it has lasted.</summary>
    public double EndIn(Future future, double now)
    {
        if (Downtime.Duration is not { } duration)
            return Ticks.Never;
        var probability = future.Probability(DrawKey.Repair(Key, 0));
        var from = Downtime.CountsFrom;
        return from + Ticks.From(future.DrawBeyond(duration, probability, Ticks.ToUnits(now - from)));
    }
}
