namespace CMfgTwin.Formats;

internal enum StoppageKind
{
    Down,
    Maintenance,

    /// <summary>The service has yet to join, or has left.</summary>
    Absent,
}

/// <summary>A time in which a service is known not to work, other than its closed hours.</summary>
/// <param name="Kind">Why it stands still.</param>
/// <param name="Service">Its id.</param>
/// <param name="Start">In the scenario's unit.</param>
/// <param name="End">When it is expected back, or null if no end is in sight.</param>
internal sealed record Stoppage(StoppageKind Kind, string Service, double Start, double? End)
{
    /// <summary>From 1, or null for all of the service's.</summary>
    public int? Unit { get; init; }

    /// <summary>The outages that are going on, and the maintenance that is not over.</summary>
    public static IEnumerable<Stoppage> AllOf(ShopState state)
    {
        var maintenance =
            from service in state.Model.Network.Services
            from stop in service.Maintenance
            where Ticks.From(stop.To) > state.Now
            select new Stoppage(StoppageKind.Maintenance, service.Id, stop.From, double.IsFinite(stop.To) ? stop.To : null);
        return state.Outages.SelectMany(outage => Of(state, outage)).Concat(maintenance);
    }

    private static IEnumerable<Stoppage> Of(ShopState state, Downtime outage)
    {
        var network = state.Model.Network;
        var service = network.Services[outage.Service];
        var kind = outage.IsAbsence ? StoppageKind.Absent : StoppageKind.Down;
        var back = outage.ExpectedEnd(state.Now);
        var whole = new Stoppage(kind, service.Id, Ticks.ToUnits(outage.Since), back < Ticks.Never ? Ticks.ToUnits(back) : null);
        if (outage.Units.Length == service.Capacity)
            return [whole];
        return outage.Units.Order().Select(unit => whole with { Unit = HeldUnit.Of(network, outage.Service, unit).Unit });
    }
}
