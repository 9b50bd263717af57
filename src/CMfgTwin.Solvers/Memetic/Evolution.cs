namespace CMfgTwin.Solvers;

/// <summary>
/// The generations of the memetic search. Each niche of the population looks in its own direction and breeds one child
/// a generation. Children read only what earlier generations left and are merged in order, so threads change nothing.
/// </summary>
internal sealed class Evolution(Problem problem, Budget budget, Meter meter, Archive archive, ulong seed)
{
    /// <summary>The share of the budget that each of the two kinds of move gets, to show which suits the shop.</summary>
    private const double ProbeShare = 0.02;

    /// <summary>A short run has no time to cool from more.</summary>
    private const double ProbeHeat = 0.3;

    /// <summary>The most of the time that a probe takes where evaluations are slower than foreseen, as while code is compiled.</summary>
    private const double LongestProbe = 0.06;

    /// <summary>As shares of the first objective. In flow shops a short run makes good the first, and steps gain less than the second.</summary>
    private const double FarBehind = 0.1;
    private const double ClearlyBehind = 0.015;

    /// <summary>With fewer, a report after each would leave an onlooker waiting.</summary>
    private const int LeastGenerationsToWatch = 10;

    /// <summary>With fewer evaluations than this, a probe would tell nothing.</summary>
    private const int LeastProbe = 50;

    /// <summary>Where whole orders matter most, single steps still gain something at the end, if they are not melted.</summary>
    private static readonly Regimen ByOrders = new(OrderShare: 0.8, Heat: 0.3);

    private readonly RandomStream random = new(Hashing.Mix(seed));
    private readonly Groundwork groundwork = new(problem);
    private readonly List<Breeder> breeders = [];
    private Niche[] niches = [];

    /// <summary>Null unless moving whole orders did better than moving steps.</summary>
    private OrderList? leadingList;

    private int Axes => problem.Objectives.Length;

    private bool IsOver => meter.IsOver || MeetsBounds;

    private bool MeetsBounds => archive.Count == 1 && groundwork.IsPerfect(archive.FitnessOf(0));

    /// <summary>How many plans of a front are kept. Each is written out in full, so large shops get fewer.</summary>
    public static int FrontSize(Problem problem) => Math.Clamp(12_000 / Math.Max(1, problem.StepCount), 20, 1000);

    /// <summary>Returns whether the result is proved to be the best.</summary>
    public bool Run(CancellationToken cancellationToken)
    {
        var startsWarm = archive.Count > 0;
        Seed();
        if (!startsWarm && !IsOver && CoupledBreeding.Suits(problem))
            new LooseStart(problem, budget, meter, archive, random.NextBits()).Run(groundwork, cancellationToken);
        Probe();
        if (IsOver)
            return MeetsBounds;
        var course = new Course(problem, budget, meter, ordersLead: leadingList is not null);
        niches = [.. Enumerable.Range(0, course.Niches).Select(number => new Niche(problem, HomeWeights(number)))];
        var broods = Array.ConvertAll(niches, niche => niche.Brood);
        if (course.Generations < LeastGenerationsToWatch)
            broods[0].OnNews = () => Tell(broods[0], course);
        for (var generation = 0; !IsOver; generation++)
        {
            foreach (var niche in niches)
            {
                if (generation == 0 || problem.Risk is not null)
                    BriefFounder(niche, course, startsWarm);
                else
                    BriefDescendant(niche, course);
            }

            var (effort, timeLimit) = course.AllowanceFor(generation);
            Breed(broods, effort, timeLimit);
            foreach (var niche in niches)
                niche.Consider(archive);
        }

        return MeetsBounds;
    }

