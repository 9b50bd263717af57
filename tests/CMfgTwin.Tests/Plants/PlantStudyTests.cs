namespace CMfgTwin.Tests;

public class PlantStudyTests
{
    /// <summary>The bar comes at 10 + 6 on average, in place of 10. The wait lasts 1 + 3.</summary>
    private const string Skewed = """
        services: [m]
        materials: [{ id: bar, receipts: [{ at: [10, 10, 28], quantity: 1 }] }]
        orders: [{ id: A, steps: [{ id: s, uses: { bar: 1 }, wait: [1, 1, 10], on: "m 2" }] }]
        """;

    [Fact]
    public async Task Waits_and_deliveries_are_sources_of_uncertainty_and_their_holdups_are_stored()
    {
        using var workspace = new Workspace();
        var folder = workspace.PathOf("out");
        var run = await workspace.Run("run", workspace.Write("shop.yaml", Skewed), "--why", "--json", "--out", folder);
        var (sources, order) = (run.Json["sources"].AsArray(), run.Json["results"][0]["orders"][0]);
        var report = workspace.Read("out/report.html");
        await workspace.Run("report", folder);

        // The standard errors in 1,000 futures are 0.13 and 0.07.
        Assert.Equal(["deliveries", "waits"], sources.Select(source => (string)source["source"]));
        Assert.Equal(-6, (double)sources[0]["difference"]["mean"], tolerance: 0.54);
        Assert.Equal(-3, (double)sources[1]["difference"]["mean"], tolerance: 0.27);
        Assert.Equal(("material", "bar"), ((string)order["holdups"][0]["kind"], (string)order["holdups"][0]["name"]));
        Assert.Equal((double)order["lead_time"]["supply"], (double)order["holdups"][0]["time"]);
        Assert.Contains("lead_time_supply", workspace.Read("out/orders.csv"));
        Assert.Contains("the material bar", report);
        Assert.Equal(report, workspace.Read("out/report.html"));
    }

    [Fact]
    public void Holdups_survive_the_way_from_a_worker()
    {
        var split = new LeadTimeSplit(LeadTimeSplit.AllParts);
        split.Add(LeadTimePart.Supply, Ticks.From(3));
        split.Blame(new Holdup(HoldupKind.Material, "bar"), Ticks.From(3));
        var (sent, received) = (new LeadTimeTally(), new LeadTimeTally());
        sent.Add(split);
        using var stream = new MemoryStream();

        sent.Write(new BinaryWriter(stream));
        stream.Position = 0;
        received.Read(new BinaryReader(stream));

        Assert.Equal([new HoldupTime(HoldupKind.Material, "bar", 3)], received.ToResult().Holdups);
    }

    [Theory]
    [InlineData("keep", true)]
    [InlineData("reschedule", false)]
    public void A_delivery_that_may_be_late_is_replayed_only_under_a_policy_that_ignores_it(string policy, bool isServed) =>
        Assert.Equal(
            isServed,
            ReplayGate.ProgramFor(Shop.Of(Skewed).Plan(), Policy.Named(policy, new MemeticSolver())) is not null
        );

    [Theory]
    [InlineData(true)]
    [InlineData(true, "disruptions.outages=[{ service: n, every: 9, duration: 1 }]")]
    [InlineData(false, "disruptions.outages=[{ service: m, every: 9, duration: 1 }]")]
    [InlineData(false, "disruptions.outages=[{ service: anna, every: 9, duration: 1 }]")]
    [InlineData(false, "orders[A].steps[a].max_wait=1")]
    [InlineData(false, "orders[A].steps[a].overlap=0.5")]
    [InlineData(false, "services[n].batch=2")]
    public void The_twin_runs_what_the_replay_does_not_know(bool isServed, params string[] settings)
    {
        var shop = Shop.Of(
            """
            services: [m, { id: n }, anna]
            orders: [{ id: A, steps: [{ id: a, options: [{ service: m, time: 2, with: [anna] }] }, { id: b, on: "n 1" }] }]
            """,
            settings
        );

        Assert.Equal(isServed, ReplayGate.ProgramFor(shop.Plan(), Policy.Keep) is not null);
    }

    [Theory]
    [InlineData("")]
    [InlineData(", batch: 2")] // no replay knows batches
    public void Planning_for_risk_puts_first_the_order_whose_wait_may_be_long(string keys)
    {
        // By the modes, B goes first and all is done at 5, not 6. But A's wait is 11 on average, and so decides.
        var shop = Shop.Of(
            $$"""
            services: [{ id: m{{keys}} }]
            orders:
              - { id: A, steps: [{ id: s, family: a, wait: [1, 1, 31], on: "m 2" }] }
              - { id: B, steps: [{ id: s, family: b, wait: 2, on: "m 2" }] }
            """
        );
        var planner = new RobustPlanner(new MemeticSolver(), RiskMeasure.Mean);

        var found = planner.Solve(Problem.From(shop.Scenario), new Budget { MaxEvaluations = 2000, Threads = 1 }, seed: 1);

        Assert.Equal(("B", "A"), (found.Nominal.Operations[0].Order, found.Plans[0].Plan.Operations[0].Order));
    }
}
