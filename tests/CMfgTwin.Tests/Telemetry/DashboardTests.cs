using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CMfgTwin.Tests;

/// <summary>Runs every query of the dashboards as Grafana would, over the time range of the link that the program printed.</summary>
[Trait("Speed", "Slow")]
public sealed partial class DashboardTests
{
    // Planned: o on A from 0 to 4. A is down from 1 to 3, so o ends at 6, past its date. u arrives at 2 and runs from 6 to 7.
    private const string Scenario = """
        services: [A, B]
        orders: [{ id: o, due: 5, steps: [{ id: s, on: "A 4 $10" }] }]
        disruptions:
          outages: [{ service: A, at: 1, duration: 2 }]
          urgent_orders: [{ id: u, at: 2, due_in: 9, steps: [{ id: s, on: "A 1 $5" }] }]
        study: { replications: 20 }
        """;

    /// <summary>For each variable, annotation and panel, a column of its answer without repeats in a row.</summary>
    private static readonly Dictionary<string, (string Column, string Values)> Expected = new()
    {
        ["study/run"] = ("value", "$run"),
        ["study/plan"] = ("value", "0"),
        ["study/policy"] = ("value", "keep reschedule"),
        ["study/kpi"] = (
            "value",
            "changes cost flow_time makespan on_time reschedules start_shift tardiness unfinished utilisation"
        ),
        ["study/Replications"] = ("count", "20"),
        ["study/Makespan that holds in nine futures of ten ($time_unit)"] = ("last", "7"),
        ["study/Mean $kpi"] = ("last", "7"),
        ["study/Distribution of $kpi"] = ("makespan", "7"),
        ["study/Running mean of $kpi and its 95% interval"] = ("ci_high", "7"),
        ["study/Policies side by side"] = ("mean", "0 15 5.5 7 0.5 0 3 0 1 0 0.3571428571429"),
        ["study/Orders at risk (times in $time_unit)"] = ("on_time", "0 1"),
        ["study/time_unit"] = ("value", "h"),
        ["shop/time_unit"] = ("value", "h"),
        ["shop/money"] = ("value", "money"),
        ["shop/Orders at risk (times in $time_unit)"] = ("on_time", "0 1"),
        ["shop/run"] = ("value", "$run"),
        ["shop/plan"] = ("value", "0"),
        ["shop/policy"] = ("value", "keep reschedule"),
        ["shop/trace"] = ("value", "0 1 2"),
        ["shop/Disruptions"] = ("text", "A fails Urgent order u arrives"),
        ["shop/Re-plans"] = ("text", "Re-plan: 0 moved"),
        ["shop/The shop's clock ($time_unit)"] = ("last", "7"),
        ["shop/Orders complete"] = ("last", "2"),
        ["shop/Forecast makespan ($time_unit)"] = ("last", "7"),
        ["shop/Cost so far ($money)"] = ("last", "15"),
        ["shop/Services"] = ("state", "busy down busy idle"),
        ["shop/Work in progress"] = ("orders in progress", "1 2 1 0"),
        ["shop/Queues"] = ("queue", "0 1 0"),
        ["shop/Forecast makespan over time ($time_unit)"] = ("forecast_makespan", "4 6 7"),
        ["shop/Cost over time ($money)"] = ("cost", "0 10 15"),

        // Only a live twin scores promises, so LiveServiceTests has the values.
        ["shop/Promises that held"] = ("coverage", ""),
        ["solver/run"] = ("value", "$run"),
        ["solver/objective"] = ("fieldKey", "evaluations makespan plans"),
        ["solver/plan"] = ("value", "0"),
        ["solver/policy"] = ("value", "keep reschedule"),
        ["solver/Evaluations"] = ("last", "1"),
        ["solver/Plans on the front"] = ("count", "1"),
        ["solver/Re-plans in a replication"] = ("last", "0 3"),
        ["solver/Best $objective so far"] = ("makespan", "4"),
        ["solver/Size of the front"] = ("plans", "1"),
        ["solver/The front, by utility"] = ("makespan", "4"),
    };

