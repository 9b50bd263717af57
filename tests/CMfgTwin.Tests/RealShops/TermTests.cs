namespace CMfgTwin.Tests;

/// <summary>Weights, rates, lot exponents, late orders, uncertain fixed times and yields, solved by hand.</summary>
public class TermTests
{
    /// <summary>Unweighted, the short order would go first.</summary>
    private const string HeavyAndShort = """
        services: [A]
        orders:
          - { id: short, due: 1, late_cost: 1, steps: [{ id: s, on: "A 2" }] }
          - { id: heavy, due: 1, late_cost: 1, weight: 4, steps: [{ id: s, on: "A 3" }] }
        """;

    /// <summary>With the long order first all three are late, by 1, 2 and 2. With it last only it is, by 5.</summary>
    private const string LongAndTwoShort = """
        services: [A]
        orders:
          - { id: long, due: 4, weight: 9, steps: [{ id: s, on: "A 5" }] }
          - { id: a, due: 5, steps: [{ id: s, on: "A 2" }] }
          - { id: b, due: 7, steps: [{ id: s, on: "A 2" }] }
        """;

    /// <summary>For 8 good pieces, b starts 8 / 0.8 = 10 and a 10 / 0.5 = 20. That is 38 hours, at 1 an hour.</summary>
    private const string Lossy = """
        services: [A]
        objectives: [makespan, cost]
        orders:
          - id: o
            quantity: 8
            steps: [{ id: a, yield: 0.5, on: "A 1 $1" }, { id: b, yield: 0.8, on: "A 1 $1" }, { id: c, on: "A 1 $1" }]
        """;

    public static TheoryData<string> Solvers => [.. SolverCatalog.Names];

