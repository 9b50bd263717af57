namespace CMfgTwin.Tests;

public class BottleneckTests
{
    private const string FourOrders = """
        orders: [{ id: a, product: p }, { id: b, product: p }, { id: c, product: p }, { id: d, product: p }]
        """;

    private const string LongAndUrgent = """
        services: [L, S]
        orders:
          - { id: a, steps: [{ id: s, on: "L 10" }] }
          - { id: b, steps: [{ id: s, on: "L 10" }] }
          - { id: c, due: 2, steps: [{ id: s, on: "S 2" }] }
          - { id: d, due: 2, steps: [{ id: s, on: "S 2" }] }
        """;

    [Fact]
    public async Task The_last_station_is_always_critical_and_yet_not_named()
    {
        // 4 × 4 h of milling and the last hour of packing are 17 h. Two mills end at 8 h, and two parts are then packed by 10 h.
        using var workspace = new Workspace();
        var shop = workspace.Write("shop.yaml", Line("[pack, mill]", "mill 4", "pack 1"));
        var results = workspace.PathOf("results");
        var json = (await workspace.Run("run", shop, "--replications", "2", "--json", "--out", results)).Json;
        await workspace.Run("report", results);

        const string Said = "The bottleneck is mill: doubling it lowers the makespan by about 7 h.";
        Assert.Equal(1, (double)json["results"][0]["services"][0]["critical"]);
        Assert.Equal(("mill", 7), ((string)json["bottleneck"]["services"][0], (double)json["bottleneck"]["gain"]));
        Assert.Equal([7, 0], json["bottleneck"]["tried"].AsArray().Select(tried => (double)tried["gain"]));
        Assert.Contains(json["answer"].AsArray(), said => ((string)said).Contains(Said) && ((string)said).Contains("advise"));
        Assert.Contains(Said, workspace.Read("results/report.html"));
    }

    [Fact]
    public async Task A_person_is_named_whom_two_machines_share()
    {
        // She attends 5 h at each machine in turn. With a colleague both end at 5 h.
        var found = await Find(
            """
            services: [A, B, anna]
            orders:
              - { id: a, steps: [{ id: s, options: [{ service: A, time: 5, with: [anna] }] }] }
              - { id: b, steps: [{ id: s, options: [{ service: B, time: 5, with: [anna] }] }] }
            """
        );

        Assert.Equal(("anna", 5), Named(found));
    }

    // Two units take 2 × 3 h for four parts, and four units 3 h. With set-ups, each unit is first set up for an hour.
    [Theory]
    [InlineData("")]
    [InlineData(", family: other, setups: [{ time: 1 }]")]
    public async Task A_pool_is_doubled_as_a_whole(string setups)
    {
        var found = await Find(
            $$"""
            services: [{ id: oven, capacity: 2{{setups}} }]
            products: [{ id: p, steps: [{ id: s, family: f, on: "oven 3" }] }]
            {{FourOrders}}
            """
        );

        Assert.Equal(("oven", 3), Named(found));
    }

    // L ends at 20 h in place of 10 h, but nothing on it has a date. The second order on S is 2 h late.
    [Theory]
    [InlineData("objectives=[makespan]", "L", 10)]
    [InlineData("objectives=[tardiness, makespan]", "S", 2)]
    [InlineData("objectives=[cost, tardiness]", "S", 2)]
    public async Task The_first_objective_that_time_bears_on_decides(string objectives, string service, double gain) =>
        Assert.Equal((service, gain), Named(await Find(LongAndUrgent, objectives)));

    [Fact]
    public async Task Lateness_that_is_there_already_hides_no_bottleneck()
    {
        // Both orders on S are 998 h overdue. A second unit still saves one of them 2 h.
        var found = await Find(LongAndUrgent, "objectives=[tardiness]", "state.now=1000");

        Assert.Equal(("S", 2), Named(found));
    }

    [Fact]
    public async Task Lateness_that_only_the_futures_have_counts()
    {
        // As planned, S ends its orders at 2 h and 4 h, in time. But each takes 4 h on average.
        var shop = LongAndUrgent.Replace("S 2", "S [1, 2, 9]").Replace("due: 2", "due: 4");
        var found = await Find(shop, "objectives=[tardiness]");

        Assert.Equal((Kpi.Tardiness, "S"), (found.Kpi, Named(found).Services));
    }

    [Fact]
    public async Task A_balanced_line_must_be_relieved_together()
    {
        // Either station alone has 16 h of work and 4 h before or after it. With both doubled, that is 8 h and 4 h.
        var found = await Find(Line("[A, B, idle]", "A 4", "B 4"));

        Assert.Equal(("A B", 8), Named(found));
        Assert.All(found.Tried, alone => Assert.Equal(0, alone.Gain));
    }

    [Fact]
    public async Task Where_nothing_waits_no_service_is_named()
    {
        var shop = Shop.WithOneStep("[4, 5, 9]");
        var found = await Find(shop);

        Assert.Null(found.Best);
        Assert.StartsWith("No service is a bottleneck", new BottleneckWords(shop.Scenario, found).Sentence());
    }

    private static string Line(string services, string first, string second) =>
        $$"""
            services: {{services}}
            products: [{ id: p, steps: [{ id: first, on: "{{first}}" }, { id: second, on: "{{second}}" }] }]
            {{FourOrders}}
            """;

    private static (string Services, double Gain) Named(Bottleneck found) =>
        (string.Join(' ', found.Best.Services), found.Best.Gain);

    private static Task<Bottleneck> Find(string yaml, params string[] settings) => Find(Shop.Of(yaml, settings));

    private static async Task<Bottleneck> Find(Shop shop)
    {
        var plan = shop.Plan();
        var study = new Study(shop.Scenario, plan) { Replications = 20 };
        return BottleneckFinder.Of(study, await study.RunAsync(), Front.Of([plan]), CancellationToken.None);
    }
}
