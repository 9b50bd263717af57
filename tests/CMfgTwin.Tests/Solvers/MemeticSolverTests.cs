namespace CMfgTwin.Tests;

public class MemeticSolverTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_elevator_has_its_exact_front(long seed) =>
        Assert.Equal(
            [(40, 382), (41, 378), (42, 375), (43, 373)],
            Shop.Shipped("elevator").Solve(seed: seed, threads: 2).Points(Objective.Makespan, Objective.Cost)
        );

    [Fact]
    public void The_curtain_wall_has_14_plans_and_the_known_winner()
    {
        var shop = Shop.Shipped("curtain-wall");
        var front = shop.Solve();
        var (plan, utility) = shop.Scenario.Preference.Rank(front)[0];

        Assert.Equal((14, true), (front.Plans.Count, front.IsExact));
        Assert.Equal(["MS12", "MS23", "MS32", "MS45", "MS56"], plan.Operations.Select(operation => operation.Service).Order());
        Assert.Equal([66, 4130, 0.906, 0.93], plan.Objectives.Values.Select(value => value.Nominal));
        Assert.Equal(0.4363, utility, 4);
        Assert.Equal(31, Shop.Shipped("curtain-wall", "limits.makespan=91").Solve().Plans.Count);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(23, "logistics.origin=depot")]
    [InlineData(23, "logistics.destination=depot")]
    [InlineData(26, "logistics.origin=depot", "logistics.destination=depot")]
    public void Three_orders_reach_their_optimum(double makespan, params string[] settings) =>
        Assert.Equal(makespan, Assert.Single(Shop.Shipped("three-orders", settings).Solve().Plans).Nominal(Objective.Makespan));

    [Theory]
    [InlineData("Mk01", 40)]
    [InlineData("Mk04", 60)]
    [InlineData("Mk08", 523)]
    public void Public_instances_reach_their_proved_optimum(string name, double makespan) =>
        Assert.Equal(
            makespan,
            new Shop(ScenarioFile.Read(Repository.Benchmark($"fjsp/brandimarte/{name}.fjs")))
                .Solve(threads: 2)
                .Plans[0]
                .Nominal(Objective.Makespan)
        );

    [Theory]
    [InlineData(Objective.FlowTime, 22)] // shortest first: the mean of 1, 3, 6, … 55
    [InlineData(Objective.Tardiness, 0)] // each is due when it would end if the longest went first
    public void Ten_orders_on_one_service_are_sequenced_by_the_known_rule(Objective objective, double best)
    {
        var orders = new[] { 4, 9, 1, 7, 10, 2, 6, 3, 8, 5 }.Select(time => new Order($"o{time}")
        {
            Due = 55 - time * (time - 1) / 2,
            Steps = [new Step("s") { Options = [new Option("A", new Offer(time))] }],
        });
        var shop = new Shop(
            new Scenario
            {
                Services = [new Service("A")],
                Orders = [.. orders],
                Objectives = [objective],
            }
        );

        Assert.Equal(best, shop.Solve(20_000).Plans[0].Nominal(objective));
    }

    [Fact]
    public void A_limit_that_no_plan_can_meet_is_named_and_proved()
    {
        var front = Shop.Shipped("elevator", "limits.cost=370").Solve(50_000);

        Assert.True(front.IsProvedInfeasible);
        Assert.Equal(
            new Breach("limits.cost", Objective.Cost, 370, 373) { BestPossible = 373 },
            Assert.Single(front.Plans[0].Breaches)
        );
    }

    [Fact]
    public void Limits_that_only_clash_together_are_not_called_proved_after_a_search()
    {
        // Each can be met alone, but the front has no point within both.
        var front = Shop.Shipped("elevator", "limits={ makespan: 40, cost: 375 }").Solve(50_000);

        Assert.Equal((false, false), (front.Plans[0].IsFeasible, front.IsProvedInfeasible));
    }

    [Fact]
    public void Limits_can_be_asked_to_hold_at_the_high_values()
    {
        const string yaml = """
            services: [A, B]
            orders: [{ id: o, deadline: 6, steps: [{ id: s, on: "A [1, 2, 9] | B [4, 5, 6]" }] }]
            """;

        Assert.Equal("A", Shop.Of(yaml).Plan().Operations[0].Service);
        Assert.Equal("B", Shop.Of(yaml, "limits_at=high").Plan().Operations[0].Service);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1001)]
    public void The_budget_is_kept(long evaluations) =>
        Assert.Equal(evaluations, Shop.Shipped("gearboxes").Solve(evaluations).Evaluations);

    [Fact]
    public void A_due_date_beyond_all_calendars_does_no_harm()
    {
        // Only the first order can be late. It starts at 6, takes 1 + 2 h, and is due at 2.
        var orders = Enumerable.Range(0, 8).Select(n => $"{{ id: o{n}, product: p, due: {(n == 0 ? 2 : 900_000_000)} }}");
        var shop = Shop.Of(
            $$"""
            calendars: [{ id: day, shifts: [{ from: "06:00", to: "22:00" }] }]
            services: [{ id: A, calendar: day }, { id: B, calendar: day }]
            products: [{ id: p, steps: [{ id: 1, on: "A 1" }, { id: 2, on: "B 2" }] }]
            orders: [{{string.Join(", ", orders)}}]
            objectives: [tardiness, cost]
            """
        );
        var rig = new SearchRig(Problem.From(shop.Scenario), seed: 1, effort: 100);
        new TabuSearch(rig.Bench, rig.Pressure, rig.Pricing).Improve(rig.Start, until: 1);

        rig.AssertGraphIsRight();
        Assert.Equal(6 + 1 + 2 - 2, shop.Solve(5000).Plans[0].Nominal(Objective.Tardiness));
    }

    [Fact]
    public void A_replan_moves_the_steps_behind_a_long_frozen_horizon()
    {
        // 400 steps of an hour are frozen on A. Behind them, six more had better go to B once that has joined.
        var frozen = Enumerable.Range(0, 400).Select(step => $"{{ id: {step}, on: \"A 1\" }}");
        var loose = Enumerable.Range(0, 6).Select(n => $"{{ id: o{n}, release: 390, steps: [{{ id: s, on: \"A 1 | B 1\" }}] }}");
        var shop = Shop.Of(
            $$"""
            services: [A, B]
            orders: [{ id: long, steps: [{{string.Join(", ", frozen)}}] }, {{string.Join(", ", loose)}}]
            objectives: [flow_time]
            disruptions: { joins: [{ service: B, at: 0.5 }] }
            study: { frozen_horizon: 399, replan_evaluations: 1000 }
            """
        );
        var turns = Enumerable.Range(0, 406).Select(step => step < 400 ? $"long/{step} A" : $"o{step - 400}/s A");

        Assert.Equal(400, shop.Planned([.. turns]).Reschedule().Makespan());
    }

    [Fact]
    public void A_cancelled_search_still_returns_a_plan()
    {
        var scenario = Shop.Shipped("elevator").Scenario;
        var front = new MemeticSolver().Solve(Problem.From(scenario), Budget.Default, 1, new CancellationToken(canceled: true));

        Assert.True(PlanChecker.Check(scenario, front.Plans[0].Operations).IsValid);
    }

    [Fact]
    public void Ten_times_the_evaluations_allocate_next_to_nothing_more()
    {
        var shop = new Shop(ScenarioFile.Read(Repository.PathOf("scenarios/gearboxes.yaml"), "objectives=[cost]", "preference="));
        long Allocated(long evaluations)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            shop.Solve(evaluations);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The smallest object takes 24 bytes.
        Assert.InRange(Allocated(200_000) - Allocated(20_000), long.MinValue, 180_000);
    }
}
