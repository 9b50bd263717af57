namespace CMfgTwin.Simulation;

internal sealed class ReschedulePolicy(ISolver solver, long? evaluations) : Policy
{
    public const string Word = "reschedule";

    public override string Name => Word;

    internal override bool Replans => true;

    internal override Plan? React(ShopState state, Upset upset, CancellationToken cancellationToken)
    {
        var (problem, scenario) = (new Problem(state), state.Model.Scenario);
        if (problem.StepCount == 0) return new Plan(problem, new Solution(problem));
        // A study has the other cores busy with other replications.
        var budget = new Budget { MaxEvaluations = evaluations ?? scenario.Study.ReplanEvaluations, Threads = 1 };
        return scenario.Preference.Choose(solver.Solve(problem, budget, upset.Seed, cancellationToken));
    }
}
