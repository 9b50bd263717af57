namespace CMfgTwin.Solvers;

/// <summary>What one thread's operators share while they work on a child. Every evaluation goes through it.</summary>
internal sealed class Workbench(Problem problem, Archive archive, Meter meter)
{
    private readonly long clockInterval = Math.Max(1, 20_000 / Math.Max(1, problem.StepCount));
    private Brood brood = new(problem);
    private long nextClockReading;
    private int hint;

    public Problem Problem => problem;

    public Evaluator Evaluator { get; } = new(problem);

    public RandomStream Random { get; } = new();

    public Direction Direction => brood.Direction;

    public long Spent => brood.Spent;

    /// <summary>Whether the last evaluation gave the best plan yet for this child.</summary>
    public bool HasImproved { get; private set; }

    public void Begin(Brood next)
    {
        (brood, nextClockReading) = (next, 0);
        Random.Restart(next.Seed);
    }

    public bool MayGoOn(long until)
    {
        if (brood.Spent >= until)
            return false;
        if (brood.Spent < nextClockReading)
            return true;
        if (meter.MustStop)
            return false;
        nextClockReading = brood.Spent + clockInterval;
        return true;
    }

    public Fitness Evaluate(Solution solution) => Record(Evaluator.Evaluate(solution), solution);

    public Fitness Evaluate(Solution solution, double[] ends) =>
        Record(Evaluator.Evaluate(solution.Options, solution.Sequence, ends), solution);

    /// <summary>Counts a plan that was timed, and is known to be no better than the best.</summary>
    public void Pass() => (brood.Spent, HasImproved) = (brood.Spent + 1, false);

    private Fitness Record(in Fitness fitness, Solution solution)
    {
        HasImproved = brood.Spent++ == 0 || brood.Direction.Difference(fitness, brood.BestFitness) < -1e-11;
        if (HasImproved)
        {
            brood.Best.CopyFrom(solution);
            brood.BestFitness = fitness;
        }

        if (!archive.Covers(fitness, ref hint))
            brood.Finds.Offer(fitness, solution);
        return fitness;
    }
}
