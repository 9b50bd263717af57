using System.CommandLine;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>The options of the commands on one scenario.</summary>
internal sealed class JobOptions
{
    public Argument<string> Source { get; } =
        new("SCENARIO")
        {
            Description =
                "A scenario in YAML or JSON, a workbook, a folder of CSV files, a job shop file, a results folder, or a name that generate takes.",
        };

    public OutputOptions Output { get; } = new();

    public SearchOptions Search { get; } = new();

    public ScenarioOptions Scenario { get; } = new();

    public TelemetryOptions Telemetry { get; } = new();

    public Option<string> Plan { get; } =
        Flag.Text(
            "--plan",
            "FILE",
            "Use this plan in place of solving: a plan file, a results folder, plan.csv or results.xlsx."
        );

    public FromOptions From { get; } = new();

    public Option<string[]> Policy { get; } =
        Flag.Texts("--policy", "A,B", $"How the shop reacts to disruptions: {string.Join(", ", Simulation.Policy.Names)}.");

    public Option<long?> Replications { get; } =
        Flag.Whole(
            "--replications",
            "How many futures to simulate under each policy. With --precision, the most.",
            1,
            1_000_000_000_000
        );

    public Option<double?> Precision { get; } =
        Flag.Number(
            "--precision",
            "SHARE",
            "Run until the 95% half-width of the first objective's mean is within this share of it, up to a million futures.",
            1e-12,
            0.999
        );

    public Option<long?> MinReplications { get; } =
        Flag.Whole(
            "--min-replications",
            "The futures before a study stops for its precision or drops a candidate. By default enough to meet a 1% event: under 1,000.",
            2
        );

    public Option<double?> StudyLimit { get; } =
        Flag.Number(
            "--study-limit",
            "SECONDS",
            "Let the clock end a study, with the same futures for all candidates. --resume goes on from there.",
            0.001,
            1e7
        );

    public Option<RiskMeasure?> Robust { get; } =
        Flag.Word<RiskMeasure>("--robust", "Plan for this measure over sampled futures, in place of the nominal value");

    public Option<bool> Workbook { get; } =
        Flag.Switch("--workbook", $"Also write the results as {ResultFiles.Workbook}, with a work list for each service.");

    public ClusterOptions Cluster { get; } = new();

    /// <summary>Scripts pass these to every command on a scenario, so each takes them, even where they have no effect.</summary>
    private IEnumerable<Option> Shared =>
        [.. Output.All, .. Search.All, Plan, Policy, Replications, Telemetry.Influx, Telemetry.Bucket, Cluster.Nats];

    /// <summary>For a command that follows one policy.</summary>
    public void DescribeOnePolicy()
    {
        Policy.HelpName = "NAME";
        Policy.Description = $"{Policy.Description} By default reschedule.";
    }

    /// <summary>Help lists the command's own options in their order, and then those that change the scenario.</summary>
    public Command CreateCommand(
        string name,
        string description,
        Terminal terminal,
        IReadOnlyList<Option> own,
        Func<Job, ParseResult, Task<ExitCode>> action
    )
    {
        var idle = Shared.Except(own).ToList();
        idle.ForEach(option => option.Hidden = true);
        return Commands.Create(name, description, Source, [.. own, .. Scenario.All, .. idle], async (parsed, cancellationToken) =>
        {
            foreach (var option in idle.Where(option => parsed.GetResult(option) is { Implicit: false }))
            {
                var meant = own.FirstOrDefault(other => other.Name + "s" == option.Name);
                terminal.Note(
                    $"Note: {option.Name} has no effect on {name}.{(meant is null ? "" : $" Did you mean {meant.Name}?")}"
                );
            }

            using var job = new Job(name, this, parsed, terminal, cancellationToken);
            return await action(job, parsed);
        });
    }
}
