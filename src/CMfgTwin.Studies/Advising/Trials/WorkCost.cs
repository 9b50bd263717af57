namespace CMfgTwin.Studies;

/// <summary>
/// What things cost, in steps timed by a search. Effort is shared out by this and not by the clock, so results repeat.
/// </summary>
internal static class WorkCost
{
    /// <summary>On the invented plant of 1,000 steps, a future in the twin takes as long as so many evaluations.</summary>
    private const double EvaluationsPerFuture = 40;

    /// <summary>The same for a re-plan beside its search, and the steps that its search times by default.</summary>
    private const double EvaluationsPerReplan = 10;
    private const double StepsInDefaultReplan = 40_000;

    /// <summary>Making a changed shop's problem, and carrying a plan over to it.</summary>
    private const double EvaluationsPerChange = 500;

    public static double OfEvaluation(Problem problem) => Math.Max(1, problem.StepCount);

    public static double OfChange(Problem problem) => EvaluationsPerChange * OfEvaluation(problem);

    /// <summary>On average, half of the steps are still open at a re-plan.</summary>
    public static double OfFuture(Problem problem, double replans)
    {
        var steps = OfEvaluation(problem);
        var search = problem.Scenario.Study.ReplanEvaluations * steps / 2 ?? StepsInDefaultReplan;
        return EvaluationsPerFuture * (steps + problem.Model.StepsToArrive)
            + replans * (search + EvaluationsPerReplan * steps / 2);
    }
}
