namespace CMfgTwin.Solvers;

/// <summary>How good a plan is, how many steps it moves, and what tells apart plans that are equal in both.</summary>
/// <param name="Fitness">Its objectives and limits.</param>
/// <param name="Moves">As the <see cref="MoveCounter"/> counts them.</param>
/// <param name="Upset">In usual steps: how late its orders are, and how much later its steps start than they were to.</param>
internal readonly record struct Standing(Fitness Fitness, int Moves, double Upset)
{
    /// <summary>How many of the <see cref="KeptDates"/> it misses.</summary>
    public int MissedDates { get; init; }
}

/// <summary>
/// The plan that a revision holds, and edits to it that can be tried and then kept or forgotten.
/// The timetable times every try, so it serves all shops.
/// </summary>
internal sealed class Draft
{
    /// <summary>In the upset, an order's lateness counts this many times as much as the slip of an old step.</summary>
    private const double LatenessOverSlip = 1000;

    /// <summary>The start of a loose step counts this share of such a slip.</summary>
    private const double NewOverSlip = 1e-3;

    /// <summary>A try takes about as long as so many evaluations of the default solver.</summary>
    private const int EvaluationsPerTry = 3;

    private readonly Evaluator evaluator;
    private readonly TurnSequencer sequencer;
    private readonly Solution tried;
    private readonly double[] triedTurns;
    private readonly double[] earlierStarts;
    private readonly int[] wanted;
    private readonly int[] scratch;
    private readonly KeptDates? keptDates;
    private Standing ofTried;

    public Draft(EarlierPlan earlier, Solution carried, Meter meter)
    {
        (Earlier, Problem, Meter) = (earlier, earlier.Problem, meter);
        var count = Problem.StepCount;
        (evaluator, sequencer) = (new Evaluator(Problem), new TurnSequencer(Problem));
        Counter = new MoveCounter(earlier, carried);
        UsualStep = Yardstick.UsualStep(Problem);
        (Solution, tried) = (new Solution(Problem), new Solution(Problem));
        (Start, End, Turns, triedTurns) = (new double[count], new double[count], new double[count], new double[count]);
        (Options, Previous, wanted, scratch) = (new int[count], new int[count], new int[count], new int[count]);
        IsMoved = new bool[count];
        Completion = new double[Problem.Orders.Length];
        Queues = [.. Enumerable.Range(0, Problem.Model.Network.UnitCount).Select(_ => new List<int>())];
        earlierStarts = [.. Start.Select((_, step) => earlier.IsLoose(step) ? Ticks.Never : earlier.StartOf(step))];
        Load(carried);
        keptDates = new KeptDates(earlier, Completion);
    }

    public Problem Problem { get; }

    public EarlierPlan Earlier { get; }

    /// <summary>Pays for its tries.</summary>
    public Meter Meter { get; set; }

    public MoveCounter Counter { get; }

    /// <inheritdoc cref="Yardstick.UsualStep"/>
    public double UsualStep { get; }

    public Solution Solution { get; }

    public Standing Standing { get; private set; }

    /// <summary>Those in force.</summary>
    public int[] Options { get; }

    public double[] Start { get; }

    public double[] End { get; }

    /// <summary>Per step, about its start; but later than that of every step before it in its order and on its lanes.</summary>
    public double[] Turns { get; }

    /// <summary>Per step, the one before it on its unit; or none.</summary>
    public int[] Previous { get; }

    public bool[] IsMoved { get; }

    /// <summary>Per order.</summary>
    public double[] Completion { get; }

    /// <summary>Per unit, its steps in turn.</summary>
    public List<int>[] Queues { get; }

    /// <summary>The steps that follow a forbidden change.</summary>
    public List<int> Forbidden { get; } = [];

    /// <summary>The options and branches with the edits so far.</summary>
    public Solution Edited => tried;

    /// <summary>Of the plan that was tried last.</summary>
    public Evaluator Evaluator => evaluator;

    public bool IsTaken(int step) => !Problem.IsSkip(Options[step]);

    /// <summary>Whether to put it elsewhere costs no further move.</summary>
    public bool IsFree(int step) => IsMoved[step] || Counter.Home[step] == Problem.None;

    public void Load(Solution solution)
    {
        tried.CopyFrom(solution);
        Measure(evaluator.EvaluateAsItStands(tried));
        Keep();
    }

    /// <summary>An edit: the step takes an option, and its turn on that option's lanes by a time.</summary>
    public void Put(int step, int option, double turn) => (tried.Options[step], triedTurns[step]) = (option, turn);

    /// <summary>With the edits so far.</summary>
    public double TurnOf(int step) => triedTurns[step];

