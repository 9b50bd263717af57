using CMfgTwin.Live;

namespace CMfgTwin.Tests;

public class LivePlantTests
{
    private const string Lathes = """
        services: [m, n, { id: anna, offers: { setting: {} } }, { id: ben, offers: { setting: {} } }]
        orders:
          - { id: A, steps: [{ id: s, options: [{ service: m, time: 10, with: [{ needs: setting }] }] }] }
          - { id: B, steps: [{ id: s, options: [{ service: n, time: 1, with: [anna] }] }] }
        """;

    private const string Oven = """
        services: [{ id: oven, batch: 10 }]
        orders:
          - { id: A, steps: [{ id: s, size: 4, on: "oven 5" }] }
          - { id: B, steps: [{ id: s, size: 4, on: "oven 8" }] }
          - { id: C, steps: [{ id: s, size: 4, on: "oven 1" }] }
          - { id: D, steps: [{ id: s, family: blue, on: "oven 1" }] }
        """;

    private const string Overlapping = """
        services: [m, n]
        orders: [{ id: A, steps: [{ id: a, overlap: 0.25, wait: 1, on: "m 8" }, { id: b, wait: 2, on: "n 7" }] }]
        """;

    private const string Stock = """
        services: [m, n]
        materials: [{ id: bar, receipts: [{ at: [10, 30], quantity: 1 }], lead_time: 50 }, { id: glue, stock: 1 }]
        products: [{ id: shaft, steps: [{ id: turn, uses: { bar: 1 }, on: "m 2" }] }]
        orders: [{ id: A, product: shaft }]
        """;

    [Theory]
    [InlineData("anna", "B/s n 10")]
    [InlineData("ben", "B/s n 0")]
    public void A_step_holds_the_helper_that_its_start_names(string helper, string next)
    {
        var live = new FollowedShop(Shop.Of(Lathes)).Hear(Start(0, "A/s m", $"'{helper}'"));
        var state = live.State();

        Assert.Equal([next], live.Plan());
        Assert.Equal(helper, (string)state["orders"][0]["steps"][0]["with"][0]["service"]);
        var service = state["services"].AsArray().Single(service => (string)service["id"] == helper);
        Assert.Equal(("busy", "A/s"), ((string)service["state"], (string)service["helps"][0]));
        Assert.Matches($"(?s)Working together now.*>A/s<.*>{helper}<", live.Page());
    }

    [Fact]
    public async Task A_helper_that_was_only_guessed_gives_way_to_another()
    {
        var shop = Shop.Of(Lathes, "state.now=1", "state.running=[{ order: A, step: s, service: m, start: 0 }]");
        var live = new FollowedShop(shop);
        Assert.Equal(["B/s n 10"], live.Plan());

        // So it is ben who helps, and his outage of 3 delays A.
        live.Hear(Start(2, "B/s n"), "'at':4,'type':'service_down','service':'ben','duration':3");

        Assert.Equal(13, (await live.CompletionOf("A")).Mean);
    }

    [Theory]
    [InlineData("resume", 13)]
    [InlineData("restart", 12)] // at once with ben
    [InlineData("finish", 10)]
    public async Task An_outage_of_a_helper_acts_on_the_work(string rule, double completion)
    {
        var live = new FollowedShop(Shop.Of(Lathes)).Hear(
            Start(0, "A/s m", "'anna'"),
            $"'at':2,'type':'service_down','service':'anna','duration':3,'interrupted':'{rule}'"
        );

        Assert.Equal(completion, (await live.CompletionOf("A")).Mean);
    }

    [Fact]
    public async Task Work_whose_helper_is_gone_is_planned_again_but_goes_on_if_she_returns()
    {
        var live = new FollowedShop(Shop.Of(Lathes)).Hear(Start(0, "A/s m", "'anna'"));
        live.Hear("'at':2,'type':'service_down','service':'anna'");
        Assert.Equal(["A/s m 2"], live.Plan());

        live.Hear("'at':3,'type':'service_up','service':'anna'");

        Assert.Equal(11, (await live.CompletionOf("A")).Mean);
    }

