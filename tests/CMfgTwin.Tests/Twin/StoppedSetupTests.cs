namespace CMfgTwin.Tests;

public class StoppedSetupTests
{
    private const string BlueThenRed = """
        services: [{ id: m, family: red, setups: [{ time: 10, cost: 40 }] }, n]
        orders:
          - { id: A, steps: [{ id: s, family: blue, on: "m 2" }] }
          - { id: B, release: 2, steps: [{ id: s, family: red, on: "m 2" }] }
        disruptions: { cancellations: [{ order: A, at: 1 }] }
        """;

    public static TheoryData<string> AllPolicies => [.. Policy.Names];

    [Theory]
    [MemberData(nameof(AllPolicies))]
    public void A_cancelled_order_frees_the_unit_that_was_being_set_up_for_it(string policy)
    {
        // The unit is still red, so B runs at its release. The set-up was not finished, and is not charged.
        var run = Shop.Of(BlueThenRed).Planned("A/s m", "B/s m").Under(policy);

        Assert.Equal((("m", 2, 4), 0), (run.Ran("B/s"), run.Kpis[Kpi.Cost]));
    }

    [Fact]
    public void So_does_an_order_that_can_never_finish()
    {
        var shop = Shop.Of(
            BlueThenRed,
            "disruptions={ outages: [{ service: n, at: 1 }] }",
            Shop.Expand("""orders[A].steps=[{ id: first, on: "n 3" }, { id: s, family: blue, on: "m 2" }]""")
        );

        Assert.Equal(("m", 2, 4), shop.Planned("A/first n", "A/s m", "B/s m").Keep().Ran("B/s"));
    }

    [Fact]
    public void The_checker_finds_a_set_up_that_outlasts_the_cancellation()
    {
        var shop = Shop.Of(BlueThenRed, "orders[B].release=30").Planned("A/s m", "B/s m");
        var trace = shop.Keep().Trace with { Setups = Shop.Operations("A/s m 0 10") };

        Assert.Equal(["cancelled"], PlanChecker.Check(shop.Scenario, trace).Findings.Select(finding => finding.Rule));
    }
}
