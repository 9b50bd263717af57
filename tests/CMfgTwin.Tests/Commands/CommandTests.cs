using System.Globalization;
using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public sealed class CommandTests : IDisposable
{
    private const string Yaml = """
        name: small
        services: [A, B]
        orders:
          - { id: x, due: 9, steps: [{ id: 1, on: "A [2, 6] $5" }, { id: 2, on: "B 3 $1 | A 1 $9" }] }
          - { id: "=1+1 [y]", steps: [{ id: 1, on: "B 2.5" }] }
        objectives: [makespan, cost]
        preference: { weights: { makespan: 1, cost: 2 } }
        """;

    private const string Outage = "disruptions.outages=[{ service: B, every: [1, 9], duration: 2 }]";

    private readonly Workspace workspace = new();
    private readonly string scenario;

    public CommandTests() => scenario = workspace.Write("small.yaml", Yaml);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Plan_prints_the_front_and_check_accepts_it()
    {
        var plan = await workspace.Run("plan", scenario, "--json");
        var check = await workspace.Run("check", scenario, "--plan", workspace.Write("plan.json", plan.Output));
        var chosen = plan.Json["plans"][(int)plan.Json["chosen"]];

        Assert.Equal((0, 1, 2), (plan.Code, (int)plan.Json["version"], plan.Json["plans"].AsArray().Count));
        Assert.Equal("""{"low":5.5,"nominal":7,"high":9}""", chosen["objectives"]["makespan"].ToJsonString());
        Assert.Equal("""{"order":"x","step":"2","service":"B","start":4,"end":7}""", chosen["operations"][2].ToJsonString());
        Assert.Equal(0, check.Code);
        Assert.Contains("All 2 plans are valid.", check.Output);
    }

    [Fact]
    public async Task Check_refuses_a_plan_from_elsewhere_at_the_operation_that_breaks_a_rule()
    {
        var plan = workspace.Write(
            "plan.json",
            """
            { "made_by": "another tool", "plans": [{ "operations": [
              { "order": "x", "step": 1, "service": "A", "start": 0, "colour": "red" },
              { "order": "x", "step": 2, "service": "B", "start": 3 },
              { "order": "=1+1 [y]", "step": 1, "service": "B", "start": 6 } ] }] }
            """
        );
        var check = await workspace.Run("check", scenario, "--plan", plan);
        var simulate = await workspace.Run(
            "simulate",
            scenario,
            "--plan",
            plan,
            "--json",
            "--set",
            "orders[x].steps[1].options[0].time=4"
        );

        Assert.Equal(3, check.Code);
        Assert.Contains("plan.json:3:3: plans[0].operations[1]: x/2 starts at 3, before x/1 ends at 4.", check.Output);
        Assert.Equal(9.5, (double)simulate.Json["kpis"]["makespan"]);
    }

    [Fact]
    public async Task Run_leaves_a_folder_from_which_it_can_be_repeated()
    {
        var first = await workspace.Run(
            "run",
            scenario,
            "--json",
            "--set",
            Outage,
            "--spread",
            "0.1",
            "--seed",
            "7",
            "--replications",
            "50",
            "--out",
            workspace.PathOf("first")
        );
        var again = await workspace.Run("run", workspace.PathOf("first/scenario.json"), "--json", "--threads", "1");

        Assert.Equal(
            [
                "examples.json",
                "front.csv",
                "kpis.csv",
                "orders.csv",
                "plan.csv",
                "plans.json",
                "replications.csv",
                "report.html",
                "run.json",
                "scenario.json",
                "summary.json",
            ],
            Directory.GetFiles(workspace.PathOf("first")).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.Equal(["keep", "reschedule"], first.Json["results"].AsArray().Select(result => (string)result["policy"]));
        Assert.Equal(first.Output, workspace.Read("first/summary.json"));
        Assert.Equal(first.Output, again.Output);
        Assert.Contains("\n'=1+1 [y],1,B,", workspace.Read("first/plan.csv"));
    }

    [Theory]
    [InlineData("name=calm", "keep")]
    [InlineData(Outage, "reschedule")]
    public async Task Simulate_gives_the_row_of_the_study_and_a_trace_that_check_accepts(string setting, string policy)
    {
        var run = await workspace.Run(
            "run",
            scenario,
            "--json",
            "--set",
            setting,
            "--replications",
            "20",
            "--out",
            workspace.PathOf("study")
        );
        var simulate = await workspace.Run("simulate", scenario, "--json", "--set", setting, "--replication", "13");
        var check = await workspace.Run(
            "check",
            scenario,
            "--set",
            setting,
            "--plan",
            workspace.Write("trace.json", simulate.Output)
        );
        var rows = workspace
            .Read("study/replications.csv")
            .Split('\n')
            .Select(line => line.Split(','))
            .Where(row => row is [_, var name, ..] && name == policy)
            .ToList();

        Assert.Equal((double)simulate.Json["kpis"]["makespan"], double.Parse(rows[13][3], CultureInfo.InvariantCulture));
        Assert.Equal(
            rows.Average(row => double.Parse(row[3], CultureInfo.InvariantCulture)),
            (double)run.Json["results"].AsArray()[^1]["kpis"]["makespan"]["mean"],
            1e-9
        );
        Assert.Contains("The trace is valid.", check.Output);
    }

    [Fact]
    public async Task The_summary_shows_plans_policies_and_orders_at_risk()
    {
        var run = await workspace.Run("run", scenario, "--set", Outage, "--replications", "200");

        Assert.Matches(
            @"(?s)chosen +7 \(5\.5 to 9\).*runner-up.*keep +reschedule.*makespan \(h\) +7 .*can be promised.*\n  x +9 +[\d.]+% ",
            run.Output
        );
    }

    [Fact]
    public async Task Unfinished_orders_are_a_result_with_a_warning_before_the_comparison()
    {
        var run = await workspace.Run(
            "run",
            scenario,
            "--set",
            "disruptions.outages=[{ service: B, at: 3 }]",
            "--replications",
            "10"
        );

        Assert.Equal(0, run.Code);
        Assert.Matches(@"(?s)Warning: under keep, orders stay unfinished.*makespan \(h\) +7 ", run.Output);
    }

    [Fact]
    public async Task Limits_that_cannot_be_met_exit_with_3_and_the_closest_plan()
    {
        var plan = await workspace.Run("plan", scenario, "--json", "--set", "limits.makespan=4");

        Assert.Equal((3, false), (plan.Code, (bool)plan.Json["plans"][0]["feasible"]));
        Assert.Contains("this is proved", plan.Error);
        Assert.Contains("limits.makespan is 4, but the plan has 5: it misses by 1.", plan.Error);
    }

    [Fact]
    public async Task Earlier_results_are_replaced_only_by_force_and_other_files_never()
    {
        var folder = workspace.PathOf("results");
        await workspace.Run("run", scenario, "--out", folder, "--replications", "5");
        workspace.Write("results/notes.txt", "mine");
        var before = workspace.Read("results/summary.json");
        var refused = await workspace.Run("run", scenario, "--out", folder, "--replications", "6");

        Assert.Equal((2, before), (refused.Code, workspace.Read("results/summary.json")));
        Assert.Equal(0, (await workspace.Run("plan", scenario, "--out", folder, "--force")).Code);
        Assert.Equal(
            (false, "mine"),
            (File.Exists(workspace.PathOf("results/summary.json")), workspace.Read("results/notes.txt"))
        );
    }

    [Fact]
    public async Task A_large_study_writes_its_rows_only_on_request()
    {
        await workspace.Run("run", scenario, "--replications", "100001", "--out", workspace.PathOf("without"));
        await workspace.Run("run", scenario, "--replications", "100001", "--out", workspace.PathOf("with"), "--rows");

        Assert.False(File.Exists(workspace.PathOf("without/replications.csv")));
        Assert.Equal(100_002, File.ReadLines(workspace.PathOf("with/replications.csv")).Count());
    }

    [Theory]
    [InlineData("Did you mean \"--replications\"?", "--replicatons", "5")]
    [InlineData("--replications takes a whole number", "--replications", "0")]
    [InlineData("--threads takes a whole number", "--threads", "two")]
    [InlineData("--spread takes a number from 0 to 1", "--spread", "0,2")]
    [InlineData("--time-limit takes a number", "--time-limit", "NaN")]
    [InlineData("Choose from memetic", "--solver", "magic")]
    [InlineData("Choose from keep, reschedule", "--policy", "keep,hope")]
    [InlineData("there is no such file", "--plan", "absent.json")]
    [InlineData("not a web address", "--influx", "ftp://localhost")]
    [InlineData("--set orders[x].dew=3: orders[x].dew: unknown key", "--set", "orders[x].dew=3")]
    public async Task Bad_usage_exits_with_2_and_leaves_nothing(string message, params string[] options)
    {
        var run = await workspace.Run(["run", scenario, .. options]);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(message, run.Error);
        Assert.Empty(Directory.GetDirectories(workspace.Folder));
    }

    [Fact]
    public async Task The_output_is_the_same_in_every_locale_and_each_run_gets_its_own_folder()
    {
        var outputs = new List<string>();
        foreach (var locale in new[] { "C", "de_DE.UTF-8", "tr_TR.ISO-8859-9" })
        {
            workspace.Variables["LC_ALL"] = workspace.Variables["LANG"] = locale;
            outputs.Add((await Workspace.Finish(workspace.Start("run", scenario, "--spread", "0.25"))).Output);
        }

        Assert.Contains("±", Assert.Single(outputs.Distinct()));
        Assert.Equal(3, Directory.GetDirectories(workspace.PathOf("results")).Length);
    }

    [Fact]
    public async Task An_interrupt_keeps_what_is_finished()
    {
        var process = workspace.Start(
            "run",
            scenario,
            "--set",
            Outage,
            "--replications",
            "1e9",
            "--rows",
            "--out",
            "cut",
            "--json"
        );
        await workspace.WaitForBytes("cut/replications.csv.partial", 0);
        await Workspace.Signal(process, "TERM");
        var run = await Workspace.Finish(process);
        var summary = JsonNode.Parse(workspace.Read("cut/summary.json"));

        Assert.Equal((130, false), (run.Code, (bool)summary["complete"]));
        Assert.Equal(
            summary["results"].AsArray().Sum(result => (int)result["replications"]),
            File.ReadLines(workspace.PathOf("cut/replications.csv")).Count() - 1
        );
        Assert.Empty(Directory.GetFiles(workspace.PathOf("cut"), "*.partial"));
    }
}
