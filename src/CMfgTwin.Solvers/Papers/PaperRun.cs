namespace CMfgTwin.Solvers;

/// <summary>One search by a paper's method: its random numbers, its budget, and the measuring of its candidates.</summary>
internal sealed class PaperRun
{
    private readonly Meter meter;
    private readonly Budget budget;
    private readonly int? generations;
    private int generation;

    public PaperRun(Problem problem, Budget budget, int generations, long seed, CancellationToken cancellationToken)
    {
        Problem = problem;
        this.budget = budget;
        meter = new Meter(budget, long.MaxValue, cancellationToken);
        this.generations = budget is { MaxEvaluations: null, TimeLimit: null } ? generations : null;
        Random = new RandomStream(Hashing.Mix((ulong)seed));
        Evaluator = new Evaluator(problem);
    }

    public Problem Problem { get; }

    public RandomStream Random { get; }

    /// <summary>Its timetable holds the nominal times of the candidate that was measured last.</summary>
    public Evaluator Evaluator { get; }

    /// <summary>Null unless the search is to start from it.</summary>
    public Solution? PlanInForce { get; init; }

    public int Axes => Problem.Objectives.Length;

    /// <summary>The first evaluation is always allowed, since a solver must return a plan.</summary>
    public bool MayEvaluate => meter.Spent == 0 || !meter.IsOver;

    /// <summary>0 in the first generation and 1 in the last.</summary>
    public double Share => generations is { } count ? Math.Max(0, generation - 1.0) / Math.Max(1, count - 1) : meter.Share;

    public T Measure<T>(T candidate)
        where T : Candidate
    {
        candidate.Fitness = Evaluator.Evaluate(candidate.Solution);
        var key = 0UL;
        var options = candidate.Solution.OptionsInForce();
        var ends = Evaluator.Timetable.End;
        for (var step = 0; step < ends.Length; step++)
            key += Hashing.Mix((ulong)options[step] * Hashing.GoldenGamma + BitConverter.DoubleToUInt64Bits(ends[step]));
        candidate.Key = key;
        meter.Spend(1);
        return candidate;
    }

    /// <summary>Makes so many, or as many as the budget allows.</summary>
    public List<T> Breed<T>(int count, Func<int, T> makeAndMeasure)
    {
        var made = new List<T>(count);
        while (made.Count < count && MayEvaluate)
            made.Add(makeAndMeasure(made.Count));
        return made;
    }

    /// <summary>Reports the answer so far, and returns whether another generation follows.</summary>
    public bool NextGeneration(IEnumerable<Candidate> answer)
    {
        budget.Progress?.Report(Sift(answer).ToProgress(Share, meter.Spent));
        return ++generation <= (generations ?? int.MaxValue) && !meter.IsOver;
    }

    public Front ToFront(IEnumerable<Candidate> answer) => Sift(answer).ToFront(meter.Spent, isExact: false);

    private Archive Sift(IEnumerable<Candidate> answer)
    {
        var archive = new Archive(Problem);
        foreach (var candidate in answer)
            archive.Offer(candidate.Fitness, candidate.Solution);
        return archive;
    }
}
