using System.CommandLine;
using System.Text;
using CMfgTwin.Reports;
using CMfgTwin.Solvers;

namespace CMfgTwin.Cli;

/// <summary>What the commands share: the scenario as the options resolve it, its plans, the results folder and the export.</summary>
internal sealed class Job : IDisposable
{
    private readonly JobOptions options;
    private readonly ParseResult parsed;
    private readonly Terminal terminal;
    private ResultsFolder? folder;

    public Job(string command, JobOptions options, ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        (this.options, this.parsed, this.terminal, CancellationToken) = (options, parsed, terminal, cancellationToken);
        Solver = options.Search.SolversOf(parsed, SolverCatalog.Names.Take(1)) is [var solver] ? solver : throw new InputException("--solver", $"{command} takes one solver. Use compare for several.");
        NamedPolicies = parsed.Items(options.Policy);
        if (NamedPolicies.Except(Policy.Names).FirstOrDefault() is { } unknown)
            throw new InputException("--policy", $"no policy \"{unknown}\". Choose from {string.Join(", ", Policy.Names)}.");
        if (PlanPath is not null && Risk is not null) throw new InputException("--robust", "with --plan there is nothing to plan. Leave one out.");
        if (command is not ("run" or "sweep") && (parsed.GetValue(options.Cluster.Resume) || parsed.GetValue(options.Cluster.Shard) is not null))
            throw new InputException(command, "only run, sweep and compare can be resumed or sharded.");

        if (command == "sweep" && parsed.GetValue(options.Workbook)) throw new InputException("--workbook", "a sweep has no single plan. Open its sweep.csv.");

        Watchers = new Watchers(options.Telemetry, parsed, terminal);
        Scenario = ReadScenario();
        Budget = options.Search.BudgetOf(parsed);
        Run = new RunInfo(command, terminal.Clock.GetUtcNow(), Solver.Name, Budget);
    }

    public Scenario Scenario { get; }

    public ISolver Solver { get; }

    public Budget Budget { get; }

    /// <summary>Those that the command line names.</summary>
    public string[] NamedPolicies { get; }

    public string? PlanPath => parsed.GetValue(options.Plan);

    public bool WantsJson => parsed.GetValue(options.Output.Json);

    public CancellationToken CancellationToken { get; }

    public RunInfo Run { get; }

    public Watchers Watchers { get; }

    /// <summary>Whether all plans of a --plan file are wanted, and not its chosen one alone.</summary>
    public bool TakesWholeFile { get; set; }

    private RiskMeasure? Risk => parsed.GetValue(options.Robust);

    public Policy OnePolicy() => NamedPolicies switch
    {
        [] => Policy.Reschedule(Solver),
        [var name] => Policy.Named(name, Solver),
        _ => throw new InputException("--policy", $"{Run.Command} follows one policy. Name one, or use run to compare them."),
    };

    public Scenario ReadScenario(IEnumerable<string>? moreSettings = null, double? otherSpread = null)
    {
        var scenario = options.Scenario.Read(parsed.GetRequiredValue(options.Source), parsed, terminal, moreSettings, otherSpread);
        var precision = parsed.GetValue(options.Precision);
        return scenario with
        {
            Study = scenario.Study with
            {
                // A scenario's own count is no cap for a precision that comes from the command line.
                Replications = parsed.GetValue(options.Replications) ?? (precision is null || scenario.Study.Precision is not null ? scenario.Study.Replications : null),
                Precision = precision ?? scenario.Study.Precision,
                Policies = NamedPolicies.Length > 0 ? NamedPolicies : scenario.Study.Policies,
            },
        };
    }

    public LongRun OpenLongRun(IReadOnlyList<Scenario> inputs, params IEnumerable<(string Key, object? Value)> terms)
    {
        // A merge has the shards' plans, and need not have the file.
        var plan = PlanPath is null ? null : parsed.GetValue(options.Scenario.Inputs) is { } shard ? new SavedResults(shard).Ticket?.Terms.GetValueOrDefault("--plan") : $"#{WorkFormat.IdOf(Encoding.UTF8.GetBytes(TextFile.Read(PlanPath))):N}";
        if (parsed.GetValue(options.Cluster.Shard) is not null)
        {
            if (Budget.TimeLimit is not null && PlanPath is null) throw new InputException("--shard", "shards that plan against the clock would each find another plan. Plan first, and give them that with --plan.");
            if (inputs.Any(scenario => scenario.Study.Precision is not null)) throw new InputException("--shard", "shards cannot agree on where a precision is reached. Give a number of replications.");
        }

        return new LongRun(Run, inputs, [("--plan", plan), ("--robust", Risk?.Name()), ("--min-replications", parsed.GetValue(options.MinReplications)), .. terms], options.Output, options.Cluster, parsed, terminal);
    }

