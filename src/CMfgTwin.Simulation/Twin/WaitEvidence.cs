namespace CMfgTwin.Simulation;

/// <summary>A real shop does not report the end of a wait. All that it shows is that the next step has not started.</summary>
internal static class WaitEvidence
{
    /// <summary>
    /// How long a resting part is known to have waited: until its next step could last have started, and did not.
    /// Since then its services were closed, down or at other work, so it may well be ready.
    /// </summary>
    public static double KnownToLast(PartState part, ShopState state)
    {
        if (part.Consumer is not { } next || part.Handover.Overlaps)
            return state.Now - part.Since;
        var lastChance = part.Since;
        foreach (var option in next.Step.Options)
        {
            foreach (var unit in state.UnitsOf(option.Service))
                lastChance = Ticks.Later(lastChance, LastFree(unit, state.Now));
        }

        return lastChance - part.Since;
    }

    /// <summary>The latest instant at which the unit was open and could have taken on work.</summary>
    private static double LastFree(UnitState unit, double now)
    {
        var until = unit.IsTaken ? unit.Main.Start : now;
        foreach (var outage in unit.Outages)
            until = Math.Min(until, outage.Since);
        if (unit.Lane.Hours is not { } hours || until <= 0)
            return until;
        var open = hours.OpenBy(until);
        return open > 0 ? hours.EndAt(open) : 0;
    }
}
