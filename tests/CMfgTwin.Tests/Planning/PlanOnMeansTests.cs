using System.Text;
using CMfgTwin.Live;

namespace CMfgTwin.Tests;

public class PlanOnMeansTests
{
    // On A the step most likely takes 2 h, but (1 + 2 + 12) / 3 = 5 h on average. On B it takes 4 h.
    private const string Choice = """
        services: [A, B]
        orders: [{ id: o, steps: [{ id: s, on: "A [1, 2, 12] | B 4" }] }]
        """;

    // The modes are all 1. The means are: set-up 2 h for 3, step 4 h for 5, trip 6 h for 7.
    private const string Chain = """
        services: [{ id: A, family: red, setups: [{ time: [1, 1, 4], cost: [1, 1, 7] }], offers: { work: { time: [1, 1, 10], cost: [1, 1, 13] } } }]
        logistics: { destination: depot, default: { time: [1, 1, 16], cost: [1, 1, 19] } }
        products: [{ id: p, steps: [{ id: s, family: blue, needs: work }] }]
        orders: [{ id: o, product: p }]
        objectives: [makespan, cost]
        """;

    [Theory]
    [InlineData("mode", "A", 2)]
    [InlineData("mean", "B", 4)]
    public void A_long_tail_counts_only_in_a_plan_on_means(string planOn, string service, double end)
    {
        var operation = Assert.Single(Shop.Of(Choice, $"plan_on={planOn}").Plan().Operations);

        Assert.Equal((service, end), (operation.Service, operation.End));
    }

    [Theory]
    [InlineData("mode", PlanOn.Mean, 2 + 4 + 6, 3 + 5 + 7)]
    [InlineData("mean", PlanOn.Mode, 3, 3)]
    public void A_program_can_change_what_plans_and_the_checker_rest_on(string read, PlanOn set, double makespan, double cost)
    {
        var scenario = Shop.Of(Chain, $"plan_on={read}").Scenario with { PlanOn = set };

        var plan = new Shop(scenario).Plan();
        var verdict = PlanChecker.Check(scenario, plan.Operations);

        Assert.Equal((makespan, cost), (plan.Nominal(Objective.Makespan), plan.Nominal(Objective.Cost)));
        Assert.Equal((makespan, cost), (verdict.Objectives[Objective.Makespan], verdict.Objectives[Objective.Cost]));
    }

    [Theory]
    [InlineData("mode", true)]
    [InlineData("mean", false)]
    public void A_deadline_must_hold_at_the_values_that_are_planned_on(string planOn, bool holds)
    {
        // Done at 3 by the modes, and at 12 by the means.
        Assert.Equal(holds, Shop.Of(Chain, "orders[o].deadline=11", $"plan_on={planOn}").Plan().IsFeasible);
    }

    [Fact]
    public void The_checker_refuses_a_plan_on_modes()
    {
        var shop = Shop.Of(Choice, "plan_on=mean");

        Assert.Equal(["duration"], shop.Broken("o/s A 0 2"));
        Assert.Empty(shop.Broken("o/s A 0 5"));
    }

    [Theory]
    [InlineData("mode", "A")]
    [InlineData("mean", "B")]
    public void A_replan_rests_on_the_same_values(string planOn, string service)
    {
        const string Urgent = """
            services: [A, B]
            disruptions: { urgent_orders: [{ id: o, at: 1, steps: [{ id: s, on: "A [1, 2, 12] | B 4" }] }] }
            """;

        Assert.Equal(service, Shop.Of(Urgent, $"plan_on={planOn}").Reschedule().Ran("o/s").Service);
    }

    [Fact]
    public void An_order_that_arrives_live_is_planned_on_its_means()
    {
        const string Arrival = """
            { "id": "e", "type": "order_arrived", "order": { "id": "n", "steps": [{ "id": "s", "options": [{ "service": "A", "time": [1, 2, 12] }] }] } }
            """;
        var reader = new EventReader(new ShopModel(Shop.Of(Choice, "plan_on=mean").Scenario));

        var arrived = reader.Read(Encoding.UTF8.GetBytes(Arrival), now: 0, needsIds: true)[0].Arriving;

        Assert.Equal(5, arrived.Terms.Steps[0].Options[0].Offer.Time.Nominal);
    }

    [Theory]
    [InlineData("{ normal: { mean: 0, sd: 1 } }", 0.398942)] // Draws below zero count as zero, which leaves 1 / √(2π).
    [InlineData("{ normal: { mean: 5, sd: 1 } }", 5)]
    [InlineData("{ pert: { low: 1, mode: 2, high: 9 } }", 3)] // (1 + 4 × 2 + 9) / 6
    [InlineData("[2, 6]", 4)]
    public void Other_estimates_are_planned_at_the_mean_of_their_draws(string time, double mean)
    {
        var shop = new Shop(Shop.WithOneStep(time).Scenario with { PlanOn = PlanOn.Mean });

        Assert.Equal(mean, shop.Plan().Nominal(Objective.Makespan), precision: 6);
    }

    [Fact]
    public void The_futures_stay_the_same()
    {
        string[] more =
        [
            "orders[1]={ id: q, steps: [{ id: s, options: [{ service: A, time: { normal: { mean: 1, sd: 2 } } }] }] }",
            "disruptions.outages=[{ service: A, every: [1, 1, 9], duration: [1, 1, 5] }]",
        ];
        var onModes = Shop.Of(Chain, more).Planned("o/s A", "q/s A");
        var onMeans = Shop.Of(Chain, [.. more, "plan_on=mean"]).Planned("o/s A", "q/s A");

        Assert.All(Enumerable.Range(0, 20), future =>
        {
            var (expected, actual) = (onModes.Keep(future), onMeans.Keep(future));
            Assert.Equal(expected.Trace.Operations, actual.Trace.Operations);
            Assert.Equal(expected.Kpis[Kpi.Cost], actual.Kpis[Kpi.Cost]);
        });
    }

    [Fact]
    public async Task A_results_folder_holds_the_estimates_as_they_were_stated()
    {
        using var workspace = new Workspace();
        var file = workspace.Write("shop.yaml", Choice + "\nplan_on: mean");

        var run = await workspace.Run("plan", file, "--spread", "0.5", "--json", "--out", workspace.PathOf("results"));
        var stored = ScenarioFile.Read(workspace.PathOf("results"));

        Assert.Equal(4, (double)run.Json["plans"][0]["operations"][0]["end"]);
        Assert.Equal(PlanOn.Mean, stored.PlanOn);
        Assert.Equal(
            ["triangular(1, 2, 12)", "triangular(2, 4, 6)"],
            stored.Orders[0].Steps[0].Options.Select(option => option.Offer.Time.ToString())
        );
    }
}
