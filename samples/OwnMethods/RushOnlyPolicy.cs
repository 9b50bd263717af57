using CMfgTwin.Core;
using CMfgTwin.Simulation;

namespace OwnMethods;

/// <summary>Sits out every outage, and plans anew only for an urgent order, if that shortens the makespan.</summary>
internal sealed class RushOnlyPolicy(ISolver solver) : Policy
{
    public override string Name => "rush-only";

    protected override Triggers Heeds => Triggers.UrgentOrder;

    protected override Plan? React(Situation situation)
    {
        var plan = situation.Solve(solver, evaluations: 50);
        return plan.Objectives[Objective.Makespan].Nominal < situation.Kept.Objectives[Objective.Makespan].Nominal ? plan : null;
    }
}
