namespace CMfgTwin.Simulation;

internal sealed class PeriodicPolicy(ISolver solver, double? period) : Policy("periodic")
{
    internal override ISolver Solver => solver;

    protected internal override Triggers Heeds => Triggers.Period;

    protected internal override double? Period => period;

    protected internal override Plan? React(Situation situation) => situation.Solve(solver);
}