    [Fact]
    public async Task Starts_on_one_unit_make_a_batch_that_ends_with_its_members()
    {
        var live = new FollowedShop(Shop.Of(Oven)).Hear(Start(0, "A/s oven"), Start(0.1, "B/s oven"));

        Assert.Equal(8, (await live.CompletionOf("A")).Mean);
        Assert.Equal("B/s", (string)live.State()["orders"][0]["steps"][0]["in_batch_with"][0]);
        live.Hear(End(7, "A/s"), End(7, "B/s"), Start(7, "D/s oven"));
        Assert.Equal(["C/s oven 8"], live.Plan());
    }

    [Fact]
    public async Task First_pieces_and_waits_take_their_nominal_time()
    {
        // The first pieces are made at 2 and free at 3. Then b takes 7, and waits 2.
        var live = new FollowedShop(Shop.Of(Overlapping)).Hear(Start(0, "A/a m"), "'at':2.5,'type':'tick'");
        Assert.Equal(["A/b n 3"], live.Plan());

        live.Hear(Start(3, "A/b n"), End(8, "A/a"), End(10, "A/b"), "'at':11,'type':'tick'");
        Assert.Equal(("open", 12), ((string)live.State()["orders"][0]["status"], (await live.CompletionOf("A")).Mean));

        live.Hear("'at':13,'type':'tick'");
        Assert.Equal(12, (double)live.State()["orders"][0]["completion"]);
    }

    [Fact]
    public void A_failed_step_spoils_those_that_began_on_its_pieces()
    {
        var live = new FollowedShop(Shop.Of(Overlapping)).Hear(Start(0, "A/a m"), Start(3, "A/b n"));

        live.Hear(End(8, "A/a") + ",'failed':true");

        Assert.Equal(["A/a m 8", "A/b n 11"], live.Plan());
    }

    [Fact]
    public void A_delivery_is_awaited_until_it_is_reported()
    {
        // Having not come by 22, a receipt that is uniform up to 30 is expected at 26.
        var live = new FollowedShop(Shop.Of(Stock)).Hear("'at':22,'type':'tick'");
        Assert.Equal(["A/turn m 26"], live.Plan());
        Assert.Contains("A delivery of bar is late", live.Page());

        live.Hear("'at':23,'type':'delivery_came','material':'bar'");

        Assert.Equal(["A/turn m 23"], live.Plan());
        var delivery = live.State()["deliveries"][0];
        Assert.Equal(("there", 23), ((string)delivery["status"], (double)delivery["at"]));
    }

    [Fact]
    public async Task An_order_that_arrives_has_its_shortfalls_made_and_bought()
    {
        // A has the receipt. The bar for R/shaft comes 50 after 5, or at 6 as it turns out.
        var live = new FollowedShop(Shop.Of(Stock)).Hear(
            Start(1, "A/turn m"),
            End(3, "A/turn"),
            Arrival(5, "'after':['A']", "'uses':{'shaft':1},'wait':4")
        );
        Assert.Equal(["R/shaft/turn m 55", "R/s n 57"], live.Plan());

        live.Hear("'at':6,'type':'delivery_came','material':'bar','order':'R/shaft'");

        Assert.Equal(6 + 2 + 1 + 4, (await live.CompletionOf("R")).Mean);
    }

    [Fact]
    public async Task An_order_that_arrives_may_be_the_first_to_use_the_keys()
    {
        var shop = Shop.Of("services: [m, n, anna]\norders: [{ id: A, steps: [{ id: s, on: \"m 6\" }] }]");
        var live = new FollowedShop(shop).Hear(
            Start(0, "A/s m"),
            Arrival(1, "'after':['A']", "'wait':4").Replace("'time':1", "'time':1,'with':['anna']"),
            "'at':2,'type':'service_down','service':'anna','duration':7"
        );

        Assert.Equal(9 + 1 + 4, (await live.CompletionOf("R")).Mean);
    }

