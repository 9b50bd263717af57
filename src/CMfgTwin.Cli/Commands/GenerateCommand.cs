using System.CommandLine;
using System.CommandLine.Parsing;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

internal sealed class GenerateCommand
{
    private readonly Argument<string> name = new("NAME")
    {
        Description =
            "A case of the RINSGA-II paper, 1_0 to 8_5, or a family: intervals, same-type, same-type-scarce, providers, suppliers.",
    };
    private readonly Option<long?> seed = Flag.Whole("--seed", "By default 1.", long.MinValue);
    private readonly Option<long?> orders = Count("--orders", "The number of orders.");
    private readonly Option<long?> steps = Count("--steps", "The steps of each order.");
    private readonly Option<long?> providers = Flag.Whole("--providers", "The number of providers.", 1, 1000);
    private readonly Option<long?> services = Flag.Whole(
        "--services",
        "The services of each provider, or in a family without providers, of each step.",
        1,
        1000
    );
    private readonly Option<long?> kinds = Flag.Whole("--kinds", "The kinds of work.", 1, 1000);
    private readonly Option<long?> urgent = Count("--urgent", "The number of urgent orders.", least: 0);
    private readonly Option<long?> outages = Count("--outages", "The number of outages.", least: 0);
    private readonly Option<double?> fluctuation = Flag.Number(
        "--fluctuation",
        "SHARE",
        "How far each interval's ends lie from its middle. By default from 0.05 to 0.2.",
        0,
        0.9
    );
    private readonly OutputOptions output = new();

    private Option[] Sizes => [orders, steps, providers, services, kinds, urgent, outages, fluctuation];

    public static Command Create(Terminal terminal)
    {
        var command = new GenerateCommand();
        command.output.Out.HelpName = "FILE";
        command.output.Out.Description = "Write it to this .yaml, .json or .xlsx file or folder, and not to standard output.";
        command.output.Json.Description = "On standard output, write JSON in place of YAML.";
        command.output.Force.Description = OutputOptions.ForceForFile().Description;
        return Commands.Create(
            "generate",
            "Invent a scenario in the manner of one of the papers. Example: cmfgtwin generate 8_5 --seed 3 --out case.yaml",
            command.name,
            [command.seed, .. command.Sizes, .. command.output.All],
            (parsed, _) => Task.FromResult(command.Run(parsed, terminal))
        );
    }

    private static Option<long?> Count(string name, string description, int least = 1) =>
        Flag.Whole(name, description, least, 100_000);

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        var family = parsed.GetRequiredValue(name);
        var path = parsed.GetValue(output.Out);
        var given = Sizes.Select(parsed.GetResult).OfType<OptionResult>().ToList();
        if (given.Find(result => !Generator.SizesOf(family).Contains(result.Option.Name[2..])) is { } stray)
        {
            throw new InputException(
                stray.Option.Name,
                $"{family} has no such size. Choose from --{string.Join(", --", Generator.SizesOf(family))}."
            );
        }

        var scenario = Generator.Create(
            family,
            parsed.GetValue(seed) ?? 1,
            new CaseSize
            {
                Orders = (int?)parsed.GetValue(orders),
                Steps = (int?)parsed.GetValue(steps),
                Providers = (int?)parsed.GetValue(providers),
                Services = (int?)parsed.GetValue(services),
                Kinds = (int?)parsed.GetValue(kinds),
                UrgentOrders = (int?)parsed.GetValue(urgent),
                Outages = (int?)parsed.GetValue(outages),
                Fluctuation = parsed.GetValue(fluctuation) is { } share ? (share, share) : null,
            }
        );

        var origin =
            FormattableString.Invariant($"cmfgtwin generate {family} --seed {parsed.GetValue(seed) ?? 1}")
            + string.Concat(given.Select(result => $" {result.Option.Name} {result.Tokens[0].Value}"));
        if (path is not null)
            ScenarioOutput.Write(scenario, path, parsed.GetValue(output.Force), $"Invented data, from: {origin}");
        else if (parsed.GetValue(output.Json))
            ScenarioFile.Write(scenario, terminal.Output);
        else
            ScenarioFile.WriteYaml(scenario, terminal.Output, $"Invented data, from: {origin}");
        return ExitCode.Done;
    }
}
