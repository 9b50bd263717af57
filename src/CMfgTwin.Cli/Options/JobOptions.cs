using System.CommandLine;

namespace CMfgTwin.Cli;

/// <summary>The options that every command on one scenario takes, so that a script can pass the same ones to all.</summary>
internal sealed class JobOptions
{
    public Argument<string> Source { get; } = new("SCENARIO") { Description = "A scenario in YAML or JSON, a flexible job shop file, a results folder, or a name that generate takes." };

    public OutputOptions Output { get; } = new();

    public SearchOptions Search { get; } = new();

    public ScenarioOptions Scenario { get; } = new();

    public TelemetryOptions Telemetry { get; } = new();

    public Option<string> Plan { get; } = Flag.Text("--plan", "FILE", "Use this plan in place of solving.");

    public Option<string[]> Policy { get; } = Flag.Texts("--policy", "A,B", $"How the shop reacts to disruptions: {string.Join(", ", Simulation.Policy.Names)}.");

    public Option<long?> Replications { get; } = Flag.Whole("--replications", "How many futures to simulate under each policy.", 1, 1_000_000_000_000);

    public Command CreateCommand(string name, string description, Terminal terminal, Func<Job, ParseResult, Task<ExitCode>> action) =>
        Commands.Create(name, description, Source, [.. Output.All, .. Search.All, .. Scenario.All, Plan, Policy, Replications, .. Telemetry.All], async (parsed, cancellationToken) =>
        {
            using var job = new Job(name, this, parsed, terminal, cancellationToken);
            return await action(job, parsed);
        });
}
