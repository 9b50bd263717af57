using System.CommandLine;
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
    private RunResults? published;

    public Job(string command, JobOptions options, ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        this.options = options;
        this.parsed = parsed;
        this.terminal = terminal;
        CancellationToken = cancellationToken;
        Solver = options.Search.SolversOf(parsed, SolverCatalog.Names.Take(1)) is [var solver]
            ? solver
            : throw new InputException("--solver", $"{command} takes one solver. Use compare for several.");
        NamedPolicies = parsed.Items(options.Policy);
        if (NamedPolicies.Except(Policy.Names).FirstOrDefault() is { } unknown)
            throw new InputException("--policy", $"no policy \"{unknown}\". Choose from {string.Join(", ", Policy.Names)}.");
        Watchers = new Watchers(options.Telemetry, parsed, terminal);
        Scenario = ReadScenario();
        Budget = options.Search.BudgetOf(parsed);
        Run = new RunInfo(command, terminal.Clock.GetUtcNow(), Solver.Name, Budget);
        Earlier = options.From.Read(this, parsed);
        Planner = new JobPlanner(this, parsed.GetValue(options.Robust), terminal.Started);
        foreach (var note in ScenarioNotes.Of(Scenario))
            terminal.Note("Note: " + note);
    }

    public Scenario Scenario { get; }

    public ISolver Solver { get; }

    public Budget Budget { get; }

    /// <summary>Those that the command line names.</summary>
    public string[] NamedPolicies { get; }

    public string? PlanPath => parsed.GetValue(options.Plan);

    /// <summary>Null unless it starts from an earlier plan.</summary>
    public EarlierSource? Earlier { get; }

    public TimeSpan? StudyLimit => parsed.GetValue(options.StudyLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;

    /// <summary>Whether it studies an open shop under rules alone, so that its first plan is a formality.</summary>
    public bool FollowsNoPlan => Run.Command == "run" && DispatchRule.Govern(Scenario);

    public bool WantsJson => parsed.GetValue(options.Output.Json);

    public CancellationToken CancellationToken { get; }

    public RunInfo Run { get; }

    public Watchers Watchers { get; }

    public JobPlanner Planner { get; }

    public Policy OnePolicy() =>
        NamedPolicies switch
        {
            [] => Policy.Reschedule(Solver),
            [var name] => Policy.Named(name, Solver),
            _ => throw new InputException("--policy", $"{Run.Command} follows one policy. Name one, or use run to compare them."),
        };

    public Scenario ReadScenario(IEnumerable<string>? moreSettings = null, double? otherSpread = null)
    {
        var scenario = options.Scenario.Read(
            parsed.GetRequiredValue(options.Source),
            parsed,
            terminal,
            moreSettings,
            otherSpread
        );
        var precision = parsed.GetValue(options.Precision);
        return scenario with
        {
            Study = scenario.Study with
            {
                // A scenario's own count is no cap for a precision that comes from the command line.
                Replications = parsed.GetValue(options.Replications)
                    ?? (precision is null || scenario.Study.Precision is not null ? scenario.Study.Replications : null),
                Precision = precision ?? scenario.Study.Precision,
                Policies = NamedPolicies.Length > 0 ? NamedPolicies : scenario.Study.Policies,
            },
        };
    }

    public ReadOptions ReadOptions => options.Scenario.Input.Of(parsed, terminal);

    /// <summary>A plan file, a plan in a spreadsheet or a results folder, on the scenario's clock.</summary>
    public PlanFile ReadPlanFile(string path, Scenario scenario) => PlanFile.Read(path, scenario, ReadOptions);

    public LongRun OpenLongRun(IReadOnlyList<Scenario> inputs, params IEnumerable<(string Key, object? Value)> terms)
    {
        // A merge has the shards' plans, and need not have the file.
        var plan =
            PlanPath is null ? null
            : parsed.GetValue(options.Scenario.Inputs) is { } shard
                ? new SavedResults(shard).Ticket?.Terms.GetValueOrDefault("--plan")
            : DigestOfPlan(PlanPath);
        if (parsed.GetValue(options.Cluster.Shard) is not null)
        {
            if (Budget.TimeLimit is not null && PlanPath is null)
            {
                throw new InputException(
                    "--shard",
                    "shards that plan against the clock would each find another plan. Plan first, and give them that with --plan."
                );
            }

            if (StudyLimit is not null)
                throw new InputException("--shard", "shards cannot agree on where --study-limit ends a study. Leave it out.");

            if (inputs.Any(scenario => scenario.Study.Precision is not null))
            {
                throw new InputException(
                    "--shard",
                    "shards cannot agree on where a precision is reached. Give a number of replications."
                );
            }
        }

        var resumed = parsed.GetValue(options.Cluster.Resume) ? parsed.GetValue(options.Output.Out) : null;
        return new LongRun(
            Run,
            inputs,
            [
                ("--plan", plan),
                ("--from", Earlier?.Digest(shardFolder: parsed.GetValue(options.Scenario.Inputs), resumed)),
                ("--move-price", Earlier?.MovePrice),
                ("--robust", parsed.GetValue(options.Robust)?.Name()),
                ("--min-replications", parsed.GetValue(options.MinReplications)),
                .. terms,
            ],
            options.Output,
            options.Cluster,
            parsed,
            terminal
        );
    }

    public Study StudyOf(
        Scenario scenario,
        IReadOnlyList<Plan> plans,
        IExecutor executor,
        IProgress<double> progress,
        bool dropsBeaten = false,
        bool keepsRows = false,
        Front? front = null,
        double shareOfLimit = 1
    ) =>
        new(scenario, plans)
        {
            Front = front,
            Policies = Study.PoliciesOf(scenario, Solver),
            StatedMinimum = parsed.GetValue(options.MinReplications),
            DropsBeaten = dropsBeaten,
            KeepsRows = keepsRows,
            Threads = Budget.Threads,
            Executor = executor,
            Progress = progress,
            TimeLimit = StudyLimit * shareOfLimit,
            Clock = terminal.Clock,
        };

    public Outlook OutlookOfStudy(bool dropsBeaten = false) =>
        new(
            MayEndSooner: dropsBeaten || Scenario.Study.Precision is not null,
            OffersStudyLimit: StudyLimit is null && parsed.GetValue(options.Cluster.Shard) is null
        );

    /// <summary>Solves, or reads the plan that was given or saved, and begins the results folder with it.</summary>
    public (Planning Planning, ResultsFolder Folder) Plan(LongRun? longRun = null, bool takesWholeFile = false)
    {
        var known = longRun?.Resumed?.ReadPlanning(Scenario) ?? Planner.Given(Scenario, takesWholeFile);
        if (known is null)
            Earlier?.For(Scenario);
        var results = longRun?.Folder ?? (folder = options.Output.OpenFolder(parsed, Scenario.Name, terminal));
        Watchers.Begin(Run, Scenario, results);
        var planning = known
            ?? terminal.ShowProgress("Planning", progress => Planner.WithNoteOnModes(Planner.Solve(Scenario, progress)));
        if (known is null && Earlier?.IsIn(results.Location) == true)
            terminal.Note($"Note: the results that this run starts from, and replaces, are kept in {results.SetAside()}.");
        results.Begin(Run, planning);
        foreach (var watcher in Watchers.All)
            watcher.Hear(planning.Plans, planning.Front.Evaluations);
        foreach (var warning in FollowsNoPlan && planning.Chosen.IsFeasible ? [] : PlanView.Warnings(planning, Budget))
            terminal.Note(warning);
        return (planning, results);
    }

    /// <summary>Writes the report, and the workbook if it is wanted.</summary>
    public void Publish(ResultsFolder results, RunResults found)
    {
        published = found;
        StudyReport.Write(results.PathOf(ResultFiles.Report), found);
        if (parsed.GetValue(options.Workbook))
            ResultsWorkbook.Write(results.PathOf(ResultFiles.Workbook), found);
    }

    /// <summary>Waits for the export, says where the results are, and gives the command its exit code.</summary>
    public async Task<ExitCode> FinishAsync(Planning planning, ResultsFolder results)
    {
        var isDelivered = await Watchers.FinishAsync(results, published, CancellationToken);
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

    /// <summary>A spreadsheet counts by its plan, since saving it again changes its bytes.</summary>
    private string DigestOfPlan(string path)
    {
        if (!Directory.Exists(path) && FileKinds.Of(path) is not (FileKind.Csv or FileKind.Workbook))
            return Ticket.Digest(TextFile.Read(path));
        var steps = ReadPlanFile(path, Scenario).Plans.SelectMany(plan => WrittenStep.AllOf(plan, Scenario));
        return Ticket.Digest(string.Join(' ', steps.Select(step => step.Code())));
    }
}
