namespace CMfgTwin.Simulation;

/// <summary>Re-plans when some order's forecast is later, by more than a threshold, than the last new plan said.</summary>
internal sealed class DriftPolicy(ISolver solver, double? threshold) : Policy("drift")
{
    internal override ISolver Solver => solver;

    protected internal override Triggers Heeds => Triggers.Disruptions | Triggers.StepEnded;

    protected internal override Plan? React(Situation situation)
    {
        var (state, forecast) = (situation.State, situation.Kept);
        var allowed = (threshold ?? state.Model.Scenario.Study.Drift) is { } drift
            ? Ticks.From(drift)
            : (state.Plan.First?.To - state.Plan.First?.From) / 20;
        var slipping = forecast.Problem.Orders.Where(
            (order, number) => !order.IsAbandoned && forecast.Completion[number] - order.Promised > allowed
        );
        return slipping.Any() ? situation.Solve(solver) : null;
    }
}
