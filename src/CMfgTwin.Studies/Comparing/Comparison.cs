using System.Collections.Concurrent;
using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>A problem under the name that a comparison gives it.</summary>
internal sealed record Contest(string Name, Problem Problem)
{
    private const long FirstPlanEvaluations = 50_000;

    public static Contest Of(Scenario scenario) => new(scenario.Name, Problem.From(scenario));

    /// <summary>The re-plan at the scenario's first disruption, or the first plan if there is none. All solvers take over from one plan of the default solver.</summary>
    public static Contest AtFirstDisruption(Scenario scenario)
    {
        var first = Of(scenario);
        if (!scenario.Disruptions.Any) return first;
        var plan = scenario.Preference.Choose(new MemeticSolver().Solve(first.Problem, Budget.Evaluations(FirstPlanEvaluations), scenario.Study.Seed));
        return FirstReplan.Of(plan) is { } replan ? first with { Problem = replan } : first;
    }
}

/// <summary>Runs each solver on each problem with each seed and the same budget. Each run has one thread.</summary>
internal sealed record Comparison(IReadOnlyList<Contest> Contests, IReadOnlyList<ISolver> Solvers)
{
    public const int DefaultSeeds = 10;
    public const long DefaultEvaluations = 20_000;

    public int Seeds { get; init; } = DefaultSeeds;

    public long FirstSeed { get; init; } = 1;

    /// <summary>Its threads are the runs at one time. With no limit, each solver spends its own default.</summary>
    public Budget Budget { get; init; } = Budget.Default;

    public IProgress<double>? Progress { get; init; }

    /// <summary>When cancelled, it returns the problems on which all runs are finished.</summary>
    public ComparisonResult Run(CancellationToken cancellationToken)
    {
        if (Budget.TimeLimit is not null) WarmUp(cancellationToken);
        var (perContest, done) = (Solvers.Count * Seeds, 0);
        var runs = new SolverRun?[Contests.Count * perContest];
        Parallel.ForEach(Partitioner.Create(Enumerable.Range(0, runs.Length), EnumerablePartitionerOptions.NoBuffering), new ParallelOptions { MaxDegreeOfParallelism = Budget.Threads }, index =>
        {
            if (cancellationToken.IsCancellationRequested) return;
            var run = SolverRun.Of(Solvers[index % Solvers.Count], Contests[index / perContest].Problem, Budget with { Threads = 1 }, FirstSeed + index % perContest / Solvers.Count, cancellationToken);
            if (!cancellationToken.IsCancellationRequested) runs[index] = run;
            Progress?.Report((double)Interlocked.Increment(ref done) / runs.Length);
        });
        var finished = Contests.Zip(runs.Chunk(perContest)).Where(pair => !pair.Second.Contains(null));
        return new ComparisonResult([.. Solvers.Select(solver => solver.Name)], [.. finished.Select(pair => new ContestResult(pair.First, [.. pair.Second.OfType<SolverRun>()]))]);
    }

    /// <summary>Against the clock, a solver's first run would also pay for compiling it.</summary>
    private void WarmUp(CancellationToken cancellationToken)
    {
        var brief = Budget.Time(TimeSpan.FromSeconds(Math.Min(0.5, Budget.TimeLimit?.TotalSeconds ?? 0))) with { Threads = 1 };
        foreach (var solver in Solvers) solver.Solve(Contests[0].Problem, brief, FirstSeed, cancellationToken);
    }
}
