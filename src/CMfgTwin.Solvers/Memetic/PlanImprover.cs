namespace CMfgTwin.Solvers;

/// <summary>
/// Searches on from a given plan, in one direction and on one thread. It is for telling what a change to the shop is worth:
/// a search from nothing would differ from the given plan by more than most changes do.
/// </summary>
internal static class PlanImprover
{
    /// <summary>
    /// With so many evaluations for each step, annealing can afford to melt the plan. With fewer it stays cooler.
    /// </summary>
    public const int EvaluationsPerStepToMelt = 60;

    /// <summary>The start stays unless another plan is better.</summary>
    /// <param name="start">The plan to go on from.</param>
    /// <param name="slopes">For each of its problem's objectives, what one unit of it counts.</param>
    /// <param name="evaluations">How many plans it may measure.</param>
    /// <param name="seed">Of the search.</param>
    /// <param name="cancellationToken">Ends it with the best so far.</param>
    public static Plan Improve(Plan start, double[] slopes, long evaluations, ulong seed, CancellationToken cancellationToken)
    {
        var problem = start.Problem;
        if (problem.StepCount == 0)
            return start;
        var meter = new Meter(new Budget { Threads = 1 }, evaluations, cancellationToken);
        var archive = new Archive(problem);
        archive.Offer(start.Fitness, start.Solution);
        if (!Enumeration.TryAll(problem, archive, meter, evaluations) && !meter.IsOver)
            Anneal(start, slopes, meter, archive, seed);
        return Best([start, .. archive.ToFront(meter.Spent, isExact: false).Plans], slopes);
    }

    /// <summary>The limits count before the objectives. Of equal plans it is the first.</summary>
    public static Plan Best(IEnumerable<Plan> plans, double[] slopes)
    {
        double ScoreOf(Plan plan) => slopes.Select((slope, axis) => slope * plan.Fitness.Values[axis]).Sum();

        Plan Better(Plan best, Plan rival)
        {
            var tier = rival.Fitness.CompareTier(best.Fitness);
            var wins = tier == 0 ? Rounding.Exceeds(ScoreOf(best), ScoreOf(rival)) : tier < 0;
            return wins ? rival : best;
        }

        return plans.Aggregate(Better);
    }

    private static void Anneal(Plan start, double[] slopes, Meter meter, Archive archive, ulong seed)
    {
        var problem = start.Problem;
        var brood = new Brood(problem) { Effort = meter.Left };
        Aim(brood.Direction, problem, slopes, archive);
        var heat = Math.Min(1, (double)meter.Left / EvaluationsPerStepToMelt / problem.StepCount);
        brood.Prepare(start.Solution.Clone(), null, new Regimen(OrderShare: 0, heat), seed);
        new Breeder(new Workbench(problem, new Groundwork(problem), archive, meter) { KeepsFront = false }).Breed(brood);
        archive.OfferAll(brood.Finds);
    }

    /// <summary>A direction scales weights by its archive. Equal weights show those scales, which are then undone.</summary>
    private static void Aim(Direction direction, Problem problem, double[] slopes, Archive archive)
    {
        direction.Aim([.. slopes.Select(_ => 1.0)], archive);
        double[] weights = [.. slopes.Zip(problem.Objectives, (slope, objective) => slope / direction.SlopeOf(objective))];
        var sum = weights.Sum();
        direction.Aim([.. weights.Select(weight => weight / sum)], archive);
    }
}
