using System.CommandLine;
using CMfgTwin.Solvers;

namespace CMfgTwin.Cli;

/// <summary>What the commands share: the scenario as the options resolve it, its plans, the results folder and the export.</summary>
internal sealed class Job : IDisposable
{
    private readonly JobOptions options;
    private readonly ParseResult parsed;
    private readonly Terminal terminal;

    public Job(string command, JobOptions options, ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        (this.options, this.parsed, this.terminal, CancellationToken) = (options, parsed, terminal, cancellationToken);
        Solver = options.Search.SolversOf(parsed, SolverCatalog.Names.Take(1)) is [var solver] ? solver : throw new InputException("--solver", $"{command} takes one solver. Use compare for several.");
        NamedPolicies = parsed.Items(options.Policy);
        if (NamedPolicies.Except(Policy.Names).FirstOrDefault() is { } unknown)
            throw new InputException("--policy", $"no policy \"{unknown}\". Choose from {string.Join(", ", Policy.Names)}.");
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

    /// <summary>Solves, or reads the plan that was given, and begins the results folder with it.</summary>
    public (Planning Planning, ResultsFolder Folder) Plan()
    {
        var problem = Problem.From(Scenario);
        var given = PlanPath is not null && PlanFile.Read(PlanPath) is var file ? file.ToPlan(problem, file.Chosen) : null;
        var folder = options.Output.OpenFolder(parsed, Scenario.Name, terminal);
        Watchers.Begin(Run, Scenario, folder);
        var front = given is not null ? new Front([given]) : terminal.ShowProgress("Planning", progress => Solve(problem, progress));
        var planning = new Planning(Scenario, Scenario.Preference.Rank(front), front)
        {
            Solver = given is null ? Solver.Name : null,
            IsRepeatable = given is not null || (Budget.TimeLimit is null && !CancellationToken.IsCancellationRequested),
        };
        folder.Begin(Run, planning);
        foreach (var watcher in Watchers.All) watcher.Hear(planning.Plans, front.Evaluations);
        foreach (var warning in PlanView.Warnings(planning, Budget)) terminal.Note(warning);
        return (planning, folder);
    }

    /// <summary>Waits for the export, says where the results are, and gives the command its exit code.</summary>
    public async Task<ExitCode> FinishAsync(Planning planning, ResultsFolder folder)
    {
        var isDelivered = await Watchers.FinishAsync(folder, CancellationToken);
        return Commands.Conclude(terminal, folder.Location, CancellationToken) ? ExitCode.Interrupted
            : !planning.Chosen.IsFeasible ? ExitCode.NoValidPlan
            : !isDelivered ? ExitCode.NotDelivered
            : ExitCode.Done;
    }

    public void Dispose() => Watchers.Dispose();

    private Front Solve(Problem problem, IProgress<double> progress)
    {
        var relay = new Relay<SearchProgress>(search =>
        {
            progress.Report(search.Share);
            foreach (var watcher in Watchers.All) watcher.Hear(problem, search);
        });

        // Reading the scenario counts towards a time limit, up to a tenth of it.
        var limit = Budget.TimeLimit is { } whole ? whole - TimeSpan.FromTicks(Math.Min(whole.Ticks / 10, TimeProvider.System.GetElapsedTime(terminal.Started).Ticks)) : (TimeSpan?)null;
        return Solver.Solve(problem, Budget with { Progress = relay, TimeLimit = limit }, Scenario.Study.Seed, CancellationToken);
    }

    private Scenario ReadScenario()
    {
        var scenario = options.Scenario.Read(parsed.GetRequiredValue(options.Source), parsed, terminal);
        return scenario with
        {
            Study = scenario.Study with
            {
                Replications = parsed.GetValue(options.Replications) ?? scenario.Study.Replications,
                Policies = NamedPolicies.Length > 0 ? NamedPolicies : scenario.Study.Policies,
            },
        };
    }
}
