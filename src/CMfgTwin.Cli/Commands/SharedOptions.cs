using System.CommandLine;
using System.Globalization;
using CMfgTwin.Solvers;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Cli;

/// <summary>The options that every command takes, so that a script can pass the same ones to all.</summary>
internal sealed class SharedOptions
{
    public Argument<string> Scenario { get; } = new("SCENARIO") { Description = "A scenario in YAML or JSON, or a flexible job shop file." };

    public Option<string> Out { get; } = Text("--out", "DIR", "The results folder. By default a new one under results/.");

    public Option<bool> Force { get; } = new("--force") { Description = "Replace earlier results in the folder." };

    public Option<bool> Json { get; } = new("--json") { Description = "Print one JSON document in place of the summary." };

    public Option<long?> Seed { get; } = Whole("--seed", "The seed of the search and of the futures.", long.MinValue);

    public Option<long?> Threads { get; } = Whole("--threads", "How many threads to use. By default one for each core.", 1, 1024);

    public Option<string> Solver { get; } = Text("--solver", "NAME", $"The method that plans: {string.Join(", ", SolverCatalog.Names)}.");

    public Option<long?> Evaluations { get; } = Whole("--evaluations", "How many plans the solver may measure for the first plan.", 1);

    public Option<double?> TimeLimit { get; } = Number("--time-limit", "SECONDS", "Let the clock end the search for the first plan. The result may then not repeat.", 0.001, 1e7);

    public Option<string> Plan { get; } = Text("--plan", "FILE", "Use this plan in place of solving.");

    public Option<string[]> Policy { get; } = new("--policy") { HelpName = "A,B", Description = $"How the shop reacts to disruptions: {string.Join(", ", Simulation.Policy.Names)}." };

    public Option<long?> Replications { get; } = Whole("--replications", "How many futures to simulate under each policy.", 1, 1_000_000_000_000);

    public Option<string[]> Set { get; } = new("--set") { HelpName = "KEY.PATH=VALUE", Description = "Change the scenario, as in orders[A1].due=90. Can be repeated." };

    public Option<double?> Spread { get; } = Number("--spread", "SHARE", "Make each certain service time uncertain: 0.2 turns t into [0.8t, t, 1.2t].", 0, 1);

    public Option<string> Influx { get; } = Text("--influx", "URL", "Send KPIs to this InfluxDB. The token comes from INFLUX_TOKEN.");

    public Option<string> InfluxBucket { get; } = Text("--influx-bucket", "NAME", $"The bucket or database. By default {InfluxTarget.DefaultBucket}.");

    public static Option<long?> Whole(string name, string description, long least, long most = long.MaxValue) => new(name)
    {
        HelpName = "N",
        Description = description,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most) return number;
            result.AddError($"{name} takes a whole number{(most < long.MaxValue ? $" from {least} to {most}" : least > long.MinValue ? $" of {least} or more" : "")}, not \"{text}\".");
            return null;
        },
    };

    public Command CreateCommand(string name, string description, Terminal terminal, Func<Job, ParseResult, Task<ExitCode>> action)
    {
        var command = new Command(name, description)
        {
            Scenario, Out, Force, Json, Seed, Threads, Solver, Evaluations, TimeLimit, Plan, Policy, Replications, Set, Spread, Influx, InfluxBucket,
        };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            using var job = new Job(name, this, parsed, terminal, cancellationToken);
            return (int)await action(job, parsed);
        });
        return command;
    }

    private static Option<string> Text(string name, string value, string description) => new(name) { HelpName = value, Description = description };

    private static Option<double?> Number(string name, string value, string description, double least, double most) => new(name)
    {
        HelpName = value,
        Description = description,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most) return number;
            result.AddError(string.Create(CultureInfo.InvariantCulture, $"{name} takes a number from {least} to {most}, not \"{text}\"."));
            return null;
        },
    };
}
