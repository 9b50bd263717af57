using CMfgTwin.Core;
using CMfgTwin.Simulation;

namespace OwnMethods;

/// <summary>Plans anew when a disruption would make an order late, but never twice within some time.</summary>
internal sealed class PatientPolicy(ISolver solver, double pause) : Policy("patient")
{
    private double? lastPlan;

    /// <summary>It remembers its last plan, so each replication needs its own.</summary>
    protected override Policy ForReplication() => new PatientPolicy(solver, pause);

    protected override Plan? React(Situation situation)
    {
        if (situation.Now < lastPlan + pause || !situation.Orders.Any(order => order.ExpectedCompletion > order.Due))
            return null;
        lastPlan = situation.Now;
        return situation.Solve(solver);
    }
}
