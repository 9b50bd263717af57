namespace CMfgTwin.Solvers;

/// <summary>
/// Starts a coupled shop's first plan from the plans of its <see cref="LooseShop"/>. In a large shop whose couplings
/// seldom hold a step up, that gets much further than a search that minds them at every move.
/// </summary>
internal sealed class LooseStart(Problem problem, Budget budget, Meter meter, Archive archive, ulong seed)
{
    private const double ShareForProbe = 0.05;

    /// <summary>With fewer evaluations, the probe would not pay for building a second problem.</summary>
    private const int LeastProbe = 50;

    /// <summary>With so many evaluations for each step, annealing a list needs no better start than the probe gives.</summary>
    private const int AmplePerStep = 2_000;

    /// <summary>
    /// The share of the rest for a long search, by the most that the couplings have made the probe's plan worse.
    /// On a plant where they nearly trebled the tardiness, a longer search gave no better outline.
    /// </summary>
    private static readonly (double MostLoss, double Share)[] LongSearches = [(0.03, 0.9), (0.3, 0.55)];

    /// <summary>The values to try, of how much a step's own time on a batch service counts against opening a batch.</summary>
    private static readonly double[] Thrifts = [1, 0.3, 3];

    private readonly Brood brood = new(problem);

    /// <summary>The archive gets the plans that come of it.</summary>
    public void Run(Groundwork groundwork, CancellationToken cancellationToken)
    {
        var expected = Course.ExpectedEvaluations(problem, budget.Threads, meter);
        if (meter.IsOver || ShareForProbe * expected < LeastProbe || LooseShop.Of(problem) is not { } shop)
            return;
        var bench = new Workbench(problem, groundwork, archive, meter);
        var breeding = new CoupledBreeding(bench, new Tariff(problem, new Pressure(bench), new Pricing(bench)));
        Front Search(double share)
        {
            var front = new MemeticSolver().Solve(shop.Problem, PartOfBudget(share), (long)seed, cancellationToken);
            meter.Spend(front.Evaluations);
            Complete(shop, front, bench, breeding);
            return front;
        }

        var probe = Search(ShareForProbe);
        if (meter.IsOver || probe.IsExact || expected >= (double)AmplePerStep * problem.StepCount)
            return;
        var (_, longShare) = Array.Find(LongSearches, search => KeepsPromise(probe, search.MostLoss));
        if (longShare > 0)
            Search(longShare);
    }

    private Budget PartOfBudget(double share) =>
        new()
        {
            MaxEvaluations = meter.Limit == long.MaxValue ? null : Math.Max(1, (long)(share * meter.Left)),
            TimeLimit = meter.TimeLeft * share,
            Threads = budget.Threads,
            Progress = budget.Progress is null ? null : new Onlooker(meter, archive),
        };

    private void Complete(LooseShop shop, Front front, Workbench bench, CoupledBreeding breeding)
    {
        brood.Direction.Aim(problem.Weights, archive);
        brood.Prepare(null, null, default, seed);
        brood.Effort = meter.Left;
        if (meter.IsOver)
            return;
        bench.Begin(brood);
        var thrifts = problem.Traits.HasFlag(Traits.Batches) ? Thrifts : Thrifts[..1];
        foreach (var outline in front.Plans.Select(shop.OutlineOf))
        {
            for (var index = 0; index < thrifts.Length && bench.MayGoOn(1); index++)
                breeding.Complete(outline, thrifts[index]);
            if (bench.MayGoOn(1))
                bench.Evaluate(outline);
        }

        meter.Spend(brood.Spent);
        archive.OfferAll(brood.Finds);
        meter.Report(archive);
    }

    /// <summary>Whether the best plan that came of a loose front is worse than that front by no more than a share.</summary>
    private bool KeepsPromise(Front loose, double mostLoss)
    {
        if (brood.BestFitness is not { } completed)
            return false;
        var promised = loose.Plans.Select(plan => plan.Fitness).MinBy(fitness => brood.Direction.Score(fitness));
        for (var axis = 0; axis < problem.Objectives.Length; axis++)
            promised.Values[axis] += mostLoss * Math.Abs(promised.Values[axis]);
        promised.Violation = completed.Violation;
        return brood.Direction.Score(completed) <= brood.Direction.Score(promised);
    }

    /// <summary>Tells how far the loose search has come, with the real shop's front.</summary>
    private sealed class Onlooker(Meter meter, Archive archive) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => meter.Report(archive, underWay: value.Evaluations);
    }
}
