namespace CMfgTwin.Tests;

/// <summary>Under a dispatching rule, a step goes to the queue in which it would end soonest.</summary>
public class PoolRuleTests
{
    public static TheoryData<string> Rules => [.. DispatchRule.All.Select(rule => rule.Name)];

    [Theory]
    [MemberData(nameof(Rules))]
    public void A_step_sees_the_idle_unit_beside_a_long_step(string rule) =>
        Assert.Equal(("pool", 0, 2), Pool("capacity: 2", ahead: [10], "pool 2 | slow 6").Under(rule).Ran("z/s"));

    [Theory]
    [InlineData(5.5, "slow", 5.5)]
    [InlineData(6.5, "pool", 6)] // one unit has the 10, and the other is free after 1 + 3
    public void A_step_reckons_with_the_unit_that_the_queue_leaves_free_first(double slow, string service, double end)
    {
        var ran = Pool("capacity: 2", ahead: [10, 1, 3], Text($"pool 2 | slow {slow}")).Under("first-come").Ran("z/s");

        Assert.Equal((service, end), (ran.Service, ran.End));
    }

    [Theory]
    [InlineData(2, 3, "slow")] // the unit that is up has 2 h ahead: 4 against 3
    [InlineData(2, 5, "pool")]
    [InlineData(60, 61, "slow")] // a queue that is too long to be dealt out: 62 against 61
    [InlineData(60, 63, "pool")]
    public void A_unit_that_is_down_takes_no_share_of_the_queue(int steps, int slow, string service)
    {
        var shop = Pool(
            "capacity: 2",
            [.. Enumerable.Repeat(1, steps)],
            $"pool 2 | slow {slow}",
            "disruptions={ outages: [{ service: pool, at: 0, units: 1, duration: 100 }] }"
        );

        Assert.Equal(service, shop.Under("first-come").Ran("z/s").Service);
    }

    [Fact]
    public void The_setups_of_the_steps_that_wait_count()
    {
        // Each unit must be set up for 5 h and then has 1 h ahead, so z would end at 8 there.
        var shop = Pool("capacity: 2, family: blue, setups: [{ time: 5 }]", ahead: [1, 1], "pool 2 | slow 7");

        Assert.Equal(("slow", 0, 7), shop.Under("first-come").Ran("z/s"));
    }

    [Theory]
    [InlineData("capacity: 2")]
    [InlineData("capacity: 2, setups: [{ time: 1 }]")]
    public void Steps_that_wait_behind_interrupted_work_go_to_the_unit_that_is_up(string pool)
    {
        // The second unit is down from 1 to 101, with 3 h of its step left. The first does all the others.
        var outage = "disruptions={ outages: [{ service: pool, at: 1, units: 1, duration: 100 }] }";
        var shop = Pool(pool, ahead: [4, 4, 4], "pool 4", outage);

        Assert.Equal([4, 8, 12, 104], shop.Under("first-come").Trace.Operations.Select(operation => operation.End).Order());
    }

    [Theory]
    [InlineData(100, 11)] // behind the other step, on the unit that is up: 3 + 4 + 4
    [InlineData(1, 8)] // it stays: 1 h of repair, 3 h of set-up and 4 h of work
    public void A_step_whose_setup_is_interrupted_goes_where_it_ends_soonest(int repair, double end)
    {
        var shop = Pool(
            "capacity: 2, family: blue, setups: [{ time: 3 }]",
            ahead: [4],
            "pool 4",
            $"disruptions={{ outages: [{{ service: pool, at: 1, units: 1, duration: {repair} }}] }}"
        );

        Assert.Equal(end, shop.Under("first-come").Ran("z/s").End);
    }

    [Fact]
    public void A_step_that_is_sent_anew_does_not_reckon_with_those_behind_it()
    {
        // At 1, y is still the next in the pool: it ends there at 4 + 1, and on slow at 1 + 8.
        var run = Shop.Of(
                """
                services: [{ id: pool, capacity: 2 }, slow]
                orders:
                  - { id: a, steps: [{ id: s, on: "pool 4" }] }
                  - { id: b, steps: [{ id: s, on: "pool 4" }] }
                  - { id: y, steps: [{ id: s, on: "pool 1 | slow 8" }] }
                  - { id: z, steps: [{ id: s, on: "pool 20" }] }
                disruptions: { outages: [{ service: pool, at: 1, units: 1, duration: 100 }] }
                """
            )
            .Under("first-come");

        Assert.Equal(("pool", 4, 5), run.Ran("y/s"));
    }

    private static string Text(FormattableString text) => FormattableString.Invariant(text);

    /// <summary>Some orders come first, each with so many hours for the pool. Then comes z with its options. All are red.</summary>
    private static Shop Pool(string pool, int[] ahead, string options, params string[] settings)
    {
        static string Order(string id, string on) => $$"""{ id: {{id}}, steps: [{ id: s, family: red, on: "{{on}}" }] }""";
        var orders = ahead.Select((hours, number) => Order($"o{number}", $"pool {hours}")).Append(Order("z", options));
        return Shop.Of(
            $$"""
            services: [{ id: pool, {{pool}} }, slow]
            orders: [{{string.Join(", ", orders)}}]
            """,
            settings
        );
    }
}
