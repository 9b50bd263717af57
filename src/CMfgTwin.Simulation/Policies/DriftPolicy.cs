namespace CMfgTwin.Simulation;

/// <summary>Re-plans when some order's forecast is later, by more than a threshold, than the last new plan said.</summary>
internal sealed class DriftPolicy(ISolver solver, double? threshold) : Policy("drift")
{
    /// <summary>
    /// A forecast times all open steps. So in a replication, one piece of everyday news is passed over after it for each
    /// so many of them: a step then costs the same in a book of any size, and a slip is seen within 1% of the open work.
    /// </summary>
    private const int StepsPerNewsPassed = 100;

    private const Triggers Everyday = Triggers.StepEnded | Triggers.ExtraWork | Triggers.ServiceDown | Triggers.ServiceUp;

    private bool servesOneReplication;
    private int newsToPass;

    internal override ISolver Solver => solver;

    protected internal override Triggers Heeds => Triggers.Disruptions | Triggers.StepEnded;

    protected internal override Policy ForReplication() => new DriftPolicy(solver, threshold) { servesOneReplication = true };

    protected internal override Plan? React(Situation situation)
    {
        var allowed = AllowedSlip(situation.State);
        if (newsToPass > 0 && IsEveryday(situation, allowed))
        {
            newsToPass--;
            return null;
        }

        var forecast = situation.Kept;
        if (servesOneReplication)
            newsToPass = forecast.Problem.StepCount / StepsPerNewsPassed;
        return HasSlipped(forecast, allowed) ? situation.Solve(solver) : null;
    }

    /// <summary>An outage that is expected to outlast the slip allowed is not, at the instant at which it begins.</summary>
    private static bool IsEveryday(Situation situation, double allowed)
    {
        if ((situation.Triggers & ~Everyday) != 0)
            return false;
        var now = situation.State.Now;
        return (situation.Triggers & Triggers.ServiceDown) == 0
            || !situation.State.Outages.Exists(outage => outage.Since == now && outage.ExpectedEnd(now) - now > allowed);
    }

    private static bool HasSlipped(Plan forecast, double allowed)
    {
        var orders = forecast.Problem.Orders;
        for (var order = 0; order < orders.Length; order++)
        {
            if (!orders[order].IsAbandoned && forecast.Completion[order] - orders[order].Promised > allowed)
                return true;
        }

        return false;
    }

    /// <summary>In ticks: the threshold given, else the scenario's, else a twentieth of the first plan's length.</summary>
    private double AllowedSlip(ShopState state)
    {
        if ((threshold ?? state.Model.Scenario.Study.Drift) is { } drift)
            return Ticks.From(drift);
        return FirstLengthIn(state) / 20 ?? Ticks.Never;
    }
}
