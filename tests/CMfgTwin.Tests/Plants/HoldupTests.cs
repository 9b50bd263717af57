namespace CMfgTwin.Tests;

public class HoldupTests
{
    private const string Operator = """
        calendars: [{ id: early, shifts: [{ from: "00:00", to: "06:00" }] }]
        services: [m, n, { id: anna }]
        orders:
          - { id: A, steps: [{ id: s, options: [{ service: m, time: 4, with: [anna] }] }] }
          - { id: B, steps: [{ id: s, options: [{ service: n, time: 3, with: [anna] }] }] }
        """;

    [Fact]
    public async Task Waits_are_a_part_of_their_own()
    {
        var result = await Shop.Of(
                """
                services: [m]
                orders: [{ id: A, steps: [{ id: paint, wait: 5, on: "m 2" }, { id: pack, release: 9, wait: 1, on: "m 1" }] }]
                """
            )
            .Study(2);

        Assert.Equal("work 3, queueing 2, wait 6; wait paint 5, release pack 2, wait pack 1", Told(result, "A"));
    }

    [Theory]
    [InlineData("work 3, queueing 4; helper_busy anna 4")]
    [InlineData("work 3, queueing 4, closed 18; helper_closed anna 18, helper_busy anna 4", "services[anna].calendar=early")]
    [InlineData(
        "work 3, queueing 4, outage 2; helper_busy anna 4, helper_down anna 2",
        "disruptions.outages=[{ service: anna, at: 5, duration: 2 }]"
    )]
    [InlineData(
        "work 3, queueing 4, outage 2; helper_busy anna 4, helper_down anna 2",
        "disruptions.outages=[{ service: anna, at: 1, duration: 2 }]"
    )]
    [InlineData("work 3, queueing 4, outage 2; helper_busy anna 4", "disruptions.outages=[{ service: n, at: 5, duration: 2 }]")]
    public async Task A_helper_is_blamed_for_being_busy_closed_or_down(string told, params string[] settings)
    {
        var result = await Shop.Of(Operator, settings).Planned("A/s m", "B/s n").Study(2);

        Assert.Equal(told, Told(result, "B"));
        Assert.Equal(["A", "B"], result.CriticalSteps.Select(step => step.Order).Order());
        Assert.Equal(1, result.Services[2].Critical);
    }

    [Fact]
    public async Task A_helpers_time_counts_in_its_utilisation()
    {
        var result = await Shop.Of(Operator).Planned("A/s m", "B/s n").Study(2);

        Assert.Equal(new ServiceResult("anna", Planned: 1, Utilisation: 1) { Critical = 1 }, result.Services[2]);
    }

    [Fact]
    public async Task A_setter_is_blamed_until_the_set_up_begins()
    {
        // anna sets m up until 5, and then n until 10.
        var result = await Shop.Of(
                """
                services: [{ id: m, family: red, setups: [{ time: 5 }] }, { id: n, family: red, setups: [{ time: 5 }] }, anna]
                orders:
                  - id: A
                    steps: [{ id: s, family: blue, options: [{ service: m, time: 1, with: [{ service: anna, during: setup }] }] }]
                  - id: B
                    steps: [{ id: s, family: blue, options: [{ service: n, time: 2, with: [{ service: anna, during: setup }] }] }]
                """
            )
            .Planned("A/s m", "B/s n")
            .Study(2);

        Assert.Equal("work 2, queueing 10; helper_busy anna 5", Told(result, "B"));
    }

    [Fact]
    public async Task A_batch_waits_for_its_late_member()
    {
        // One batch from 3 to 13 beats two.
        var result = await Shop.Of(
                """
                services: [m, { id: oven, batch: 2 }]
                orders:
                  - { id: A, steps: [{ id: cure, on: "oven 10" }] }
                  - { id: B, steps: [{ id: cut, on: "m 3" }, { id: cure, on: "oven 8" }] }
                """
            )
            .Study(2);

        Assert.Equal(("work 10, queueing 3; batch B 3", "work 13; "), (Told(result, "A"), Told(result, "B")));
        Assert.Contains(result.CriticalSteps, step => step is { Order: "B", Step: "cut" });
    }

    [Fact]
    public async Task A_step_that_is_put_off_for_its_longest_wait_is_named()
    {
        // n is busy until 10, so a runs from 7 to 9.
        var result = await Shop.Of(
                """
                services: [m, n]
                orders:
                  - { id: P, steps: [{ id: s, on: "n 10" }] }
                  - { id: A, steps: [{ id: a, max_wait: 1, on: "m 2" }, { id: b, on: "n 1" }] }
                """
            )
            .Planned("P/s n 0", "A/a m 7", "A/b n 10")
            .Study(2);

        Assert.Equal("work 3, queueing 8; max_wait a 7", Told(result, "A"));
    }

    [Fact]
    public async Task Overlapping_work_counts_once()
    {
        // a runs from 0 to 8, and b from 6 to 9. So a counts until 5, when the pieces that b starts on begin their wait.
        var result = await Shop.Of(
                """
                services: [m, n]
                orders: [{ id: A, steps: [{ id: a, overlap: 0.25, wait: 1, on: "m 8" }, { id: b, on: "n 3" }] }]
                """
            )
            .Study(2);

        Assert.Equal("work 8, wait 1; wait a 1", Told(result, "A"));
        Assert.Equal(2, result.CriticalSteps.Count);
    }

    [Fact]
    public async Task A_late_receipt_under_a_sub_assembly_is_named()
    {
        var shop = Shop.Of(
            """
            services: [m, n]
            materials: [{ id: bar, receipts: [{ at: 20, quantity: 1 }] }]
            products: [{ id: shaft, steps: [{ id: turn, uses: { bar: 1 }, on: "m 2" }] }]
            orders: [{ id: B, due: 9, steps: [{ id: fit, uses: { shaft: 1 }, on: "n 1" }] }]
            """
        );
        var plan = shop.Plan();
        var study = await new Study(shop.Scenario, plan) { Replications = 2 }.RunAsync();

        Assert.Equal("work 1, supply 22; order B/shaft 22", Told(study.Leader, "B"));
        Assert.Equal("work 2, supply 20; material bar 20", Told(study.Leader, "B/shaft"));
        Assert.Equal(["B", "B/shaft"], study.Leader.CriticalSteps.Select(step => step.Order).Order());
        Assert.Contains(new Answer(Planning.Of([plan]), study).Sentences(), said => said.Text.Contains("the material bar"));
    }

    /// <summary>The parts that are not 0, and then the holdups.</summary>
    private static string Told(PolicyResult result, string order)
    {
        var lead = result.Orders.Single(each => each.Id == order).LeadTime;
        var parts = lead.Parts.Where(part => part.Value != 0).Select(part => $"{part.Key.Name()} {part.Value}");
        var holdups = lead.Holdups.Select(holdup => $"{holdup.Kind.Name()} {holdup.Name} {holdup.Time}");
        return $"{string.Join(", ", parts)}; {string.Join(", ", holdups)}";
    }
}
