namespace CMfgTwin.Tests;

internal static class CheckedPlans
{
    /// <summary>The preferred plan of a solver. The checker must find it valid, and give it the same objectives.</summary>
    public static Plan CheckedPlanBy(this Shop shop, string solver)
    {
        var front = SolverCatalog.Create(solver).Solve(Problem.From(shop.Scenario), Budget.Evaluations(5000), seed: 1);
        var plan = shop.Scenario.Preference.Choose(front);
        var verdict = PlanChecker.Check(shop.Scenario, plan.Operations);
        Assert.Empty(verdict.Findings);
        Assert.All(plan.Objectives, objective => Assert.Equal(verdict.Objectives[objective.Key], objective.Value.Nominal, 1e-6));
        return plan;
    }
}
