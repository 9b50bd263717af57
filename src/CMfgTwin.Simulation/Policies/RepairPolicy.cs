namespace CMfgTwin.Simulation;

internal sealed class RepairPolicy() : Policy("repair")
{
    protected internal override Triggers Heeds => Triggers.ServiceDown;

    protected internal override Plan? React(Situation situation)
    {
        var kept = situation.Kept;
        var repaired = new Plan(situation.Problem, PlanRepair.Complete(situation.Problem, movesWaitingWork: true));
        if (OptionsOf(repaired).SequenceEqual(OptionsOf(kept)))
            return null;
        var order = repaired.Fitness.CompareTier(kept.Fitness);
        return order < 0 || (order == 0 && situation.Problem.Scenario.Preference.Choose(new Front([kept, repaired])) == repaired)
            ? repaired
            : null;
    }

    /// <summary>They tell a service's units apart where each has its own queue, which the count of changes does not.</summary>
    private static IEnumerable<int> OptionsOf(Plan plan) =>
        plan.StepsTaken.Order().Select(step => plan.Problem.RecipeOptionOf[plan.Solution.Options[step]]);
}