    public Study StudyOf(Scenario scenario, IReadOnlyList<Plan> plans, IExecutor executor, IProgress<double> progress, bool dropsBeaten = false, bool keepsRows = false, Front? front = null) => new(scenario, plans)
    {
        Front = front,
        Policies = Study.PoliciesOf(scenario, Solver),
        MinReplications = parsed.GetValue(options.MinReplications) ?? Study.UsualMinimum,
        DropsBeaten = dropsBeaten,
        KeepsRows = keepsRows,
        Threads = Budget.Threads,
        Executor = executor,
        Progress = progress,
    };

    /// <summary>Solves, or reads the plan that was given or saved, and begins the results folder with it.</summary>
    public (Planning Planning, ResultsFolder Folder) Plan(LongRun? longRun = null)
    {
        var known = longRun?.Resumed?.ReadPlanning(Scenario) ?? GivenPlan(Scenario);
        var results = longRun?.Folder ?? (folder = options.Output.OpenFolder(parsed, Scenario.Name, terminal));
        Watchers.Begin(Run, Scenario, results);
        var planning = known ?? terminal.ShowProgress("Planning", progress => Solve(Scenario, progress));
        results.Begin(Run, planning);
        foreach (var watcher in Watchers.All) watcher.Hear(planning.Plans, planning.Front.Evaluations);
        foreach (var warning in PlanView.Warnings(planning, Budget)) terminal.Note(warning);
        return (planning, results);
    }

    public Planning? GivenPlan(Scenario scenario)
    {
        if (PlanPath is null || PlanFile.Read(PlanPath) is not { } file) return null;
        var (problem, others) = (Problem.From(scenario), Enumerable.Range(0, TakesWholeFile ? file.Plans.Count : 0));
        var plans = others.Prepend(file.Chosen).Distinct().Select(position => file.ToPlan(problem, position)).ToList();
        var front = new Front(plans);
        return new Planning(scenario, [.. scenario.Preference.Rank(front).OrderBy(ranked => plans.IndexOf(ranked.Plan))], front);
    }

    public Planning Solve(Scenario scenario, IProgress<double> progress)
    {
        var problem = Problem.From(scenario);
        var relay = new Relay<SearchProgress>(search =>
        {
            progress.Report(search.Share);
            foreach (var watcher in Watchers.All) watcher.Hear(problem, search);
        });

        // Reading the scenario counts towards a time limit, up to a tenth of it.
        var limit = Budget.TimeLimit is { } whole ? whole - TimeSpan.FromTicks(Math.Min(whole.Ticks / 10, TimeProvider.System.GetElapsedTime(terminal.Started).Ticks)) : (TimeSpan?)null;
        var budget = Budget with { Progress = relay, TimeLimit = limit };
        Planning Ranked(Front front) => new(scenario, scenario.Preference.Rank(front), front);

        var planning = Risk is { } measure ? SolveForRisk(problem, measure, budget) : Ranked(Solver.Solve(problem, budget, scenario.Study.Seed, CancellationToken));
        return planning with { Solver = Solver.Name, IsRepeatable = Budget.TimeLimit is null && !CancellationToken.IsCancellationRequested };
    }

    /// <summary>Writes the report, if there is more to tell than a plan, and the workbook if it is wanted.</summary>
    public void Publish(ResultsFolder results, Findings findings)
    {
        if (findings is not { Study: null, Examples: [] }) StudyReport.Write(results.PathOf(ResultFiles.Report), findings);
        if (parsed.GetValue(options.Workbook)) ResultsWorkbook.Write(results.PathOf(ResultFiles.Workbook), findings);
    }

    /// <summary>Waits for the export, says where the results are, and gives the command its exit code.</summary>
    public async Task<ExitCode> FinishAsync(Planning planning, ResultsFolder results)
    {
        var isDelivered = await Watchers.FinishAsync(results, CancellationToken);
        return Commands.Conclude(terminal, results.Location, CancellationToken) ? ExitCode.Interrupted
            : !planning.Chosen.IsFeasible ? ExitCode.NoValidPlan
            : !isDelivered ? ExitCode.NotDelivered
            : ExitCode.Done;
    }

    public void Dispose()
    {
        Watchers.Dispose();
        folder?.Dispose();
    }

    private Planning SolveForRisk(Problem problem, RiskMeasure measure, Budget budget)
    {
        var (planner, seed) = (new RobustPlanner(Solver, measure) { Policy = Study.PoliciesOf(problem.Scenario, Solver)[0] }, problem.Scenario.Study.Seed);
        var found = planner.Solve(problem, budget, seed, CancellationToken);
        return new Planning(problem.Scenario, found.Plans, new Front(found.Plans.Select(ranked => ranked.Plan)) { Evaluations = found.Evaluations }) { Robust = planner.Check(found, budget.Threads, seed, CancellationToken) };
    }
}
