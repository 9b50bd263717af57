using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>
/// Plans and studies a shop as it stood, as run does, and promises its open orders.
/// Instants are the log's seconds.
/// </summary>
/// <param name="Seed">Of the plan and the futures.</param>
/// <param name="Threads">They change no result.</param>
/// <param name="Replications">Null for as many as the shop's size allows.</param>
internal sealed record TwinForecast(long Seed, int Threads, long? Replications)
{
    /// <summary>
    /// By default a study simulates about so many of the open steps, which with their arrivals takes a second or two.
    /// </summary>
    public const double StepsPerStudy = 75_000;

    /// <summary>With fewer there is no 99% date.</summary>
    public const int FewestFutures = 100;

    /// <summary>With so many, the chance of a 95% date is off by about a point, and these errors cancel out.</summary>
    private const int MostFutures = 500;

    /// <summary>
    /// A fitted shop is dispatched by a rule, which takes nothing from the plan.
    /// So no search is spent on that.
    /// </summary>
    private const int PlanEvaluations = 1;

    public (List<Promise> Promises, string Policy, long Futures) Promise(
        StandingShop shop,
        double now,
        int[] levels,
        CancellationToken cancellationToken
    )
    {
        var scenario = shop.Scenario with { Study = shop.Scenario.Study with { Seed = Seed } };
        var problem = Problem.From(scenario);
        var budget = new Budget { MaxEvaluations = PlanEvaluations, Threads = Threads };
        var plan = scenario.Preference.Choose(new MemeticSolver().Solve(problem, budget, Seed, cancellationToken));
        var study = new Study(scenario, plan)
        {
            Replications = Replications
                ?? (long)Math.Clamp(StepsPerStudy / Math.Max(1, problem.StepCount), FewestFutures, MostFutures),
            Threads = Threads,
            EndsWithListedOrders = true,
        };
        var listener = new CompletionListener();
        study.Listeners.Add(listener);
        var result = study.RunAsync(cancellationToken).GetAwaiter().GetResult().Results[0];
        cancellationToken.ThrowIfCancellationRequested();

        Promise PromiseOf(OrderSummary order)
        {
            var dates = order
                .PromisesAt(levels)
                .Select(time => time is { } date ? shop.SecondsOf(date) : double.PositiveInfinity);
            return new Promise(order.Id, now, levels.Zip(dates).ToDictionary());
        }

        return ([.. listener.Orders.Select(PromiseOf)], result.Policy, result.Replications);
    }

    /// <summary>A study's result has four dates for each order. Its summaries have a date for any chance.</summary>
    private sealed class CompletionListener : IStudyListener
    {
        public OrderSummary[] Orders { get; private set; } = [];

        public bool WantsRows => false;

        public void Hear(Chunk chunk, ChunkResult result, Summary soFar)
        {
            if (chunk.Candidate == 0)
                Orders = soFar.Orders;
        }

        public void Hear(StudyResult result) { }
    }
}
