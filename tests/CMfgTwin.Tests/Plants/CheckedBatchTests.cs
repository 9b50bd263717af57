namespace CMfgTwin.Tests;

/// <summary>The checker on steps that are done together.</summary>
public class CheckedBatchTests
{
    // Any two of x, y and z fit into the oven. The step of w is of another family.
    private const string Oven = """
        services: [{ id: oven, batch: 5 }, B]
        orders:
          - { id: x, quantity: 2, steps: [{ id: s, options: [{ service: oven, time: 0, fixed_time: 4 }] }] }
          - { id: y, steps: [{ id: s, size: 2, on: "oven 3 $1" }] }
          - { id: z, steps: [{ id: s, size: 3, on: "oven 2 $1" }] }
          - { id: w, steps: [{ id: s, family: blue, on: "oven 2" }] }
        """;

    [Theory]
    [InlineData("x/s oven 0 4 #1, y/s oven 0 4 #1, z/s oven 4 6 #2, w/s oven 6 8 #3", "")]
    [InlineData("x/s oven 0, y/s oven 4, z/s oven 0, w/s oven 7", "")]
    [InlineData(
        "x/s oven 0, y/s oven 0, z/s oven 0, w/s oven 4",
        "batch: x/s and y/s, z/s have a size of 7, but a batch of oven holds 5."
    )]
    [InlineData("x/s oven 0, y/s oven 0, z/s oven 4, w/s oven 4", "batch: w/s is in a batch with z/s, but of another family.")]
    [InlineData(
        "x/s oven 0 4, y/s oven 0 3, z/s oven 4, w/s oven 6",
        "batch: y/s runs from 0 to 3, but x/s in the same batch from 0 to 4."
    )]
    [InlineData(
        "x/s oven 0 4 #1, y/s oven 1 4 #1, z/s oven 4, w/s oven 6",
        "batch: y/s runs from 1 to 4, but x/s in the same batch from 0 to 4."
    )]
    [InlineData(
        "y/s oven 0 3, x/s oven 0 3, z/s oven 4, w/s oven 6",
        "duration: y/s lasts 3, but the longest of its batch, x/s, takes 4 on oven."
    )]
    [InlineData(
        "x/s oven 0 #1, y/s oven 0 #2, z/s oven 4, w/s oven 6",
        "overlap: y/s starts on oven at 0 and overlaps x/s, which runs there from 0 to 4."
    )]
    public void A_batch_is_of_one_family_fits_and_lasts_as_long_as_its_longest(string plan, string findings) =>
        Assert.Equal(findings, Shop.Of(Oven).Check(plan).InWords());

    [Fact]
    public void Without_stated_units_those_that_do_not_fit_go_to_another() =>
        Assert.Empty(Shop.Of(Oven, "services[oven].capacity=3").Check("x/s oven 0, y/s oven 0, z/s oven 0, w/s oven 0").Findings);

    [Fact]
    public void A_batch_has_one_set_up_and_keeps_its_unit_busy_once()
    {
        // Two batches of the family red, of 4 and 2 h, and one of blue. Each needs a set-up of 1 h that costs 10.
        var shop = Shop.Of(
            Oven,
            "services[oven].family=blue",
            "services[oven].setups=[{ time: 1, cost: 10 }, { from: red, to: red, time: 1, cost: 10 }]",
            "orders[x].steps[s].family=red",
            "orders[y].steps[s].family=red",
            "orders[z].steps[s].family=red",
            "objectives=[cost, load_balance]"
        );
        var verdict = shop.Check("x/s oven 1, y/s oven 1, z/s oven 6, w/s oven 9");

        // The oven is busy for all 11 h and B for none: the variance of 1 and 0.
        Assert.Equal("", verdict.InWords());
        Assert.Equal((32, 0.5), (verdict.Objectives[Objective.Cost], verdict.Objectives[Objective.LoadBalance]));
    }

    [Fact]
    public void Each_member_holds_its_own_helpers()
    {
        var shop = Shop.Of(
            Oven,
            "orders[y].steps[s].options=[{ service: oven, time: 3, with: [B] }]",
            "orders[z].steps[s].options=[{ service: oven, time: 2, with: [B] }]"
        );

        Assert.Equal("", shop.Check("x/s oven 0, y/s oven 0, z/s oven 4, w/s oven 6").InWords());
        Assert.Equal(
            "with: z/s needs B at 4, which y/s holds from 4 to 7.",
            shop.Check("x/s oven 0, y/s oven 4, z/s oven 4, w/s oven 7").InWords()
        );
    }

    [Fact]
    public void In_a_trace_a_batch_may_last_as_long_as_a_member_that_failed()
    {
        var scenario = Shop.Of(Oven).Scenario;
        var operations = StatedPlans.Read("y/s oven 0 4 #1, x/s oven 4 8 #2, z/s oven 4 8 #2, w/s oven 8 10 #3");
        var trace = new Trace { Operations = operations };

        Assert.Equal("", PlanChecker.Check(scenario, trace with { Rework = StatedPlans.Read("x/s oven 0 4 #1") }).InWords());
        Assert.Equal(
            "duration: y/s is worked on for 4, outside the range of its estimate.",
            PlanChecker.Check(scenario, trace).InWords()
        );
    }
}
