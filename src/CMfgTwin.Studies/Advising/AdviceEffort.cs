using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>
/// Shares a fixed amount of work among the trials of an advice. A large shop gets shorter searches and fewer futures.
/// </summary>
/// <param name="problem">Of the plan to start from.</param>
/// <param name="futureCost">What one future costs under the policy.</param>
/// <param name="share">Of the usual work.</param>
internal sealed class AdviceEffort(Problem problem, double futureCost, double share)
{
    /// <summary>So many remedies are judged in full. More would not be read.</summary>
    public const int Finalists = 10;

    /// <summary>For the whole shop, so many of the latest orders get a higher weight and a later date tried.</summary>
    public const int OrdersWithOwnRemedies = 2;

    public const int MostRemedies = Finalists + OrdersWithOwnRemedies;

    /// <summary>The usual work, in steps timed. The solver spends the first on a first plan by default.</summary>
    public const double FirstPlanWork = 3e8;
    private const double ScreeningSearches = 8e8;
    private const double ScreeningFutures = 2e8;
    private const double JudgingSearches = 24e8;
    private const double JudgingFutures = 6e8;

    /// <summary>With so many searches, an interval over them is an eighth wider than if their spread were known.</summary>
    private const int Rounds = 12;

    /// <summary>The baseline and the plan as it is meet the futures too.</summary>
    private const int JudgedArms = MostRemedies + 2;

    private const long UsualFutures = 1000;
    private const long LeastFutures = 2 * Rounds;
    private const long MostScreeningFutures = 100;
    private const long LeastScreeningFutures = 4;

    /// <summary>A search gets at least so many steps timed, and may get so many evaluations however small the shop is.</summary>
    private const double LeastSearch = 1e5;
    private const long EvaluationsForToy = 500;

    /// <summary>All outcomes stay in memory. This many figures for each arm keep that below half a gigabyte.</summary>
    private const long MostFigures = 1_000_000;
    private const int FiguresPerFuture = 10;

    /// <summary>Each suspect is screened in about so many ways. A search of fewer evaluations tells little.</summary>
    private const int ChangesPerSuspect = 3;
    private const int LeastUsefulEvaluations = 2500;

    /// <summary>Checking a new plan may add this share to its search. With too few futures it would tell nothing.</summary>
    private const double ShareForCheck = 0.1;
    private const int LeastCheckingFutures = 6;
    private const int MostCheckingFutures = 16;

    /// <summary>Screening has futures of its own, far beyond those of any study.</summary>
    private const long FirstScreeningFuture = 1L << 50;

    /// <summary>For how many services, and for how many late orders, remedies are tried.</summary>
    public int Suspects
    {
        get
        {
            var affordable = share * ScreeningSearches / LeastUsefulEvaluations / WorkCost.OfEvaluation(problem);
            return (int)Math.Clamp(affordable / ChangesPerSuspect, 6, 40);
        }
    }

    /// <summary>As many as some work buys, but no more than can do any good.</summary>
    public static long EvaluationsFor(Problem problem, double work)
    {
        var most = Math.Max(EvaluationsForToy, (long)PlanImprover.EvaluationsPerStepToMelt * problem.StepCount);
        return (long)Math.Clamp(work / WorkCost.OfEvaluation(problem), 1, most);
    }

    public Stage Screening(int arms)
    {
        var futures = Math.Clamp(share * ScreeningFutures / arms / futureCost, LeastScreeningFutures, MostScreeningFutures);
        var search = Math.Max(LeastSearch, share * ScreeningSearches / arms);
        return new Stage(Rounds: 1, (long)futures, EvaluationsFor(problem, search))
        {
            FirstFuture = FirstScreeningFuture,
            IsRough = true,
        };
    }

    /// <param name="wanted">The futures that the user asks for, if any.</param>
    public Stage Judging(long? wanted)
    {
        var affordable = (long)Math.Max(LeastFutures, share * JudgingFutures / JudgedArms / futureCost);
        var futures = wanted ?? Math.Min(affordable, problem.Scenario.Study.Replications ?? UsualFutures);
        var thatFit = MostFigures / (FiguresPerFuture + problem.Model.Stated.Orders.Count);

        // One future gives no interval.
        futures = Math.Clamp(futures, 2, Math.Max(LeastFutures, thatFit));
        var search = Math.Max(LeastSearch, share * JudgingSearches / Rounds / (Finalists + 1));
        return new Stage((int)Math.Min(Rounds, futures), futures, EvaluationsFor(problem, search));
    }

    /// <summary>The same stage with a check of each new plan, if its searches are long enough to afford one.</summary>
    public Stage WithCheck(Stage stage, Kpi kpi)
    {
        var work = ShareForCheck * stage.Evaluations * WorkCost.OfEvaluation(problem);
        var futures = (int)Math.Min(MostCheckingFutures, work / 2 / WorkCost.OfFuture(problem, replans: 0));
        return futures < LeastCheckingFutures ? stage : stage with { Check = (kpi, futures) };
    }
}
