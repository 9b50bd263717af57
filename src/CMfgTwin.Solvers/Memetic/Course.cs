namespace CMfgTwin.Solvers;

/// <summary>How a search's budget is shared out: over how many niches, in how many generations, and by which method.</summary>
internal sealed class Course
{
    /// <summary>Steps timed per second and thread, roughly. It only shapes a search that the clock ends.</summary>
    private const double StepsPerSecond = 4e7;

    /// <summary>
    /// The evaluations that a run of annealing should have for each step. On plants of 1,000 steps, a sixth as many end
    /// 7% worse. A front needs many directions, and makes do with less for each.
    /// </summary>
    private const double AnnealingPerStep = 60;
    private const double AnnealingPerStepForFront = 40;

    /// <summary>The same for a list of orders, for each two of them.</summary>
    private const double AnnealingPerPairOfOrders = 200;

    /// <summary>A move in a coupled shop's list takes so many times as long as one in a graph.</summary>
    private const double SlownessOfLists = 6;

    /// <summary>
    /// Where the budget allows several runs on a list, fewer that are so many times as long end a little better.
    /// </summary>
    private const double LengthOfListRuns = 3;

    /// <summary>Directions learn their scales from the front so far, so a front needs some rounds.</summary>
    private const int LeastGenerationsForFront = 4;

    /// <summary>Swaps gain by recombination, which needs at least so many children.</summary>
    private const int LeastChildrenForSwaps = 1000;

    private readonly Budget budget;
    private readonly Meter meter;
    private readonly long effort;
    private readonly bool goesByClock;

    public Course(Problem problem, Budget budget, Meter meter, bool ordersLead)
    {
        (this.budget, this.meter) = (budget, meter);
        var axes = problem.Objectives.Length;
        var expected = ExpectedEvaluations(problem, budget.Threads, meter);
        var wantedRun = problem.StepCount * (axes == 1 ? AnnealingPerStep : AnnealingPerStepForFront);
        var usesLists = CoupledBreeding.Suits(problem);
        if (usesLists)
            wantedRun *= SlownessOfLists;
        var swapRuns = expected / SwapSearch.EvaluationsPerRun(problem);
        UsesSwaps = !ordersLead && !problem.IsCoupled && swapRuns >= LeastChildrenForSwaps && SwapSearch.Suits(problem);
        var usesTabuAlone = problem.Risk is null && !usesLists && Pressure.CountsMakespanAlone(problem);
        var anneals = ordersLead || !(UsesSwaps || usesTabuAlone);

        var children = UsesSwaps ? swapRuns : TabuRuns(expected / problem.StepCount);
        if (anneals)
            children = Math.Min(children, problem.Risk is null ? expected / wantedRun : 0);
        if (usesLists)
            children = Math.Min(children, expected / wantedRun / LengthOfListRuns);
        if (ordersLead)
            children = Math.Min(children, expected / Math.Pow(problem.Orders.Length, 2) / AnnealingPerPairOfOrders);

        Niches = Math.Max(PopulationFor(children), axes == 1 ? 2 : axes + 1);

        // Against the clock the number of threads may count. All get as many children, and one alone need not split its time.
        if (budget.TimeLimit is not null)
            Niches = axes == 1 && children < 2 ? budget.Threads : (Niches + budget.Threads - 1) / budget.Threads * budget.Threads;
        Generations = (int)Math.Clamp(Math.Round(children / Niches), axes == 1 ? 1 : LeastGenerationsForFront, int.MaxValue);
        effort = Math.Max(1, (long)Math.Ceiling(expected / Niches / Generations));
        goesByClock = (anneals || Generations == 1) && expected < meter.Left;
        Heat = Math.Min(1, effort / wantedRun);
    }

    /// <summary>Whether children get a <see cref="SwapSearch"/>.</summary>
    public bool UsesSwaps { get; }

    public int Niches { get; }

    /// <summary>As foreseen. More follow if the budget is not spent by then.</summary>
    public int Generations { get; }

    /// <summary>The most that a child can cool from in its time.</summary>
    public double Heat { get; }

    public static double ExpectedEvaluations(Problem problem, int threads, Meter meter)
    {
        var inTime = meter.TimeLeft?.TotalSeconds * threads * StepsPerSecond / problem.StepCount;
        return Math.Min(meter.Left, inTime ?? double.MaxValue);
    }

    /// <summary>What each child of a generation may spend. Annealing must know when its time ends, so as to be cold by then.</summary>
    public (long Effort, TimeSpan? TimeLimit) AllowanceFor(int generation)
    {
        var rounds = Math.Ceiling((double)Niches / budget.Threads);
        return goesByClock
            ? (meter.Left / Niches, meter.TimeLeft / rounds / Math.Max(1, Generations - generation))
            : (effort, meter.TimeLeft / rounds);
    }

    /// <summary>Tabu search gains most in its first iterations, and much by recombination. A sweep is an evaluation for each step.</summary>
    private static double TabuRuns(double sweeps) => Math.Min(5 * Math.Sqrt(sweeps), sweeps / 4);

    /// <summary>An even number in proportion to the root of the children, so that it has about converged when they are all bred.</summary>
    private int PopulationFor(double children)
    {
        var (pairsPerRoot, most) = UsesSwaps ? (0.19, 128) : (0.35, 32);
        return (int)Math.Min(most, 2 * Math.Round(pairsPerRoot * Math.Sqrt(children)));
    }
}
