using System.Diagnostics;

namespace CMfgTwin.Solvers;

/// <summary>What one thread's operators share while they work on a child. Every evaluation goes through it.</summary>
internal sealed class Workbench(Problem problem, Groundwork groundwork, Archive archive, Meter meter)
{
    /// <summary>A child that is watched tells of itself after each such share of its effort.</summary>
    private const double NewsInterval = 0.05;

    private readonly long clockInterval = Math.Max(1, 20_000 / Math.Max(1, problem.StepCount));
    private readonly Solution exported = new(problem);
    private readonly double[] starts = new double[problem.StepCount];
    private readonly double[] ends = new double[problem.StepCount];
    private Brood brood = new(problem);
    private long begun;
    private long nextClockReading;
    private double shareOfTime;
    private double lastNews;

    /// <summary>Steps that have been timed, and do not make a whole evaluation yet.</summary>
    private long steps;
    private int hint;
    private bool isPerfect;

    /// <summary>Whether the evaluator still holds the child's best plan.</summary>
    private bool isBestMeasured;

    public Problem Problem => problem;

    public Evaluator Evaluator { get; } = new(problem);

    public ScheduleGraph Graph { get; } = new(problem, groundwork.Times);

    public Bounds Bounds => groundwork.Bounds;

    public Claims Claims => groundwork.Claims;

    public RandomStream Random { get; } = new();

    public Direction Direction => brood.Direction;

    /// <summary>Whether plans that are not the best for the direction are wanted too.</summary>
    public bool KeepsFront { get; init; } = problem.Objectives.Length > 1;

    /// <summary>The share of the child's effort or time that is spent.</summary>
    public double Progress { get; private set; }

    /// <summary>Whether the last evaluation gave the best plan yet for this child.</summary>
    public bool HasImproved { get; private set; }

    /// <summary>Whether the search has ended, and has a plan to show.</summary>
    public bool IsTooLate => meter.MustStop && archive.Count > 0;

    public bool IsNewsDue => brood.OnNews is not null && Progress >= lastNews + NewsInterval;

    public void TellNews()
    {
        lastNews = Progress;
        brood.OnNews?.Invoke();
    }

    public void Begin(Brood next)
    {
        (brood, nextClockReading, steps, isPerfect) = (next, 0, 0, false);
        (Progress, shareOfTime, lastNews) = (0, 0, 0);
        begun = next.TimeLimit is null ? 0 : Stopwatch.GetTimestamp();
        Random.Restart(next.Seed);
    }

    /// <summary>Whether less than a share of the child's effort is spent.</summary>
    public bool MayGoOn(double until)
    {
        if (brood.Spent >= nextClockReading)
        {
            if (meter.MustStop)
                return false;
            nextClockReading = brood.Spent + clockInterval;
            shareOfTime = brood.TimeLimit is { } limit ? Stopwatch.GetElapsedTime(begun) / limit : 0;
        }

        Progress = double.MaxNative(shareOfTime, (brood.Spent + (double)steps / problem.StepCount) / brood.Effort);
        return Progress < until && !isPerfect;
    }

    /// <summary>Counts work on a part of a plan. As many steps as the plan has make one evaluation.</summary>
    public void Charge(long stepsTimed)
    {
        steps += stepsTimed;
        if (steps < problem.StepCount)
            return;
        brood.Spent = Math.Min(brood.Effort, brood.Spent + steps / problem.StepCount);
        steps %= problem.StepCount;
    }

    /// <summary>Counts a plan that was timed, and is known to be no better than the best.</summary>
    public void Pass()
    {
        Charge(problem.StepCount);
        HasImproved = false;
    }

    public Fitness Evaluate(Solution solution)
    {
        Charge(problem.StepCount);
        var fitness = Record(Evaluator.Evaluate(solution), solution);
        isBestMeasured = HasImproved;
        return fitness;
    }

    /// <summary>Puts a plan into the graph, with each step on the unit that the timetable gives it.</summary>
    public void Load(Solution solution)
    {
        if (brood.Best != solution || !isBestMeasured)
            Evaluator.Evaluate(solution);
        Graph.Load(solution, Evaluator.Timetable.Units);
    }

    public Fitness EvaluateGraph()
    {
        Charge(problem.StepCount);
        return Record();
    }

    /// <summary>Measures the plan in the graph, whose timing has been paid for, and keeps it if it is good.</summary>
    public Fitness Record()
    {
        isBestMeasured = false;
        var hasPools = problem.Model.Network.HasPools;
        if (hasPools && problem.Risk is not null)
            return RecordExported();
        foreach (var step in Evaluator.Scorer.LastSteps)
            ends[step] = Graph.ClockEndOf(step);
        foreach (var step in problem.Pinned)
            starts[step] = Graph.ClockStartOf(step);
        var fitness = Evaluator.Evaluate(Graph.Options, Graph.Solution.Sequence, starts, ends);
        if (!hasPools && !problem.IsCoupled)
            return Record(fitness, Graph.Solution);

        // The timetable hands out a pool's units anew, and has the last word on linked orders. What is kept is measured its way.
        HasImproved = false;
        if (IsBest(fitness) || (KeepsFront && !archive.Covers(fitness, ref hint) && !brood.Finds.Covers(fitness, ref hint)))
            RecordExported();
        return fitness;
    }

    private Fitness RecordExported()
    {
        Graph.Export(exported);
        return Record(Evaluator.Evaluate(exported), exported);
    }

    private bool IsBest(in Fitness fitness) =>
        brood.BestFitness is not { } best || Direction.Difference(fitness, best) < -Direction.Noise;

    private Fitness Record(in Fitness fitness, Solution solution)
    {
        HasImproved = IsBest(fitness);
        if (HasImproved)
        {
            brood.Best.CopyFrom(solution);
            brood.BestFitness = fitness;

            // For a re-plan, the bounds would take longer than they save.
            isPerfect = !problem.IsReplan && groundwork.IsPerfect(fitness);
        }

        if (!archive.Covers(fitness, ref hint))
            brood.Finds.Offer(fitness, solution);
        return fitness;
    }
}
