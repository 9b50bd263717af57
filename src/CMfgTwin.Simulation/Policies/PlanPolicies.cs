namespace CMfgTwin.Simulation;

internal sealed class KeepPolicy() : Policy("keep")
{
    protected internal override Triggers Heeds => Triggers.None;

    internal override bool MovesWork => false;

    protected internal override Plan? React(Situation situation) => null;
}

internal sealed class ReschedulePolicy(ISolver solver, long? evaluations) : Policy("reschedule")
{
    internal override ISolver Solver => solver;

    protected internal override Plan? React(Situation situation) => situation.Solve(solver, evaluations);
}

internal sealed class RepairPolicy() : Policy("repair")
{
    protected internal override Triggers Heeds => Triggers.ServiceDown;

    protected internal override Plan? React(Situation situation)
    {
        var (kept, repaired) = (situation.Kept, new Plan(situation.Problem, PlanRepair.Complete(situation.Problem, movesWaitingWork: true)));
        if (repaired.Fitness.Changes == kept.Fitness.Changes) return null;
        var order = repaired.Fitness.CompareTier(kept.Fitness);
        return order < 0 || (order == 0 && situation.Problem.Scenario.Preference.Choose(new Front([kept, repaired])) == repaired) ? repaired : null;
    }
}

internal sealed class PeriodicPolicy(ISolver solver, double? period) : Policy("periodic")
{
    internal override ISolver Solver => solver;

    protected internal override Triggers Heeds => Triggers.Period;

    protected internal override double? Period => period;

    protected internal override Plan? React(Situation situation) => situation.Solve(solver);
}

/// <summary>Re-plans when some order's forecast is later, by more than a threshold, than the last new plan said.</summary>
internal sealed class DriftPolicy(ISolver solver, double? threshold) : Policy("drift")
{
    internal override ISolver Solver => solver;

    protected internal override Triggers Heeds => Triggers.Disruptions | Triggers.StepEnded;

    protected internal override Plan? React(Situation situation)
    {
        var (state, forecast) = (situation.State, situation.Kept);
        var allowed = (threshold ?? state.Model.Scenario.Study.Drift) is { } drift ? Ticks.From(drift) : (state.FirstPlan?.To - state.FirstPlan?.From) / 20;
        var slipping = forecast.Problem.Orders.Where((order, number) => !order.IsAbandoned && forecast.Nominal.Completion[number] - order.Promised > allowed);
        return slipping.Any() ? situation.Solve(solver) : null;
    }
}
