namespace CMfgTwin.Solvers;

/// <summary>
/// Improves a coupled shop's plan by simulated annealing over its list of steps and their wishes. The tariff scores a move.
/// Where it is not the whole score, a move that it does not rule out is then measured in full.
/// </summary>
internal sealed class ListAnnealer
{
    /// <summary>What it takes to draw a move, in steps timed.</summary>
    private const int WorkPerMove = 20;

    /// <summary>The same for each step of a plan that is kept, which is sorted and traced again.</summary>
    private const int WorkPerStepKept = 2;

    /// <summary>The same for what a coupled shop's timetable, and the export to it, take beyond one evaluation.</summary>
    private const int WorkPerStepMeasured = 4;

    /// <summary>Below this share of its first temperature, a run finds little more.</summary>
    private const double LastShareOfHeat = 0.1;

    /// <summary>
    /// The makespan is set by one path, and suffers from far smaller losses than a sum does. 0.04 to 0.1 do alike.
    /// </summary>
    private const double MakespanSensitivity = 0.08;

    /// <summary>As in <see cref="StepAnnealer"/>.</summary>
    private const double SumSensitivity = 0.5;

    /// <summary>The best plan is shown to the timetable no more often than once in so many evaluations.</summary>
    private const int EvaluationsPerRecord = 100;

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly Tariff tariff;
    private readonly ListDecoder decoder;
    private readonly HeldPlan held;
    private readonly ListTrial trial;
    private readonly ListMoves moves;
    private readonly PlanExport export;
    private readonly int[] bestSteps;
    private readonly Booking[] bestBookings;
    private bool measuresInFull;
    private bool isBestRecorded;
    private double bestScore;

    /// <summary>Of the held plan, where moves are measured in full.</summary>
    private Fitness fitness;

    public ListAnnealer(Workbench bench, Tariff tariff, ListDecoder decoder)
    {
        (this.bench, problem, this.tariff, this.decoder) = (bench, bench.Problem, tariff, decoder);
        held = new HeldPlan(problem, bench.Claims, decoder, tariff);
        trial = new ListTrial(problem, bench.Claims, decoder, tariff, held);
        moves = new ListMoves(bench, decoder, held, trial);
        export = new PlanExport(problem);
        (bestSteps, bestBookings) = (new int[problem.StepCount], new Booking[problem.StepCount]);
    }

    /// <summary>Tests set it, to check the held plan after every move that is kept.</summary>
    public Action<HeldPlan>? Kept { get; set; }

    /// <summary>It goes on from what the decoder has booked, and spends the child's effort up to a share.</summary>
    public void Improve(Regimen regimen, double until)
    {
        Begin();
        var rises = UsualRises();
        var onlyTimeCounts = tariff.IsWhole && rises.IsPriceNegligible;
        moves.Begin(onlyTimeCounts, (int)Math.Min((long)problem.Frozen.Length + regimen.Reach, problem.StepCount));
        var cooling = new Cooling(bench, until, regimen.Heat * rises.Whole, lastShare: LastShareOfHeat * rises.LesserShare);
        var workSinceRecord = 0L;
        while (cooling.GoesOn() && !(tariff.IsFlat && held.Critical.IsEmpty))
        {
            var isKept = TryMove(allowed: Direction.Noise - cooling.Temperature * Math.Log(bench.Random.Share()));
            var work = WorkPerMove + decoder.TakeWork() + (isKept ? WorkPerStepKept * problem.StepCount : 0);
            bench.Charge(work);
            if ((workSinceRecord += work) < (long)EvaluationsPerRecord * problem.StepCount)
                continue;
            workSinceRecord = 0;
            RecordBest();
            if (bench.IsNewsDue)
                bench.TellNews();
        }

        RecordBest();
    }

    private void Begin()
    {
        measuresInFull = !tariff.IsWhole || bench.KeepsFront || problem.Choices.Count > 0;
        held.Begin();
        held.Take();
        fitness = MeasureInFull();
        (bestScore, isBestRecorded) = (held.Score, true);
    }

    /// <summary>Returns whether the move was kept.</summary>
    private bool TryMove(double allowed)
    {
        moves.Make();
        var tariffIsFloor = !moves.HasSwitchedBranch && (tariff.IsWhole || (tariff.LacksOnlyLimits && fitness.Violation == 0));
        var mayGiveUp = tariffIsFloor && !tariff.CountsLateOrders;
        var rise = trial.IsEmpty ? double.PositiveInfinity : trial.Measure(mayGiveUp ? allowed : double.PositiveInfinity);
        var tried = fitness;
        if (measuresInFull && rise < double.PositiveInfinity && (rise <= allowed || !tariffIsFloor))
        {
            tried = MeasureInFull();
            rise = bench.Direction.Difference(tried, fitness);
        }

        if (rise > allowed)
        {
            trial.Undo();
            moves.Undo();
            return false;
        }

        trial.Keep();
        fitness = tried;
        Kept?.Invoke(held);
        if (!measuresInFull && held.Score < bestScore - Direction.Noise)
        {
            (bestScore, isBestRecorded) = (held.Score, false);
            decoder.List.Steps.CopyTo(bestSteps, 0);
            held.Bookings.CopyTo(bestBookings, 0);
        }

        return true;
    }

    private Fitness MeasureInFull()
    {
        bench.Charge(WorkPerStepMeasured * problem.StepCount);
        return bench.Evaluate(export.Of(decoder.List.Steps, decoder.Ledger.Bookings, decoder.Routes.Branches));
    }

    private void RecordBest()
    {
        if (!isBestRecorded)
            bench.Evaluate(export.Of(bestSteps, bestBookings, decoder.Routes.Branches));
        isBestRecorded = true;
    }

    /// <summary>
    /// The scales of the temperature: what it costs to lose the time of a usual step, and to take another option.
    /// </summary>
    private Rises UsualRises()
    {
        var priceSpread = 0.0;
        for (var step = 0; step < problem.StepCount; step++)
        {
            var other = problem.FirstOption[step] + bench.Random.Below(problem.OptionCountOf(step));
            priceSpread += Math.Abs(tariff.PriceOf(other) - tariff.PriceOf(decoder.Wishes[step].Option));
        }

        // A move delays some of the late orders and speeds others, so its effect grows as the root of their number.
        var slope = SumSensitivity * tariff.UsualSlope * Math.Sqrt(1 + held.Charges.LateOrders);
        var usualStep = bench.Claims.UsualStep;
        var forMakespan = MakespanSensitivity * tariff.MakespanSlope * usualStep;
        return new Rises(slope * usualStep, forMakespan, priceSpread / problem.StepCount / 2);
    }
}
