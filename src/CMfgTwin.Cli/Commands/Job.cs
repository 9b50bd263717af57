using System.CommandLine;
using CMfgTwin.Solvers;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Cli;

/// <summary>What the commands share: the scenario as the options resolve it, its plans, the results folder and the export.</summary>
internal sealed class Job : IDisposable
{
    private readonly JobOptions options;
    private readonly ParseResult parsed;
    private readonly Terminal terminal;
    private readonly InfluxTarget? influx;
    private readonly RunInfo run;

    public Job(string command, JobOptions options, ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        (this.options, this.parsed, this.terminal, CancellationToken) = (options, parsed, terminal, cancellationToken);
        Solver = options.Search.SolversOf(parsed, SolverCatalog.Names.Take(1)) is [var solver] ? solver : throw new InputException("--solver", $"{command} takes one solver. Use compare for several.");
        NamedPolicies = parsed.Items(options.Policy);
        if (NamedPolicies.Except(Policy.Names).FirstOrDefault() is { } unknown)
            throw new InputException("--policy", $"no policy \"{unknown}\". Choose from {string.Join(", ", Policy.Names)}.");
        if (parsed.GetValue(options.Influx) is { } address)
            influx = new InfluxTarget(address, parsed.GetValue(options.InfluxBucket), terminal.Variable("INFLUX_ORG"), terminal.Variable("INFLUX_TOKEN"));

        Scenario = ReadScenario();
        Budget = options.Search.BudgetOf(parsed);
        run = new RunInfo(command, terminal.Clock.GetUtcNow(), Solver.Name, Budget);
    }

    public Scenario Scenario { get; }

    public ISolver Solver { get; }

    public Budget Budget { get; }

    /// <summary>Those that the command line names.</summary>
    public string[] NamedPolicies { get; }

    public string? PlanPath => parsed.GetValue(options.Plan);

    public bool WantsJson => parsed.GetValue(options.Output.Json);

    public CancellationToken CancellationToken { get; }

    public InfluxExport? Export { get; private set; }

    /// <summary>Solves, or reads the plan that was given, and begins the results folder with it.</summary>
    public (Planning Planning, ResultsFolder Folder) Plan()
    {
        var problem = Problem.From(Scenario);
        var given = PlanPath is not null && PlanFile.Read(PlanPath) is var file ? file.ToPlan(problem, file.Chosen) : null;
        var folder = options.Output.OpenFolder(parsed, Scenario.Name, terminal);
        var front = given is not null ? new Front([given]) : terminal.ShowProgress("Planning", progress =>
            Solver.Solve(problem, Budget with { Progress = new Relay<SearchProgress>(search => progress.Report(search.Share)) }, Scenario.Study.Seed, CancellationToken));
        var planning = new Planning(Scenario, Scenario.Preference.Rank(front), front)
        {
            Solver = given is null ? Solver.Name : null,
            IsRepeatable = given is not null || (Budget.TimeLimit is null && !CancellationToken.IsCancellationRequested),
        };
        folder.Begin(run, planning);
        if (influx is not null) Export = new InfluxExport(influx, folder.SpoolPath, run, terminal.Clock);
        foreach (var warning in PlanView.Warnings(planning, Budget)) terminal.Note(warning);
        return (planning, folder);
    }

    /// <summary>Waits for the export, says where the results are, and gives the command its exit code.</summary>
    public async Task<ExitCode> FinishAsync(Planning planning, ResultsFolder folder)
    {
        var delivery = Export is null ? null : await Export.FinishAsync(CancellationToken);
        if (delivery is { IsComplete: false })
            terminal.Note($"Warning: {delivery.Points - delivery.Delivered} of {delivery.Points} points did not reach InfluxDB at {influx?.Url}: {delivery.Cause} They are kept in {folder.SpoolPath}.");
        return Commands.Conclude(terminal, folder.Location, CancellationToken) ? ExitCode.Interrupted
            : !planning.Chosen.IsFeasible ? ExitCode.NoValidPlan
            : delivery is { IsComplete: false } ? ExitCode.NotDelivered
            : ExitCode.Done;
    }

    public void Dispose() => Export?.Dispose();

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
