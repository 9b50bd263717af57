namespace CMfgTwin.Tests;

/// <summary>The checker on materials, and on the orders that are made for a shortfall.</summary>
public class CheckedSupplyTests
{
    // The pump is due first, so its shaft gets the bar in stock. The spare gets the one that comes at about 6.
    private const string Yaml = """
        services: [A, B]
        materials: [{ id: bar, stock: 1, receipts: [{ at: [4, 6, 9], quantity: 1 }] }]
        products: [{ id: shaft, steps: [{ id: turn, uses: { bar: 1 }, on: "A 3" }] }]
        orders:
          - { id: spare, product: shaft }
          - { id: pump, due: 20, steps: [{ id: cast, on: "B 1" }, { id: fit, uses: { shaft: 1 }, on: "B 2" }] }
        """;

    [Theory]
    [InlineData(6, 3, "", "")]
    [InlineData(5, 3, "material: spare/turn starts at 5, before its bar comes at 6.", "")]
    [InlineData(
        3,
        3,
        "material: spare/turn starts at 3, before its bar comes at 6.",
        "material: spare/turn starts at 3, before its bar comes at 4."
    )]
    [InlineData(
        6,
        2,
        "material: pump/fit starts at 2, before order pump/shaft has made its shaft at 3.",
        "material: pump/fit starts at 2, before order pump/shaft has made its shaft at 3."
    )]
    public void A_step_waits_for_what_it_uses(int spare, int fit, string inPlan, string inTrace)
    {
        var scenario = Shop.Of(Yaml).Scenario;
        var stated = StatedPlans.Read($"spare/turn A {spare} {spare + 3}, pump/cast B 0 1, pump/fit B {fit} {fit + 2}");
        var trace = new Trace
        {
            Operations = [new Operation("pump/shaft", "turn", "A", 0) { End = 3 }, .. stated],
            Orders = [new TracedOrder("pump/shaft", false, 0, null, 3)],
        };

        Assert.Equal(inPlan, PlanChecker.Check(scenario, trace.Operations).InWords());
        Assert.Equal(inTrace, PlanChecker.Check(scenario, trace).InWords());
    }

    [Fact]
    public void In_a_trace_a_step_waits_for_the_receipt_as_it_came()
    {
        var shop = Shop.Of(Yaml);
        var trace = shop.Keep().Trace;
        var late = trace.Supplies.Select(supply => supply.Receipt is null ? supply : supply with { At = 9 });

        var verdict = PlanChecker.Check(shop.Scenario, trace with { Supplies = [.. late] });
        Assert.EndsWith("before its bar comes at 9.", verdict.InWords());
    }

    [Fact]
    public void A_plan_must_hold_the_made_orders() =>
        Assert.Equal(
            "missing: pump/shaft/turn is missing.",
            Shop.Of(Yaml).Check("spare/turn A 6, pump/cast B 0, pump/fit B 3").InWords()
        );
}
