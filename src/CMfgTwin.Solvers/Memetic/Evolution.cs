namespace CMfgTwin.Solvers;

/// <summary>
/// The generations of the memetic search. Each niche of the population looks in its own direction and breeds one child
/// a generation. Children read only what earlier generations left and are merged in order, so threads change nothing.
/// </summary>
internal sealed class Evolution
{
    /// <summary>Steps timed per second and thread, roughly. It only shapes a search that the clock ends.</summary>
    private const double StepsPerSecond = 4e7;

    private readonly Problem problem;
    private readonly Meter meter;
    private readonly Archive archive;
    private readonly RandomStream random;
    private readonly Bounds bounds;
    private readonly Niche[] niches;
    private readonly Breeder[] breeders;
    private readonly long effort;
    private readonly double[] weights;

    public Evolution(Problem problem, Budget budget, Meter meter, Archive archive, ulong seed)
    {
        this.problem = problem;
        this.meter = meter;
        this.archive = archive;
        random = new RandomStream(Hashing.Mix(seed));
        bounds = new Bounds(problem, Level.Nominal);
        weights = new double[Axes];

        var expected = Math.Min(
            meter.Left,
            budget.TimeLimit?.TotalSeconds * budget.Threads * StepsPerSecond / problem.StepCount ?? double.MaxValue
        );
        var sweeps = expected / problem.StepCount;

        // Sampled futures are searched by annealing alone, which does best in a few long runs.
        var children = problem.Risk is null ? Math.Max(2, Math.Min(5 * Math.Sqrt(sweeps), sweeps / 4)) : 2;
        var size = Math.Clamp(2 * (int)Math.Round(0.35 * Math.Sqrt(children)), Axes == 1 ? 2 : Axes + 1, 32);
        if (budget.TimeLimit is not null)
            size = (size + budget.Threads - 1) / budget.Threads * budget.Threads;
        effort = Math.Max(1, (long)Math.Ceiling(expected / (size * Math.Max(1, Math.Round(children / size)))));
        niches = [.. Enumerable.Range(0, size).Select(number => new Niche(problem, HomeWeights(number)))];
        breeders =
        [
            .. Enumerable.Range(0, Math.Min(size, budget.Threads)).Select(_ => new Breeder(problem, bounds, archive, meter)),
        ];
    }

    private int Axes => problem.Objectives.Length;

    /// <summary>How many plans of a front are kept. Each is written out in full, so large shops get fewer.</summary>
    public static int FrontSize(Problem problem) => Math.Clamp(12_000 / Math.Max(1, problem.StepCount), 20, 1000);

    /// <summary>Returns whether the result is proved to be the best.</summary>
    public bool Run(Solution? warmStart)
    {
        Seed(warmStart);
        for (var generation = 0; !meter.IsOver && !MeetsBounds(); generation++)
        {
            var left = meter.Left;
            foreach (var niche in niches)
            {
                Brief(niche, generation, warmStart);
                left -= niche.Brood.Effort = Math.Min(effort, left);
            }

            BreedAll();
            foreach (var niche in niches)
                meter.Spend(niche.Brood.Spent);
            foreach (var niche in niches)
                archive.OfferAll(niche.Brood.Finds);
            if (archive.Count > 2 * FrontSize(problem))
                archive.ThinTo(FrontSize(problem));
            foreach (var niche in niches)
                niche.Consider(archive);
            meter.Report(archive);
        }

        return MeetsBounds();
    }

    private double[] HomeWeights(int niche)
    {
        if (niche == 0 || Axes == 1)
            return [.. problem.Weights];
        var home = new double[Axes];
        if (niche <= Axes)
            home[niche - 1] = 1;
        else
            random.FillWithWeights(home);
        return home;
    }

    /// <summary>One greedy plan for each objective gives the directions their first scales.</summary>
    private void Seed(Solution? warmStart)
    {
        foreach (var niche in niches.Take(Axes == 1 ? 1 : Axes + 1))
        {
            if (archive.Count > 0 && meter.IsOver)
                break;
            niche.Brood.Direction.Aim(niche.Weights, archive);
            niche.Brood.Prepare(null, null, effort: 1, seed: (ulong)random.Below(int.MaxValue));
            breeders[0].Breed(niche.Brood);
            meter.Spend(niche.Brood.Spent);
            archive.OfferAll(niche.Brood.Finds);
            if (warmStart is not null && Axes == 1)
                break;
        }
    }

    private void Brief(Niche niche, int generation, Solution? warmStart)
    {
        var seed = Hashing.Combine((ulong)random.Below(int.MaxValue), (ulong)generation);
        var direction = niche.Brood.Direction;
        if (generation == 0 || problem.Risk is not null)
        {
            direction.Aim(niche.Weights, archive);
            // Half of a re-plan's niches, and the preferred one, start from the best that is known for their direction.
            var startsWarm =
                niche == niches[0] || problem.Risk is not null || (warmStart is not null && (Axes > 1 || random.Chance(0.5)));
            niche.Brood.Prepare(startsWarm ? archive.SolutionOf(direction.BestOf(archive)) : null, null, effort, seed);
        }
        else if (Axes == 1 || random.Chance(0.4))
        {
            direction.Aim(niche.Weights, archive);
            var takesBest = Axes > 1 ? random.Chance(0.5) : niche == niches[0] && problem.IsReplan;
            niche.Brood.Prepare(
                takesBest ? archive.SolutionOf(direction.BestOf(archive)) : niche.Member,
                OtherThan(niche).Member,
                effort,
                seed
            );
        }
        else
        {
            random.FillWithWeights(weights);
            direction.Aim(weights, archive, reachesHollows: random.Chance(0.6));
            var mate = random.Chance(0.5) ? OtherThan(niche).Member : archive.SolutionOf(random.Below(archive.Count));
            niche.Brood.Prepare(archive.SolutionOf(direction.BestOf(archive)), random.Chance(0.5) ? mate : null, effort, seed);
        }
    }

    private Niche OtherThan(Niche niche) =>
        niches[(Array.IndexOf(niches, niche) + 1 + random.Below(niches.Length - 1)) % niches.Length];

    private void BreedAll()
    {
        var next = -1;
        void Work(int breeder)
        {
            for (int niche; (niche = Interlocked.Increment(ref next)) < niches.Length;)
                breeders[breeder].Breed(niches[niche].Brood);
        }

        if (breeders.Length == 1)
            Work(0);
        else
            Parallel.For(0, breeders.Length, Work);
    }

    private bool MeetsBounds()
    {
        ref readonly var best = ref archive.FitnessOf(0);
        if (
            problem.Risk is not null
            || archive.Count > 1
            || best.Violation > 0
            || best.Changes > 0
            || best.UrgentLateness > bounds.UrgentLateness
        )
        {
            return false;
        }

        for (var axis = 0; axis < Axes; axis++)
        {
            if (Rounding.Exceeds(best.Values[axis], problem.Objectives[axis].Sign() * bounds.Best(problem.Objectives[axis])))
                return false;
        }

        return true;
    }
}
