namespace CMfgTwin.Simulation;

internal sealed class ReschedulePolicy(ISolver solver, long? evaluations) : Policy("reschedule")
{
    internal override ISolver Solver => solver;

    protected internal override Plan? React(Situation situation) => situation.Solve(solver, evaluations);
}