    public static TheoryData<string> Policies => [.. Policy.Names];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_heavy_order_goes_first_but_its_late_cost_counts_once(string solver)
    {
        // Heavy ends at 3 and short at 5. For the cost, short ends at 2 and heavy at 5.
        Assert.Equal(4 * 2 + 4, Best(solver, HeavyAndShort, Objective.Tardiness));
        Assert.Equal((4 * 3 + 5) / 2.0, Best(solver, HeavyAndShort, Objective.FlowTime));
        Assert.Equal(1 + 4, Best(solver, HeavyAndShort, Objective.Cost));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Each_lot_takes_the_option_that_its_size_favours(string solver)
    {
        // 100 pieces take 25 h at the rate, and 2 × √100 = 20 h on B. Four take 1 h and 4 h.
        const string Yaml = """
            services:
              - { id: A, offers: { cut: { rate: 4 } } }
              - { id: B, offers: { cut: { time: 2, lot_exponent: 0.5, cost: 1 } } }
            products: [{ id: p, steps: [{ id: s, needs: cut }] }]
            orders: [{ id: large, product: p, quantity: 100 }, { id: small, product: p, quantity: 4 }]
            """;

        Assert.Equal((20 + 1) / 2.0, Best(solver, Yaml, Objective.FlowTime));
        Assert.Equal(100, Shop.Of(Yaml).Planned("large/s B", "small/s A").Keep().Kpis[Kpi.Cost]);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void One_order_is_given_up_so_that_two_are_on_time(string solver)
    {
        Assert.Equal(1, Best(solver, LongAndTwoShort, Objective.LateOrders));
        Assert.Equal(9 * 1 + 2 + 2, Best(solver, LongAndTwoShort, Objective.Tardiness));
        Assert.Equal(9 * 5, Best(solver, LongAndTwoShort, Objective.Tardiness, "limits={ late_orders: 1 }"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void On_one_machine_as_few_orders_are_late_as_by_the_rule_of_Moore_and_Hodgson(int seed)
    {
        var random = new Random(seed);
        var jobs = Enumerable.Range(0, 25).Select(_ => (Time: random.Next(1, 20), Due: random.Next(20, 150))).ToList();
        var orders = jobs.Select((job, id) => $$"""{ id: {{id}}, due: {{job.Due}}, steps: [{ id: s, on: "A {{job.Time}}" }] }""");
        var shop = Shop.Of($"services: [A]\nobjectives: [late_orders]\norders: [{string.Join(", ", orders)}]");

        // By due dates; whenever one would be late, the longest so far is given up. That is optimal.
        var kept = new List<int>();
        foreach (var (time, due) in jobs.OrderBy(job => job.Due))
        {
            kept.Add(time);
            if (kept.Sum() > due)
                kept.Remove(kept.Max());
        }

        Assert.Equal(jobs.Count - kept.Count, shop.Solve(30_000).Plans[0].Nominal(Objective.LateOrders));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_plan_counts_on_the_mode_or_the_mean_of_a_fixed_time(string solver)
    {
        // On A the mode is 2 and the mean 5.
        const string Yaml = """
            services: [A, B]
            orders:
              - id: o
                steps: [{ id: s, options: [{ service: A, time: 1, fixed_time: [1, 2, 12] }, { service: B, time: 7 }] }]
            """;

        Assert.Equal(1 + 2, Best(solver, Yaml, Objective.Makespan));
        Assert.Equal(1 + 5, Best(solver, Yaml, Objective.Makespan, "plan_on=mean"));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_yield_raises_the_pieces_of_its_step_and_of_those_before(string solver) =>
        Assert.Equal((38, 38), (Best(solver, Lossy, Objective.Makespan), Best(solver, Lossy, Objective.Cost)));

    [Theory]
    [MemberData(nameof(Policies))]
    public void Every_policy_meets_all_terms_of_an_urgent_order(string policy)
    {
        // It comes at 40 and starts 2 / 0.5 = 4 pieces: 1 + √4 / 0.5 = 5 h. So it is 3 h late, which counts three times.
        const string Urgent = """

            disruptions:
              urgent_orders:
                - id: u
                  at: 40
                  due_in: 2
                  weight: 3
                  quantity: 2
                  steps: [{ id: s, yield: 0.5, options: [{ service: A, rate: 0.5, lot_exponent: 0.5, fixed_time: 1, cost: 1 }] }]
            """;
        var kpis = Shop.Of(Lossy + Urgent, "objectives=[late_orders]").Under(policy).Kpis;

        Assert.Equal((45, 38 + 4), (kpis[Kpi.Makespan], kpis[Kpi.Cost]));
        Assert.Equal((9, 1, (38 + 3 * 5) / 2.0), (kpis[Kpi.Tardiness], kpis[Kpi.LateOrders], kpis[Kpi.FlowTime]));
    }

    [Fact]
    public void Of_two_urgent_orders_a_replan_serves_the_heavier_first()
    {
        var future = Shop.Of(
                """
                services: [A]
                orders: [{ id: o, steps: [{ id: s, on: "A 1" }] }]
                disruptions:
                  urgent_orders:
                    - { id: short, at: 1, steps: [{ id: s, on: "A 2" }] }
                    - { id: heavy, at: 1, weight: 4, steps: [{ id: s, on: "A 3" }] }
                """
            )
            .Reschedule();

        Assert.Equal((("A", 1, 4), 4 * 3 + 5), (future.Ran("heavy/s"), future.Kpis[Kpi.Tardiness]));
    }

    [Fact]
    public void An_order_that_arrives_live_brings_its_terms()
    {
        // From 1 on, it takes 2 / 0.5 / 2 = 2 h against o's 1 h, and goes first only for its weight.
        const string Yaml = """{ services: [A], orders: [{ id: o, release: 1, steps: [{ id: s, on: "A 1" }] }] }""";
        var shop = new FollowedShop(Shop.Of(Yaml, "objectives=[flow_time]"));

        shop.Hear(
            "'type':'order_arrived','at':1,'order':{'id':'n','urgent':false,'weight':3,'quantity':2,"
                + "'steps':[{'id':'s','yield':0.5,'options':[{'service':'A','rate':2}]}]}"
        );

        Assert.Equal(["n/s A 1", "o/s A 3"], shop.Plan());
    }

    [Fact]
    public void An_order_that_never_finishes_is_a_late_one()
    {
        var shop = Shop.Of(LongAndTwoShort, "objectives=[late_orders]", "disruptions={ outages: [{ service: A, at: 3 }] }");

        Assert.Equal(2, shop.Planned("a/s A", "b/s A", "long/s A").Keep().Kpis[Kpi.LateOrders]);
    }

    [Fact]
    public void Pieces_at_a_rate_that_divides_no_hour_meet_their_date_exactly()
    {
        var shop = Shop.Of(
            """
            services: [A]
            objectives: [late_orders]
            orders: [{ id: o, due: 1, steps: [{ id: s, repeat: 7, options: [{ service: A, rate: 7 }] }] }]
            """
        );

        Assert.Equal((0, 0), (shop.Plan().Nominal(Objective.LateOrders), shop.Keep().Kpis[Kpi.LateOrders]));
    }

    [Fact]
    public void A_step_makes_enough_for_each_pass_and_for_the_route_that_loses_most()
    {
        // Backwards: the loop's passes start 2 and 4. The likely route starts 4, the other would start 8, and so does first.
        var plan = Shop.Of(
                """
                services: [A]
                orders:
                  - id: o
                    steps:
                      - { id: first, on: "A 1" }
                      - id: choice
                        one_of:
                          - { chance: 0.9, steps: [{ id: likely, on: "A 1" }] }
                          - { chance: 0.1, steps: [{ id: other, yield: 0.5, on: "A 1" }] }
                      - { id: loop, repeat: 2, yield: 0.5, on: "A 1" }
                """
            )
            .Plan();

        Assert.Equal([8, 4, 4, 2], plan.Operations.Select(operation => operation.End - operation.Start));
    }

    [Fact]
    public void The_checker_refuses_the_times_of_the_ordered_quantity() =>
        Assert.Equal(["duration", "duration"], Shop.Of(Lossy).Broken("o/a A 0 8", "o/b A 30 38", "o/c A 40 48"));

    [Theory]
    [InlineData("weight: -1,", "", "time: 1", "orders[o].weight: -1 is no weight")]
    [InlineData("", "", "rate: 0", "options[0].rate: a rate of 0 can be 0")]
    [InlineData("", "", "rate: [0, 4]", "options[0].rate: a rate of uniform(0, 4) can be 0")]
    [InlineData("", "", "rate: { normal: { mean: 9, sd: 1 } }", "can be 0")]
    [InlineData("", "", "rate: { exponential: { mean: 9 } }", "can be 0")]
    [InlineData("", "", "rate: 2, time: 1", "options[0].rate: there are both a time and a rate")]
    [InlineData("", "", "time: 1, lot_exponent: 80", "lot_exponent: 80 is not between 0 and 4")]
    [InlineData("quantity: 1e6,", "", "time: 1, lot_exponent: 2", "orders[o].quantity: 1000000 pieces would take")]
    [InlineData("", "", "time: 1, fixed_time: [3, 2]", "fixed_time: [3, 2] has its low end above its high end")]
    [InlineData("", "yield: 0,", "time: 1", "steps[s].yield: no piece would come out good")]
    [InlineData("", "yield: 95,", "time: 1", "For 95% write 0.95")]
    [InlineData("", "yield: 0.1, repeat: 400,", "time: 1", "too many to plan")]
    public void Bad_terms_are_refused_with_their_place(string ofOrder, string ofStep, string ofOption, string message) =>
        Assert.Contains(
            message,
            Shop.Errors(
                $$"""
                services: [A]
                plan_on: mean
                orders: [{ id: o, {{ofOrder}} steps: [{ id: s, {{ofStep}} options: [{ service: A, {{ofOption}} }] }] }]
                """
            )
        );

    [Fact]
    public async Task Times_under_a_yield_that_add_up_to_a_due_date_meet_it()
    {
        // Seven orders each start 1 / 0.7 pieces of an hour: ten hours in all.
        var orders = Enumerable.Range(1, 7).Select(number => $"{{ id: o{number}, product: p, due: 10 }}");
        var shop = Shop.Of(
            $$"""
            services: [m]
            products: [{ id: p, steps: [{ id: s, yield: 0.7, on: "m 1" }] }]
            orders: [{{string.Join(", ", orders)}}]
            """
        );

        Assert.Equal((1, 1), (shop.Keep().Kpis[Kpi.OnTime], (await shop.Study(3000)).Kpis[Kpi.OnTime].Mean));
    }

    /// <summary>The solver's best value, which the checker must find too.</summary>
    private static double Best(string solver, string yaml, Objective objective, params string[] settings)
    {
        var scenario = Shop.Of(yaml, [$"objectives=[{objective.Name()}]", .. settings]).Scenario;
        var plan = SolverCatalog.Create(solver).Solve(Problem.From(scenario), Budget.Evaluations(1500), seed: 1).Plans[0];
        var verdict = PlanChecker.Check(scenario, plan.Operations);
        Assert.Empty(verdict.Findings);
        Assert.Equal(plan.Nominal(objective), verdict.Objectives[objective]);
        return plan.Nominal(objective);
    }
}
