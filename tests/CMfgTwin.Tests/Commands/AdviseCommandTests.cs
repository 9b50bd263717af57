using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

public sealed class AdviseCommandTests : IDisposable
{
    private const string Service = """it's "M[1]". $HOME `x` \ <b>""";
    private const string ServiceInYaml = """'it''s "M[1]". $HOME `x` \ <b>'""";
    private const string Order = "a.b] = 'c'";

    /// <summary>
    /// The start is a Friday. The other order takes the machine from 06:00 to 10:00, and ours ends on Monday at 10:00.
    /// </summary>
    private const string Friday = $$"""
        start: 2026-03-06T06:00
        time_zone: Europe/Berlin
        calendars: [{ id: "day, #1", shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }]
        services: [{ id: {{ServiceInYaml}}, calendar: "day, #1" }]
        objectives: [tardiness]
        orders:
          - { id: other, due: 4, weight: 2, steps: [{ id: s, options: [{ service: {{ServiceInYaml}}, time: 4 }] }] }
          - { id: "a.b] = 'c'", due: 8, steps: [{ id: s, options: [{ service: {{ServiceInYaml}}, time: 8 }] }] }
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_printed_options_apply_each_remedy_in_a_shell_whatever_the_ids_hold()
    {
        var (shop, results) = (workspace.Write("shop.yaml", Friday), workspace.PathOf("results"));
        string[] options = ["--order", Order, "--overtime", "sat 6:00-12:00", "--replications", "2", "--out", results];
        var outcome = await workspace.Run(["advise", shop, .. options]);
        var remedies = JsonNode.Parse(workspace.Read("results/advice.json"))["remedies"].AsArray();
        var printed = outcome.Output.Split('\n').Where(line => line.StartsWith("  --set")).ToList();

        // It is 68 h late. First on the machine or on one of its own, it ends in time; with Saturday, at 28 h.
        (string Kind, double Gain, double Lateness)[] expected =
            [("capacity", 68, 0), ("weight", 68, 0), ("overtime", 48, 20), ("due_date", 0, 0)];
        Assert.Equal(expected.Length, printed.Count);
        foreach (var (remedy, line, (kind, gain, lateness)) in remedies.Zip(printed, expected))
        {
            Assert.Equal((kind, gain), ((string)remedy["kind"], (double)remedy["gain"]["mean"]));
            Assert.Equal(kind is "capacity" or "overtime" ? Service : Order, (string)(remedy["service"] ?? remedy["order"]));
            var arguments = await SplitByShell(line);
            Assert.Equal(remedy["set"].AsArray().SelectMany(setting => new[] { "--set", (string)setting }), arguments);

            var applied = await workspace.Run(["run", shop, "--replications", "1", "--json", .. arguments]);
            var order = applied.Json["results"][0]["orders"][1];
            Assert.Equal(lateness, Math.Max(0, (double)order["planned"] - (double)order["due"]));
            var plan = Path.Combine(results, (string)remedy["plan"]);
            Assert.Equal(0, (await workspace.Run(["check", shop, "--plan", plan, .. arguments])).Code);
        }

        var report = workspace.Read("results/report.html");
        Assert.DoesNotContain(@"\ <b>", report);
        await workspace.Run("report", results);
        Assert.True(report == workspace.Read("results/report.html"));
    }

    [Fact]
    public async Task The_printed_command_gives_the_stated_gain_though_the_advice_began_from_a_given_plan()
    {
        // The setting makes ours take 6 h. After the other, it ends on Monday at 08:00, which is 74. Going first, it ends at 6.
        var (shop, first) = (workspace.Write("my shop.yaml", Friday), workspace.PathOf("first"));
        string[] changes = ["--set", """orders["a.b] = 'c'"].steps[s].options[0].time=6""", "--seed", "7"];
        await workspace.Run(["plan", shop, .. changes, "--evaluations", "50", "--out", first]);
        string[] options = ["--order", Order, "--plan", first, "--replications", "2", "--out", workspace.PathOf("it's advice")];
        var outcome = await workspace.Run(["advise", shop, .. changes, .. options]);
        var printed = outcome.Output.Split('\n').Single(line => line.StartsWith("  cmfgtwin run"));

        Assert.Contains("by 66 h", outcome.Output);
        Assert.Contains("--seed 7", printed);
        var arguments = await SplitByShell(printed);
        var applied = await workspace.Run([.. arguments[1..], "--replications", "1", "--json"]);
        Assert.Equal(6, (double)applied.Json["results"][0]["orders"][1]["planned"]);
    }

    [Theory]
    [InlineData("0", true)]
    [InlineData("0.2", false)]
    public async Task Where_no_time_varies_it_says_so_and_speaks_of_no_chances(string spread, bool isCertain)
    {
        const string Yaml = """{ services: [A], orders: [{ id: o, due: 1, steps: [{ id: s, on: "A 2" }] }] }""";
        var shop = workspace.Write("shop.yaml", Yaml);
        var outcome = await workspace.Run("advise", shop, "--order", "o", "--spread", spread, "--replications", "12");

        Assert.Equal(isCertain, outcome.Output.Contains("No time varies."));
        Assert.Equal(!isCertain, outcome.Output.Contains("of the futures"));
        Assert.Equal(!isCertain, outcome.Output.Contains("12 futures"));
    }

    [Fact]
    public async Task The_settings_also_apply_to_tables()
    {
        var tables = workspace.PathOf("tables");
        var plain = Friday.Replace(ServiceInYaml, "lathe 1").Replace("day, #1", "days");
        ScenarioFile.Write(Shop.Of(plain).Scenario, tables);
        var scenario = ScenarioFile.Read(tables);
        var advice = await new Advisor(scenario, new Shop(scenario).Plan()) { Order = Order, Replications = 1 }.RunAsync();

        Assert.Equal(4, advice.Remedies.Count);
        Assert.All(advice.Remedies, remedy =>
            Assert.Equal(ScenarioFile.ToJson(remedy.Scenario), ScenarioFile.ToJson(ScenarioFile.Read(tables, remedy.Settings)))
        );
    }

    // Time 0 is Friday at 06:00. The clocks go forward on 29 March, so its noon is 23 days and 5 h later.
    [Theory]
    [InlineData("sat", 18, 42)]
    [InlineData("sun-mon 22:00-02:00", 64, 92)]
    [InlineData("2026-03-07..2026-03-08 06:00-24:00", 24, 66)]
    [InlineData("fri,2026-03-29 12:00-13:00", 6, 558)]
    public void Overtime_is_given_by_days_and_hours(string text, double from, double to)
    {
        var offer = new Cli.OvertimeOffer(Shop.Of(Friday).Scenario, [text]);
        Stretch[] all = [.. offer.Hours, .. offer.Days];

        Assert.Equal((from, to), (all[0].From, all[^1].To));
    }

    [Theory]
    [InlineData("--order", "othre", "--order: no order \"othre\". Did you mean \"other\"?")]
    [InlineData("--overtime", "weekend", "--overtime weekend: write days")]
    [InlineData("--overtime", "sat 6:00-25:00", "\"25:00\" is not a time of day")]
    [InlineData("--overtime", "2026-03-05", "on Thu 2026-03-05 those hours are over")]
    [InlineData("--policy", "keep,repair", "advise follows one policy")]
    public async Task Bad_options_are_refused_with_their_cause(string option, string value, string message)
    {
        var outcome = await workspace.Run("advise", workspace.Write("shop.yaml", Friday), option, value);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData("state={ now: 0 }", "on time in all of the futures, so it needs no remedy")]
    [InlineData("state={ now: 5, finished: [{ order: o, step: s, service: A }] }", "o is done")]
    public async Task An_order_that_is_punctual_or_done_needs_no_remedy(string state, string said)
    {
        const string Yaml = """{ services: [A], orders: [{ id: o, due: 3, steps: [{ id: s, on: "A [1, 2]" }] }] }""";
        var shop = workspace.Write("shop.yaml", Yaml);
        var outcome = await workspace.Run("advise", shop, "--order", "o", "--set", state, "--json");

        Assert.Equal(0, outcome.Code);
        Assert.Empty(outcome.Json["remedies"].AsArray());
        Assert.Contains(said, (string)outcome.Json["answer"][0]);
    }

    private static async Task<string[]> SplitByShell(string line)
    {
        var start = new ProcessStartInfo(Repository.Program("sh"), ["-c", $"printf '%s\\n' {line}"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        return (await Workspace.Finish(Process.Start(start))).Output.TrimEnd('\n').Split('\n');
    }
}