    public static TheoryData<string, int, string, string[]> Impossible =>
        new()
        {
            { Lathes, 422, "\"ben\" cannot help with B/s", [Start(0, "B/s n", "'ben'")] },
            { Lathes, 422, "no service \"ana\"", [Start(0, "B/s n", "'ana'")] },
            { Lathes, 422, "anna has the units 1 to 1", [Start(0, "B/s n", "{'service':'anna','unit':2}")] },
            { Lathes, 409, "anna is busy with A/s", [Start(0, "A/s m", "'anna'"), Start(1, "B/s n")] },
            { Lathes, 409, "anna is down", ["'type':'service_down','service':'anna','duration':3", Start(1, "B/s n")] },
            { Oven, 409, "there is no room", [Start(0, "A/s oven"), Start(0, "B/s oven"), Start(0, "C/s oven")] },
            { Oven, 409, "they differ in their families", [Start(0, "A/s oven"), Start(0, "D/s oven")] },
            { Overlapping, 409, "A/b waits for A/a", [Start(0, "A/b n")] },
            { Overlapping, 409, "waits for the last pieces of A/a", [Start(0, "A/a m"), Start(3, "A/b n"), End(5, "A/b")] },
            { Stock, 422, "no material \"bars\"", ["'type':'delivery_came','material':'bars'"] },
            { Stock, 422, "bar has 1 receipt", ["'type':'delivery_came','material':'bar','receipt':2"] },
            { Stock, 422, "no delivery of glue", ["'type':'delivery_came','material':'glue'"] },
            { Stock, 409, "reported already", [.. Enumerable.Repeat("'type':'delivery_came','material':'bar'", 2)] },
            { Stock, 422, "no order \"Z\"", [Arrival(0, "'after':['Z']", "'wait':0")] },
            { Stock, 400, "glue", [Arrival(0, "'quantity':2", "'uses':{'glue':1}")] },
        };

    [Theory]
    [MemberData(nameof(Impossible))]
    public void What_cannot_be_is_refused(string scenario, int status, string cause, string[] events)
    {
        var live = new FollowedShop(Shop.Of(scenario)).Hear(events[..^1]);

        var refusal = Assert.Throws<RefusalException>(() => live.Hear(events[^1]));

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(status, refusal.Status);
    }

    [Fact]
    public void A_plan_with_helpers_and_batches_is_the_same_after_a_restart()
    {
        var shop = Shop.Of(
            """
            services: [m, n, { id: oven, batch: 2 }, { id: anna, offers: { setting: {} } }, { id: ben, offers: { setting: {} } }]
            orders:
              - id: A
                steps: [{ id: s, options: [{ service: m, time: 3, with: [{ needs: setting }] }] }, { id: t, on: "oven 9" }]
              - { id: B, steps: [{ id: s, options: [{ service: n, time: 3, with: [anna] }] }, { id: t, on: "oven 9" }] }
            """
        );
        var plan = shop.Plan();
        var settings = new LiveSettings(Policy.Keep, Seed: 1, Replications: 1, Threads: 1);
        using var workspace = new Workspace();
        IReadOnlyList<Operation> Served(Func<Plan> firstPlan)
        {
            using var store = new EventStore(workspace.PathOf("data"), shop.Scenario);
            var twin = new LiveTwin(new ShopModel(shop.Scenario), store, settings, firstPlan);
            return new Outlook(twin.Look().State, settings).Plan.Operations;
        }

        Assert.Equal(12, plan.ValueOf(Objective.Makespan));
        Assert.Equal(plan.Operations, Served(() => plan));
        Assert.Equal(plan.Operations, Served(firstPlan: null));
    }

    /// <summary>The work is "order/step service".</summary>
    private static string Start(double at, string work, string helper = null)
    {
        var words = work.Split('/', ' ');
        var with = helper is null ? "" : $",'with':[{helper}]";
        return $"'at':{at},'type':'step_started','order':'{words[0]}','step':'{words[1]}','service':'{words[2]}'{with}";
    }

    private static string End(double at, string work) =>
        $"'at':{at},'type':'step_ended','order':'{work.Split('/')[0]}','step':'{work.Split('/')[1]}'";

    /// <summary>The order R, with one step s of 1 h on n.</summary>
    private static string Arrival(double at, string orderKeys, string stepKeys) =>
        $"'at':{at},'type':'order_arrived','order':{{'id':'R',{orderKeys},"
        + $"'steps':[{{'id':'s',{stepKeys},'options':[{{'service':'n','time':1}}]}}]}}";
}