    /// <param name="keepsTurns">
    /// Whether a step that an edit holds up keeps its turn. Otherwise it lets the others on its lane pass.
    /// </param>
    public Standing Try(bool keepsTurns = true)
    {
        Solution.Sequence.CopyTo(wanted, 0);
        Solution.SortBy(triedTurns, wanted);
        if (keepsTurns)
            sequencer.Arrange(wanted, tried.OptionsInForce(scratch), tried.Sequence, Deadlock.GiveWay);
        else
            Problem.Arcs.Arrange(wanted, tried.Sequence, scratch);
        return Measure(evaluator.Evaluate(tried));
    }

    /// <summary>Tries a whole plan in place of edits.</summary>
    public Standing Try(Solution solution)
    {
        tried.CopyFrom(solution);
        return Measure(evaluator.Evaluate(tried));
    }

    /// <summary>Takes the plan that was tried last.</summary>
    public void Keep()
    {
        var times = evaluator.Timetable;

        // A step that could not join a batch must not do so by chance after another edit.
        for (var step = 0; step < Problem.StepCount && Problem.Traits.HasFlag(Traits.Batches); step++)
            tried.Options[step] = Problem.Joining(step, tried.Options[step], times.HasJoined(step));
        Solution.CopyFrom(tried);
        Solution.OptionsInForce(scratch).CopyTo(Options, 0);
        times.Start.CopyTo(Start, 0);
        times.End.CopyTo(End, 0);
        evaluator.Scorer.Completion.CopyTo(Completion, 0);
        Counter.IsMoved.CopyTo(IsMoved, 0);
        Forbidden.Clear();
        foreach (var change in evaluator.Scorer.Forbidden)
            Forbidden.Add(change.Step);
        ListTurns(times);
        Solution.SortBy(Turns, Solution.Sequence);
        Standing = ofTried;
        Forget();
    }

    /// <summary>What the plan would be worth if no step ended later than it was to.</summary>
    public Fitness WithoutSlips()
    {
        evaluator.EvaluateAsItStands(Solution);
        double[] ends = [.. End.Select((end, step) => Math.Min(end, Earlier.EndOf(step) ?? end))];
        return evaluator.Evaluate(Options, Solution.Sequence, Start, ends);
    }

    /// <summary>What the plan that was tried last would be worth if no step ended later than it does now.</summary>
    public Fitness TriedWithoutDelays()
    {
        var times = evaluator.Timetable;
        return evaluator.Evaluate(tried.OptionsInForce(scratch), tried.Sequence, times.Start, [.. times.End.Zip(End, Math.Min)]);
    }

    /// <summary>Takes back the edits.</summary>
    public void Forget()
    {
        tried.CopyFrom(Solution);
        Turns.CopyTo(triedTurns, 0);
    }

    private Standing Measure(in Fitness fitness)
    {
        Meter.Spend(Math.Min(EvaluationsPerTry, Meter.Left));
        var (starts, upset) = (evaluator.Timetable.Start, LatenessOverSlip * evaluator.Scorer.Totals.Tardiness);
        for (var step = 0; step < starts.Length; step++)
        {
            var (start, earlier) = (starts[step], earlierStarts[step]);
            upset += earlier == Ticks.Never ? NewOverSlip * start : Ticks.Later(0, start - earlier);
        }

        var moves = Counter.Count(tried.OptionsInForce(scratch), tried.Sequence);
        var missed = keptDates?.MissedBy(evaluator.Scorer.Completion) ?? 0;
        return ofTried = new Standing(fitness, moves, upset / UsualStep) { MissedDates = missed };
    }

    private void ListTurns(Timetable times)
    {
        foreach (var queue in Queues)
            queue.Clear();
        var lastOn = new double[Problem.Model.Network.Lanes.Length];
        foreach (var step in Solution.Sequence)
        {
            var (option, turn) = (Options[step], Start[step]);
            foreach (var predecessor in Problem.Arcs.Before(step))
                turn = Ticks.Later(turn, Turns[predecessor] + 1);
            (Turns[step], Previous[step]) = (turn, Problem.None);
            if (Problem.IsSkip(option))
                continue;

            turn = Ticks.Later(turn, lastOn[Problem.LaneOf[option]] + 1);
            foreach (var helper in Problem.HelpersOf(option))
                turn = Ticks.Later(turn, lastOn[helper.Lane] + 1);
            foreach (var helper in Problem.HelpersOf(option))
                lastOn[helper.Lane] = turn;
            Turns[step] = lastOn[Problem.LaneOf[option]] = turn;

            var queue = Queues[times.Units.Length > 0 ? times.Units[step] : Problem.LaneFor(option).FirstUnit];
            Previous[step] = queue.Count > 0 ? queue[^1] : Problem.None;
            queue.Add(step);
        }
    }
}
