namespace CMfgTwin.Tests;

public class KeepPolicyTests
{
    /// <summary>A does a, b and c from 0 to 4, 8 and 12. B and C are idle.</summary>
    private static Shop With(string urgentOrders, string outages = "") =>
        Shop.Of(
                $$"""
                services: [A, B, C]
                orders: [{ id: a, steps: [{ id: s, on: "A 4" }] }, { id: b, steps: [{ id: s, on: "A 4" }] }, { id: c, steps: [{ id: s, on: "A 4" }] }]
                disruptions: { urgent_orders: [{{urgentOrders}}], outages: [{{outages}}] }
                """
            )
            .Planned("a/s A", "b/s A", "c/s A");

    [Fact]
    public void An_urgent_step_waits_for_the_running_one_and_goes_before_the_rest()
    {
        var run = With("""{ id: u, at: 1, due_in: 4, steps: [{ id: s, on: "A 2" }] }""").Keep();

        Assert.Equal(("A", 4, 6), run.Ran("u/s"));
        Assert.Equal((14, 1, 0, 0), (run.Makespan(), run.Kpis[Kpi.Tardiness], run.Kpis[Kpi.Reschedules], run.Kpis[Kpi.Changes]));
        Assert.Equal(8.25, run.Kpis[Kpi.FlowTime]); // 4, 10, 14 and 5
    }

    [Theory]
    [InlineData(4.5, "B")]
    [InlineData(5.5, "A")]
    public void It_goes_where_it_ends_soonest(double timeOnB, string service) =>
        Assert.Equal(
            service,
            With(FormattableString.Invariant($$"""{ id: u, at: 1, steps: [{ id: s, on: "A 2 | B {{timeOnB}}" }] }"""))
                .Keep()
                .Ran("u/s")
                .Service
        );

    [Theory]
    [InlineData(6, 7, 12)] // ready at 7: b would end at 8, so A waits for u
    [InlineData(7, 8, 8)] // ready at 8: b is over just in time
    public void It_lets_pass_the_work_that_is_over_before_it_is_ready(int firstStep, double start, double endOfB)
    {
        var run = With($$"""{ id: u, at: 1, steps: [{ id: 1, on: "B {{firstStep}}" }, { id: 2, on: "A 1" }] }""").Keep();

        Assert.Equal(start, run.Ran("u/2").Start);
        Assert.Equal(endOfB, run.Ran("b/s").End);
    }

    [Fact]
    public void It_stays_behind_earlier_urgent_work()
    {
        var run = With(
                """{ id: u, at: 1, steps: [{ id: 1, on: "B 8" }, { id: 2, on: "A 1" }] }, { id: v, at: 2, steps: [{ id: s, on: "A 1" }] }"""
            )
            .Keep();

        Assert.Equal(("A", 10, 11), run.Ran("v/s"));
    }

    [Fact]
    public void An_order_that_arrives_as_an_operation_ends_goes_before_the_next() =>
        Assert.Equal(("A", 4, 5), With("""{ id: u, at: 4, steps: [{ id: s, on: "A 1" }] }""").Keep().Ran("u/s"));

    [Fact]
    public void An_order_that_arrives_as_a_service_fails_avoids_it() =>
        Assert.Equal(
            ("C", 1, 4),
            With("""{ id: u, at: 1, steps: [{ id: s, on: "B 1 | C 3" }] }""", "{ service: B, at: 1, duration: 5 }")
                .Keep()
                .Ran("u/s")
        );

    [Fact]
    public void An_order_that_arrives_as_a_service_returns_uses_it() =>
        Assert.Equal(
            ("B", 5, 6),
            With("""{ id: u, at: 5, steps: [{ id: s, on: "B 1 | C 3" }] }""", "{ service: B, at: 0, duration: 5 }")
                .Keep()
                .Ran("u/s")
        );

    [Fact]
    public void An_order_that_only_a_gone_service_could_do_is_unfinished() =>
        Assert.Equal(
            1,
            With("""{ id: u, at: 5, steps: [{ id: s, on: "B 1" }] }""", "{ service: B, at: 0 }").Keep().Kpis[Kpi.Unfinished]
        );

    [Fact]
    public void A_stream_names_its_orders_and_goes_on_after_the_shop_is_empty()
    {
        var run = With("""{ id: rush, every: 10, until: 30, due_in: 1, steps: [{ id: s, on: "B 1" }] }""").Keep();

        Assert.Equal(["a", "b", "c", "rush#1", "rush#2", "rush#3"], run.Trace.Orders.Select(order => order.Id));
        Assert.Equal((31, 1), (run.Makespan(), run.Kpis[Kpi.OnTime]));
    }
}
