namespace CMfgTwin.Solvers;

/// <summary>
/// Anneals a draft's plan with the default solver's moves, each of which pays its price or gets it back.
/// On a <see cref="ScheduleGraph"/> it looks at a hundred moves in the time that the draft takes to try one.
/// </summary>
internal sealed class PricedAnnealer
{
    /// <summary>What it takes to draw a move and screen it, and to count the moved steps after it, in steps timed.</summary>
    private const int WorkPerMove = 12;
    private const int WorkPerCount = 100;

    /// <summary>To miss a limit by a thousandth is worth a thousand moves.</summary>
    private const double MovesPerViolation = 1e6;

    /// <summary>Each move draws a step. If that has moved, it is put back with this chance.</summary>
    private const double ChanceOfReturn = 0.5;

    /// <summary>The temperature at the start and at the end, as shares of the price; but of no more than this price.</summary>
    private const double FirstHeat = 0.5;
    private const double LastHeat = 0.05;
    private const double HighestPriceForHeat = 0.1;

    private readonly Draft draft;
    private readonly Problem problem;
    private readonly Yardstick yardstick;
    private readonly Workbench bench;
    private readonly ScheduleGraph graph;
    private readonly Trial trial;
    private readonly StepMoves moves;
    private readonly QueueMoves count;

    /// <summary>Whether the tariff leaves out limits, or the preference's say in trades between objectives.</summary>
    private readonly bool measuresInFull;
    private readonly double[] starts;
    private readonly double[] ends;
    private Fitness fitness;
    private long work;

    public PricedAnnealer(Draft draft, Yardstick yardstick, Meter meter, ulong seed)
    {
        (this.draft, problem, this.yardstick) = (draft, draft.Problem, yardstick);
        bench = new Workbench(problem, new Groundwork(problem), new Archive(problem), meter) { KeepsFront = false };
        var brood = new Brood(problem);
        brood.Direction.AimAlong(yardstick.Slopes, MovesPerViolation);
        brood.Prepare(null, null, default, seed);
        bench.Begin(brood);
        bench.Load(draft.Solution);
        graph = bench.Graph;
        graph.SortByStart();

        var tariff = new Tariff(problem, new Pressure(bench), new Pricing(bench));
        tariff.Follow(bench.Direction);
        trial = new Trial(problem, graph, tariff, bench.Random);
        trial.Begin();
        moves = new StepMoves(bench, trial, tariff);
        moves.Begin(onlyTimeCounts: tariff.IsFlat, reach: problem.StepCount);
        count = new QueueMoves(draft, graph);
        measuresInFull = !tariff.IsWhole || problem.Objectives.Length > 1 || problem.Limits.Length + problem.Pinned.Length > 0;
        (starts, ends) = (new double[problem.StepCount], new double[problem.StepCount]);
        fitness = Measure();
    }

    public static bool Suits(Problem problem) => !CoupledBreeding.Suits(problem);

    /// <summary>Returns the best plan that it has met, or null if that is the draft's own.</summary>
    /// <param name="price">Of a move.</param>
    /// <param name="meter">The budget.</param>
    /// <param name="until">The share of it at which to end.</param>
    public Solution? Run(double price, Meter meter, double until)
    {
        var (from, score, kept) = (meter.Share, 0.0, 0);
        var best = new BestSoFar(bench);
        while (!meter.IsOver && meter.Share < until)
        {
            var cooled = Math.Pow(LastHeat / FirstHeat, (meter.Share - from) / (until - from));
            var heat = Math.Min(price, HighestPriceForHeat) * FirstHeat * cooled;
            while (work < problem.StepCount)
            {
                var rise = TryMove(price, allowed: -heat * Math.Log(bench.Random.Share()));
                work += WorkPerMove + trial.TakeWork();
                if (rise is null)
                    continue;
                best.Offer(score += rise.Value);
                if (++kept % problem.StepCount == 0)
                    graph.SortByStart();
            }

            meter.Spend(Math.Min(work / problem.StepCount, meter.Left));
            work %= problem.StepCount;
        }

        if (best.Score == 0)
            return null;
        best.Record();
        var solution = draft.Solution.Clone();
        graph.Export(solution);
        return solution;
    }

    /// <summary>Returns by how much the score has risen, or null if the move was taken back.</summary>
    private double? TryMove(double price, double allowed)
    {
        var drawn = bench.Random.Below(problem.StepCount);
        var returns = count.IsMoved(drawn) && bench.Random.Chance(ChanceOfReturn);
        trial.GivesUpAbove = returns ? allowed + price : allowed;
        if (returns)
            trial.Propose(count.HomeOf(drawn));
        else
            moves.Make();

        // Routes are left to the draft, which knows what it costs to drop a step.
        var isMove = !trial.IsEmpty && (returns || !moves.HasSwitchedBranch);
        if (isMove && RiseWithin(price, allowed) is { } rise)
        {
            count.Keep();
            trial.Keep();
            return rise;
        }

        if (returns)
            trial.Undo();
        else
            moves.Undo();
        return null;
    }

    /// <summary>The rise of the score by the trial's change. Null if that is more than is allowed.</summary>
    private double? RiseWithin(double price, double allowed)
    {
        work += WorkPerCount;
        var toll = price * count.Added(trial);
        trial.GivesUpAbove = allowed - toll;
        var rise = toll + trial.Measure();
        if (rise > allowed)
            return null;
        if (!measuresInFull)
            return rise;

        var tried = Measure();
        var tier = tried.CompareTier(fitness);
        rise = tier != 0 ? tier * (MovesPerViolation + Math.Abs(toll)) : toll + yardstick.Score(tried) - yardstick.Score(fitness);
        if (rise > allowed)
            return null;
        fitness = tried;
        return rise;
    }

    private Fitness Measure()
    {
        work += problem.StepCount / 2;
        foreach (var step in bench.Evaluator.Scorer.LastSteps)
            ends[step] = graph.ClockEndOf(step);
        foreach (var step in problem.Pinned)
            starts[step] = graph.ClockStartOf(step);
        return bench.Evaluator.Evaluate(graph.Options, graph.Solution.Sequence, starts, ends);
    }
}
