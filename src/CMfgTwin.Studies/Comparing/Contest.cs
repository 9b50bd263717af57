using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>A problem under the name that a comparison gives it.</summary>
internal sealed record Contest(string Name, Problem Problem)
{
    private const long FirstPlanEvaluations = 50_000;

    public static Contest Of(Scenario scenario) => new(scenario.Name, Problem.From(scenario));

    /// <summary>The re-plan at the scenario's first disruption, or the first plan if there is none. All solvers take over from one plan of the default solver.</summary>
    public static Contest AtFirstDisruption(Scenario scenario)
    {
        var first = Of(scenario);
        if (!scenario.Disruptions.Any)
            return first;
        var plan = scenario.Preference.Choose(
            new MemeticSolver().Solve(first.Problem, Budget.Evaluations(FirstPlanEvaluations), scenario.Study.Seed)
        );
        return FirstReplan.Of(plan) is { } replan ? first with { Problem = replan } : first;
    }
}