    /// <summary>From the middle of a long generation, in which the archive stands still.</summary>
    private void Tell(Brood brood, Course course)
    {
        var soFar = new Archive(problem);
        soFar.OfferAll(archive);
        soFar.OfferAll(brood.Finds);
        meter.Report(soFar, underWay: brood.Spent * Math.Min(course.Niches, budget.Threads));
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
    private void Seed()
    {
        var brood = new Brood(problem);
        for (var niche = 0; niche < (Axes == 1 ? 1 : Axes + 1) && (archive.Count == 0 || !meter.IsOver); niche++)
        {
            brood.Direction.Aim(HomeWeights(niche), archive);
            brood.Prepare(null, null, default, random.NextBits());
            Breed([brood], effort: 1, timeLimit: null);
        }
    }

    /// <summary>Where all orders take much the same way, their order decides. Elsewhere the turns of single steps do.</summary>
    private void Probe()
    {
        var effort = (long)(ProbeShare * Course.ExpectedEvaluations(problem, budget.Threads, meter));
        if (IsOver || problem.Risk is not null || problem.IsCoupled || problem.Orders.Length < 2 || effort < LeastProbe)
            return;
        var (byOrders, bySteps) = (new Brood(problem), new Brood(problem));
        void Race(Solution? startForSteps)
        {
            byOrders.Direction.Aim(problem.Weights, archive);
            bySteps.Direction.Aim(problem.Weights, archive);
            byOrders.Prepare(BestFor(byOrders.Direction), null, new Regimen(OrderShare: 1, Heat: 0), random.NextBits());
            bySteps.Prepare(startForSteps, null, new Regimen(OrderShare: 0, ProbeHeat), random.NextBits());
            Breed([byOrders, bySteps], effort, meter.TimeLeft * LongestProbe);
        }

        // Each builds a start of its own kind. Where a list gains much by filling gaps, the orders' ways cross.
        Race(startForSteps: null);
        var waysCross = byOrders.List.FillsGaps && problem.Choices.Count == 0;
        if (waysCross || IsOver || IsBehind(byOrders, bySteps, FarBehind))
            return;

        // A list may just be a good start. Then steps gain clearly more from it than further lists do.
        Race(startForSteps: byOrders.Best.Clone());
        if (!IsBehind(byOrders, bySteps, ClearlyBehind))
            leadingList = byOrders.List;
    }

    /// <summary>Whether a child is worse than its rival by more than a share of the first objective.</summary>
    private static bool IsBehind(Brood brood, Brood rival, double margin)
    {
        if (brood.BestFitness is not { } own || rival.BestFitness is not { } other)
            return true;
        other.Values[0] += margin * Math.Abs(other.Values[0]);
        return brood.Direction.Difference(own, other) > 0;
    }

    /// <summary>The preferred niche starts from the best that is known for its direction, and so do half of a re-plan's others.</summary>
    private void BriefFounder(Niche niche, Course course, bool startsWarm)
    {
        var brood = niche.Brood;
        brood.Direction.Aim(niche.Weights, archive);
        var takesBest = niche == niches[0] || problem.Risk is not null || (startsWarm && (Axes > 1 || random.Chance(0.5)));
        if (leadingList is not null)
            brood.List.CopyFrom(leadingList);
        var regimen = leadingList is null ? BySteps(course, problem.Risk is null ? 1 : SomeHeat()) : ByOrders;
        brood.Prepare(takesBest ? BestFor(brood.Direction) : null, null, regimen, random.NextBits());
    }

    private void BriefDescendant(Niche niche, Course course)
    {
        var (brood, direction) = (niche.Brood, niche.Brood.Direction);
        var regimen = BySteps(course, SomeHeat());
        if (Axes == 1 && leadingList is not null && random.Chance(0.5))
        {
            direction.Aim(niche.Weights, archive);
            brood.Prepare(null, null, ByOrders, random.NextBits());
        }
        else if (Axes == 1 || random.Chance(0.4))
        {
            direction.Aim(niche.Weights, archive);
            var takesBest = Axes > 1 ? random.Chance(0.5) : niche == niches[0] && problem.IsReplan;
            niche.Mate = OtherThan(niche);
            brood.Prepare(takesBest ? BestFor(direction) : niche.Member, niche.Mate.Member, regimen, random.NextBits());
        }
        else
        {
            var weights = new double[Axes];
            random.FillWithWeights(weights);
            direction.Aim(weights, archive, reachesHollows: random.Chance(0.25));
            var mate = random.Chance(0.5) ? OtherThan(niche).Member : archive.SolutionOf(random.Below(archive.Count));
            brood.Prepare(BestFor(direction), random.Chance(0.5) ? mate : null, regimen, random.NextBits());
        }
    }

    private static Regimen BySteps(Course course, double heat) =>
        new(OrderShare: 0, heat * course.Heat) { Swaps = course.UsesSwaps };

    /// <summary>A child of good parents is not to be melted, but how much warmth it needs differs. Filling in a front needs least.</summary>
    private double SomeHeat() => Axes == 1 ? random.Between(0.1, 0.7) : random.Between(0.04, 0.3);

    private Solution BestFor(Direction direction) => archive.SolutionOf(direction.BestOf(archive));

    private Niche OtherThan(Niche niche) =>
        niches[(Array.IndexOf(niches, niche) + 1 + random.Below(niches.Length - 1)) % niches.Length];

    private void Breed(Brood[] broods, long effort, TimeSpan? timeLimit)
    {
        var left = meter.Left;
        foreach (var brood in broods)
        {
            (brood.Effort, brood.TimeLimit) = (Math.Min(Math.Max(1, effort), left), timeLimit);
            left -= brood.Effort;
        }

        var (threads, next) = (Math.Min(broods.Length, budget.Threads), -1);
        while (breeders.Count < threads)
            breeders.Add(new Breeder(new Workbench(problem, groundwork, archive, meter)));
        void Work(int breeder)
        {
            for (int number; (number = Interlocked.Increment(ref next)) < broods.Length;)
                breeders[breeder].Breed(broods[number]);
        }

        if (threads == 1)
            Work(0);
        else
            Parallel.For(0, threads, Work);
        foreach (var brood in broods)
        {
            meter.Spend(brood.Spent);
            archive.OfferAll(brood.Finds);
        }

        if (archive.Count > 2 * FrontSize(problem))
            archive.ThinTo(FrontSize(problem));
        meter.Report(archive);
    }
}