    [Fact]
    public async Task Every_query_gives_the_values_worked_out_by_hand()
    {
        using var server = new InfluxServer();
        using var workspace = new Workspace();
        var links = Link()
            .Matches((await workspace.Run("run", workspace.Write("shop.yaml", Scenario), "--influx", server.Url)).Error);
        var answers = new Dictionary<string, (string, string)>();

        foreach (var link in links.Select(match => match.Groups))
        {
            var dashboard = JsonNode.Parse(File.ReadAllText(Repository.PathOf($"dashboards/{link["name"]}.json")));
            Assert.Equal($"cmfgtwin-{link["name"]}", (string)dashboard["uid"]);
            foreach (var (name, query) in QueriesOf(dashboard))
            {
                var rows = await server.Query(
                    query
                        .Replace("$timeFilter", $"time >= {link["from"]}ms and time <= {link["to"]}ms")
                        .Replace("$run", link["run"].Value)
                        .Replace("($policy)", "((keep|reschedule))")
                        .Replace("$policy", "reschedule")
                        .Replace("$trace", "0")
                        .Replace("$plan", "0")
                        .Replace("$kpi", "makespan")
                        .Replace("$objective", "makespan")
                );
                var column = Expected[$"{link["name"]}/{name}"].Column;
                var values = rows.Select(row => row[column].ToString().Replace(link["run"].Value, "$run")).ToList();
                answers[$"{link["name"]}/{name}"] = (
                    column,
                    string.Join(' ', values.Where((value, index) => index == 0 || value != values[index - 1]))
                );
            }
        }

        Assert.All(Expected, entry => Assert.Equal(entry.Value, answers[entry.Key]));
    }

    [Fact]
    public async Task Links_open_on_the_first_objective()
    {
        using var stub = new InfluxStub("v2.7.1");
        using var workspace = new Workspace();
        var run = await workspace.Run(
            "run",
            workspace.Write("shop.yaml", Scenario),
            "--set",
            "objectives=[cost]",
            "--influx",
            stub.Url
        );

        Assert.Matches(@"cmfgtwin-study\S+&var-kpi=cost", run.Error);
        Assert.Matches(@"cmfgtwin-solver\S+&var-objective=cost", run.Error);
    }

    [Theory]
    [InlineData("mine", "--data-source", "mine")]
    [InlineData("${DS_CMFGTWIN}")]
    public async Task Written_dashboards_use_the_users_data_source_or_ask_for_one(string uid, params string[] options)
    {
        using var workspace = new Workspace();
        await workspace.Run(["dashboards", workspace.PathOf("boards"), .. options]);

        foreach (var name in new[] { "study", "shop", "solver" })
        {
            var text = workspace.Read($"boards/{name}.json");
            Assert.Equal(
                [uid],
                Regex.Matches(text, "\"datasource\": {[^}]*\"uid\": \"([^\"]*)").Select(match => match.Groups[1].Value).Distinct()
            );
            Assert.Equal(options.Length == 0, JsonNode.Parse(text)["__inputs"] is not null);
        }

        Assert.Equal(2, (await workspace.Run("dashboards", workspace.PathOf("boards"))).Code);
    }

    private static IEnumerable<(string Name, string Query)> QueriesOf(JsonNode dashboard) =>
        [
            .. dashboard["templating"]
                ["list"]
                .AsArray()
                .Select(variable => ((string)variable["name"], (string)variable["query"])),
            .. dashboard["annotations"]
                ["list"]
                .AsArray()
                .Select(annotation => ((string)annotation["name"], (string)annotation["target"]["query"])),
            .. dashboard["panels"]
                .AsArray()
                .Select(panel => ((string)panel["title"], (string)Assert.Single(panel["targets"].AsArray())["query"])),
        ];

    [GeneratedRegex(@"/d/cmfgtwin-(?<name>\w+)\?var-run=(?<run>[^&]+)&from=(?<from>\d+)&to=(?<to>\d+)")]
    private static partial Regex Link();
}
