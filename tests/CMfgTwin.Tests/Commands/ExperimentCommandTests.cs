namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public sealed class ExperimentCommandTests : IDisposable
{
    private static readonly string Wall = Repository.PathOf("scenarios/curtain-wall.yaml");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Rank_reorders_a_saved_front_and_its_output_is_a_plan_file()
    {
        await workspace.Run("plan", Wall, "--out", workspace.PathOf("saved"));

        var ranked = await workspace.Run("rank", workspace.PathOf("saved"), "--weights", "cost=1", "--json");
        var costs = ranked.Json["plans"].AsArray().Select(plan => (double)plan["objectives"]["cost"]["nominal"]).ToList();

        Assert.Equal((0, 14), (ranked.Code, costs.Count));
        Assert.Equal(costs.Order(), costs);
        Assert.Equal(0, (await workspace.Run("check", Wall, "--plan", workspace.Write("ranked.json", ranked.Output))).Code);
        Assert.Contains(
            "MS12 MS23 MS32 MS45 MS56",
            (await workspace.Run("rank", workspace.PathOf("saved/plans.json"))).Output.Split('\n')[5]
        );
    }

    [Fact]
    public async Task An_inconsistent_matrix_is_a_warning()
    {
        var outcome = await workspace.Run("plan", Wall, "--ahp", "1,9,1/9,1; 1/9,1,9,1; 9,1/9,1,1; 1,1,1,1");

        Assert.Equal(0, outcome.Code);
        Assert.Contains("consistency ratio", outcome.Error);
    }

    [Theory]
    [InlineData("not reciprocal", "--ahp", "1,2,1,1;2,1,1,1;1,1,1,1;1,1,1,1")]
    [InlineData("4 objectives, in their order: makespan, cost", "--ahp", "1,2;1/2,1")]
    [InlineData("Choose from makespan, cost, flow_time", "--weights", "speed=1")]
    [InlineData("no solver \"nsga4\". Did you mean \"nsga3\"? Choose from memetic, ", "--solver", "nsga4")]
    [InlineData(
        "no parameter \"size\". Choose from crossover, generations, mutation, population",
        "--solver",
        "ga",
        "--param",
        "size=3"
    )]
    [InlineData("mutation takes a number from 0 to 1, not \"NaN\"", "--solver", "ga:mutation=NaN")]
    public async Task Bad_choices_are_named_with_the_valid_ones(string message, params string[] options)
    {
        var outcome = await workspace.Run(["plan", Wall, .. options]);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData("1_0", 5, 4, 6 * 3, 0)]
    [InlineData("4_3", 20, 6, 15 * 6, 3)]
    [InlineData("8_5", 40, 10, 32 * 10, 5)]
    public async Task Generated_cases_have_the_papers_sizes_and_ranges(
        string name,
        int orders,
        int steps,
        int services,
        int urgent
    )
    {
        await workspace.Run("generate", name, "--out", workspace.PathOf("case.yaml"));
        var scenario = ScenarioFile.Read(workspace.PathOf("case.yaml"));

        Assert.Equal(
            (orders, steps, services, urgent),
            (
                scenario.Orders.Count,
                scenario.Orders[0].Steps.Count,
                scenario.Services.Count,
                scenario.Disruptions.UrgentOrders.Count
            )
        );
        Assert.All(scenario.Orders.SelectMany(order => order.Steps).SelectMany(step => step.Options), option =>
        {
            Assert.InRange(option.Offer.Time.Nominal, 10, 40);
            Assert.InRange(option.Offer.Cost.High / option.Offer.Cost.Nominal, 1.049, 1.201);
        });
        Assert.Contains("Invented", workspace.Read("case.yaml"));
    }

    [Theory]
    [InlineData("intervals", "--orders", "3", "--providers", "1")]
    [InlineData("same-type", "--steps", "1")]
    [InlineData("same-type-scarce")]
    [InlineData("providers", "--urgent", "2", "--outages", "20", "--kinds", "40")]
    [InlineData("suppliers", "--steps", "100")]
    public async Task Every_family_gives_a_scenario_that_runs_and_repeats_with_its_seed(params string[] arguments)
    {
        async Task<string> Generate(string file, string seed)
        {
            await workspace.Run(["generate", .. arguments, "--seed", seed, "--out", workspace.PathOf(file)]);
            return workspace.Read(file);
        }

        Assert.Equal(await Generate("a.json", "4"), await Generate("b.json", "4"));
        Assert.NotEqual(workspace.Read("a.json"), await Generate("c.json", "5"));
        Assert.Equal(
            0,
            (await workspace.Run("run", workspace.PathOf("a.json"), "--replications", "2", "--evaluations", "20000")).Code
        );
    }

    [Fact]
    public async Task Compare_gives_the_hypervolume_of_a_known_front_and_the_same_tables_on_any_threads()
    {
        // Scaled, the front is (0, 1), (½, ¼), (1, 0): strips of ½ · 0.1, ½ · 0.85 and 0.1 · 1.1.
        var scenario = workspace.Write(
            "three.yaml",
            "{ services: [A, B, C], orders: [{ id: o, steps: [{ id: s, on: \"A 1 $5 | B 2 $2 | C 3 $1\" }] }], objectives: [makespan, cost] }"
        );
        Task<Outcome> Compare(string threads) =>
            workspace.Run(
                "compare",
                scenario,
                "1_3",
                "--replan",
                "--solver",
                "memetic,ga:population=5",
                "--seeds",
                "6",
                "--evaluations",
                "900",
                "--threads",
                threads,
                "--json",
                "--out",
                workspace.PathOf(threads)
            );

        var one = (await Compare("1")).Json;
        var four = (await Compare("4")).Json;

        Assert.Equal(0.585, (double)one["indicators"][0]["hypervolume"], 1e-12);
        Assert.Equal(
            [3.2, 5.4],
            one["references"].AsArray().Take(2).Select(row => Math.Round((double)row["reference_point"], 9))
        );
        Assert.Equal("changes", (string)one["references"][4]["objective"]);
        Assert.Equal(one["tests"].ToJsonString() + one["curves"], four["tests"].ToJsonString() + four["curves"]);
        Assert.Contains("| three | memetic | 6 | 3 | 0.585 |", workspace.Read("1/tables.md"));
        Assert.Equal(1 + 2 * 2 * 6, File.ReadAllLines(workspace.PathOf("1/runs.csv")).Length);
    }

    [Theory]
    [InlineData("nsga3", "comparison", "bests", 3 * 5 * 4)]
    [InlineData("nsga3-ts", "comparison", "indicators", 2 * 4)]
    [InlineData("ga-pso", "comparison", "indicators", 3)]
    [InlineData("ga-sa", "comparison", "bests", 22 * 3)]
    [InlineData("rinsga2", "design", "findings", 12)]
    [InlineData("rinsga2", "sensitivity", "findings", 8)]
    public async Task A_papers_experiment_gives_its_table(string paper, string part, string table, int rows)
    {
        var outcome = await workspace.Run("reproduce", paper, "--part", part, "--seeds", "1", "--json");

        Assert.Equal(rows, outcome.Json["parts"][part][table].AsArray().Count);
        Assert.True(File.Exists(workspace.PathOf($"out-1/{part}/{table}.csv")));
    }
}
