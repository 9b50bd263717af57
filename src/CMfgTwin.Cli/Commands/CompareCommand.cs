using System.CommandLine;
using CMfgTwin.Solvers;

namespace CMfgTwin.Cli;

internal sealed class CompareCommand
{
    private readonly Argument<string[]> sources = new("SCENARIO")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "Scenario files, or names that generate takes, such as 2_0.",
    };
    private readonly Option<long?> seeds = Flag.Whole(
        "--seeds",
        $"How many seeds each solver gets, from --seed on. By default {Comparison.DefaultSeeds}.",
        1,
        1000
    );
    private readonly Option<bool> replan = Flag.Switch(
        "--replan",
        "Compare the re-plans at each scenario's first disruption, and not the first plans."
    );
    private readonly OutputOptions output = new();
    private readonly ClusterOptions cluster = new();
    private readonly SearchOptions search = new();
    private readonly ScenarioOptions changes = new();

    public static Command Create(Terminal terminal)
    {
        var command = new CompareCommand();
        command.search.Solver.HelpName = "A,B";
        command.search.Solver.Description =
            $"The solvers, of {string.Join(", ", SolverCatalog.Names)}. Parameters may follow, as in rinsga2:rules=false.";
        command.search.Evaluations.Description = $"The budget of each run. By default {Comparison.DefaultEvaluations}.";
        command.search.TimeLimit.Description = "Give each run this time, on one thread.";
        return Commands.Create(
            "compare",
            "Compare solvers on equal budgets, with indicators and rank tests. Example: cmfgtwin compare 2_0 shop.yaml --solver memetic,rinsga2,nsga2",
            command.sources,
            [
                .. command.search.All,
                command.seeds,
                command.replan,
                .. command.changes.All,
                .. command.output.All,
                .. command.cluster.All,
            ],
            (parsed, cancellationToken) => Task.FromResult(command.Run(parsed, terminal, cancellationToken))
        );
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        var solvers = search.SolversOf(parsed, SolverCatalog.Names.Except(["cp-sat"]));
        var budget = search.BudgetOf(parsed);
        var seed = parsed.GetValue(changes.Seed) ?? 1;
        if (budget is { MaxEvaluations: null, TimeLimit: null })
            budget = budget with { MaxEvaluations = Comparison.DefaultEvaluations };
        var paths = parsed.GetRequiredValue(sources).Distinct().ToList();
        var scenarios = paths.ConvertAll(path => changes.Read(path, parsed, terminal));
        scenarios =
        [
            .. scenarios.Zip(paths, (scenario, path) =>
                scenarios.Count(other => other.Name == scenario.Name) > 1 ? scenario with { Name = path } : scenario
            ),
        ];
        var run = new RunInfo(
            "compare",
            terminal.Clock.GetUtcNow(),
            string.Join(',', solvers.Select(solver => solver.Name)),
            budget
        );
        var seedCount = (int)(parsed.GetValue(seeds) ?? Comparison.DefaultSeeds);
        using var longRun = new LongRun(
            run,
            scenarios,
            [("--seeds", seedCount), ("--seed", seed), ("--replan", parsed.GetValue(replan))],
            output,
            cluster,
            parsed,
            terminal
        );
        if (longRun.WasFinished)
            return longRun.Repeat(ResultFiles.Tables);

        var contests = scenarios.ConvertAll(scenario =>
            parsed.GetValue(replan) ? Contest.AtFirstDisruption(scenario) : Contest.Of(scenario)
        );
        longRun.Folder.Begin(run, seed);
        var result = terminal.ShowProgress("Comparing", new Outlook(), progress => new Comparison(contests, solvers)
        {
            Seeds = seedCount,
            FirstSeed = seed,
            Budget = budget,
            Executor = longRun.Begin(),
            Progress = progress,
        }.Run(cancellationToken));
        if (budget.TimeLimit is not null)
            terminal.Note(PlanView.ClockNote);
        foreach (var contest in result.Contests.Where(contest => !contest.IsFeasible))
            terminal.Note($"Warning: no run met the limits of {contest.Contest.Name}. The closest plans are compared.");
        return longRun.Conclude(result.Tables, scenario: null, cancellationToken);
    }
}
