namespace CMfgTwin.Studies;

/// <summary>Runs each solver on each problem with each seed and the same budget. Each run has one thread.</summary>
internal sealed record Comparison(IReadOnlyList<Contest> Contests, IReadOnlyList<ISolver> Solvers) : IWorkload<SolverRun>
{
    public const int DefaultSeeds = 10;
    public const long DefaultEvaluations = 20_000;

    public int Seeds { get; init; } = DefaultSeeds;

    public long FirstSeed { get; init; } = 1;

    /// <summary>Its threads are the runs at one time. With no limit, each solver spends its own default.</summary>
    public Budget Budget { get; init; } = Budget.Default;

    public IProgress<double>? Progress { get; init; }

    /// <summary>Null for this machine's threads.</summary>
    public IExecutor? Executor { get; init; }

    /// <summary>When cancelled, it returns the problems on which all runs are finished.</summary>
    public ComparisonResult Run(CancellationToken cancellationToken)
    {
        var perContest = Solvers.Count * Seeds;
        var runs = new List<SolverRun>();
        var chunks = Enumerable
            .Range(0, Contests.Count * perContest)
            .Select(index => new Chunk(
                index / perContest * Solvers.Count + index % Solvers.Count,
                index % perContest / Solvers.Count,
                1
            ));
        void ReportPosition(Chunk chunk)
        {
            var (contest, solver) = Math.DivRem(chunk.Candidate, Solvers.Count);
            var position = contest * perContest + chunk.First * Solvers.Count + solver + 1;
            Progress?.Report((double)position / (Contests.Count * perContest));
        }

        void Receive(Chunk chunk, SolverRun run)
        {
            runs.Add(run);
            ReportPosition(chunk);
        }

        var executor = Executor ?? new LocalExecutor(Budget.Threads);
        executor.Kept += ReportPosition;
        executor.RunAsync(this, chunks, Receive, cancellationToken).GetAwaiter().GetResult();
        executor.Kept -= ReportPosition;
        var finished = Contests.Zip(runs.Chunk(perContest)).Where(pair => pair.Second.Length == perContest);
        return new ComparisonResult(
            [.. Solvers.Select(solver => solver.Name)],
            [.. finished.Select(pair => new ContestResult(pair.First, pair.Second))]
        );
    }

    /// <summary>A chunk's candidate is a solver on a problem, and its range is one seed.</summary>
    public Func<Chunk, CancellationToken, SolverRun> CreateRunner()
    {
        var isWarm = Budget.TimeLimit is null;
        return (chunk, cancellationToken) =>
        {
            if (!isWarm)
                WarmUp(cancellationToken);
            isWarm = true;
            var run = SolverRun.Of(
                Solvers[chunk.Candidate % Solvers.Count],
                Contests[chunk.Candidate / Solvers.Count].Problem,
                Budget with
                {
                    Threads = 1,
                },
                FirstSeed + chunk.First,
                cancellationToken
            );
            cancellationToken.ThrowIfCancellationRequested();
            return run;
        };
    }

    public bool Holds(Chunk chunk) =>
        (uint)chunk.Candidate < Contests.Count * Solvers.Count && (ulong)chunk.First < (ulong)Seeds && chunk.Count == 1;

    public void Write(SolverRun result, BinaryWriter writer) => result.Write(writer);

    public SolverRun Read(Chunk chunk, BinaryReader reader) =>
        SolverRun.Read(
            reader,
            Solvers[chunk.Candidate % Solvers.Count].Name,
            FirstSeed + chunk.First,
            Contests[chunk.Candidate / Solvers.Count].Problem.Objectives.Length
        );

    /// <summary>Against the clock, a solver's first run would also pay for compiling it.</summary>
    private void WarmUp(CancellationToken cancellationToken)
    {
        var brief = Budget.Time(TimeSpan.FromSeconds(Math.Min(0.5, Budget.TimeLimit?.TotalSeconds ?? 0))) with { Threads = 1 };
        foreach (var solver in Solvers)
            solver.Solve(Contests[0].Problem, brief, FirstSeed, cancellationToken);
    }
}
