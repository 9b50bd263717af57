namespace CMfgTwin.Solvers;

/// <summary>
/// Improves a plan by simulated annealing over moves of single steps. The tariff scores a move by what it changes. Where
/// the tariff is not the whole score, a move that it does not rule out is then measured in full.
/// </summary>
internal sealed class StepAnnealer
{
    /// <summary>What it takes to draw a move and screen it, in steps timed.</summary>
    private const int WorkPerMove = 12;

    /// <summary>Below this share of its first temperature, a run finds little more.</summary>
    private const double LastShareOfHeat = 0.1;

    /// <summary>The makespan is set by one path, and suffers from far smaller losses than a sum does.</summary>
    private const double MakespanSensitivity = 0.05;

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly ScheduleGraph graph;
    private readonly Tariff tariff;
    private readonly Trial trial;
    private readonly StepMoves moves;
    private readonly BestSoFar best;
    private bool measuresInFull;

    /// <summary>Of the current plan, where moves are measured in full.</summary>
    private Fitness fitness;

    public StepAnnealer(Workbench bench, Tariff tariff)
    {
        (this.bench, problem, graph, this.tariff) = (bench, bench.Problem, bench.Graph, tariff);
        trial = new Trial(problem, graph, tariff, bench.Random);
        moves = new StepMoves(bench, trial, tariff);
        best = new BestSoFar(bench);
    }

    /// <summary>Tests set it, to check the graph after every move. It hears by how much the score has risen.</summary>
    public Action<double>? Moved { get; set; }

    /// <summary>It spends the child's effort up to a share.</summary>
    public void Improve(Solution start, Regimen regimen, double until = 1)
    {
        Begin(start);
        var rises = UsualRises();
        var onlyTimeCounts = tariff.IsWhole && rises.IsPriceNegligible;
        moves.Begin(onlyTimeCounts, (int)Math.Min((long)problem.Frozen.Length + regimen.Reach, problem.StepCount));
        var cooling = new Cooling(bench, until, regimen.Heat * rises.Whole, lastShare: LastShareOfHeat * rises.LesserShare);
        var (score, kept) = (0.0, 0);
        while (cooling.GoesOn() && !(tariff.IsFlat && trial.Tree.Members.IsEmpty))
        {
            var rise = TryMove(allowed: Direction.Noise - cooling.Temperature * Math.Log(bench.Random.Share()));
            bench.Charge(WorkPerMove + trial.TakeWork());
            Moved?.Invoke(rise ?? 0);
            if (rise is null)
                continue;
            score += rise.Value;
            if (!measuresInFull)
                best.Offer(score);
            if (++kept % problem.StepCount == 0)
                SortAndTell();
        }

        best.Record();
    }

    private void Begin(Solution start)
    {
        bench.Load(start);
        graph.SortByStart();
        tariff.Follow(bench.Direction);

        // A stand-in for the count of late orders is lowered for its own sake.
        measuresInFull = tariff.GivenUp is null && (!tariff.IsWhole || bench.KeepsFront || problem.Choices.Count > 0);
        if (measuresInFull)
            fitness = bench.Record();
        trial.Begin();
        best.Forget();
    }

    /// <summary>Moves let the sequence drift from the order of time. A long run also shows now and then how far it has come.</summary>
    private void SortAndTell()
    {
        graph.SortByStart();
        if (bench.IsNewsDue)
        {
            bench.Record();
            bench.TellNews();
        }
    }

    /// <summary>Returns by how much the score has risen, or null if the move was taken back.</summary>
    private double? TryMove(double allowed)
    {
        var tariffIsFloor = tariff.IsWhole || !measuresInFull || (tariff.LacksOnlyLimits && fitness.Violation == 0);
        trial.GivesUpAbove = tariffIsFloor ? allowed : double.PositiveInfinity;
        moves.Make();
        if (moves.HasSwitchedBranch)
            (tariffIsFloor, trial.GivesUpAbove) = (false, double.PositiveInfinity);
        var rise = trial.IsEmpty ? double.PositiveInfinity : trial.Measure();
        var tried = fitness;
        if (measuresInFull && rise < double.PositiveInfinity && (rise <= allowed || !tariffIsFloor))
        {
            tried = bench.Record();
            bench.Charge(problem.Risk is null ? problem.StepCount / 2 : problem.StepCount);
            rise = bench.Direction.Difference(tried, fitness);
        }

        if (rise > allowed)
        {
            moves.Undo();
            return null;
        }

        trial.Keep();
        fitness = tried;
        return rise;
    }

    /// <summary>The scales of the temperature: what it costs to lose the time of a usual step, and to take another option.</summary>
    private Rises UsualRises()
    {
        var (work, priceSpread) = (0.0, 0.0);
        for (var step = 0; step < problem.StepCount; step++)
        {
            var option = graph.Solution.Options[step];
            work += problem.Nominal.Duration[option] * graph.Times.Stretch[option];
            var other = problem.FirstOption[step] + bench.Random.Below(problem.OptionCountOf(step));
            priceSpread += Math.Abs(tariff.PriceOf(other) - tariff.PriceOf(option));
        }

        // A move delays some of the late orders and speeds others, so its effect grows as the root of their number.
        var slope = tariff.UsualSlope * Math.Sqrt(1 + trial.Tree.LateOrders) / 2;
        var usualStep = work / problem.StepCount;
        var forMakespan = MakespanSensitivity * tariff.MakespanSlope * usualStep;
        return new Rises(slope * usualStep, forMakespan, priceSpread / problem.StepCount / 2);
    }
}
