namespace CMfgTwin.Tests;

/// <summary>Cases that can be solved by hand, against every solver.</summary>
public class EverySolverTests
{
    public static TheoryData<string> Solvers => [.. SolverCatalog.Names];

    /// <summary>Those that take any objectives. The exact solver has random scenarios of its own.</summary>
    public static TheoryData<string> Heuristics => [.. SolverCatalog.Names.Except(["cp-sat"])];

    public static MatrixTheoryData<string, int> SolversAndSeeds =>
        new(SolverCatalog.Names.Except(["cp-sat"]), Enumerable.Range(1, 25));

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_two_machine_flow_shop_gets_the_makespan_of_Johnsons_rule(string solver)
    {
        // b, c, a: A is done at 10, and a's last hour follows.
        var front = Solve(
            solver,
            """
            services: [A, B]
            orders:
              - { id: a, steps: [{ id: 1, on: "A 5" }, { id: 2, on: "B 1" }] }
              - { id: b, steps: [{ id: 1, on: "A 1" }, { id: 2, on: "B 4" }] }
              - { id: c, steps: [{ id: 1, on: "A 4" }, { id: 2, on: "B 5" }] }
            """
        );

        Assert.Equal(11, Assert.Single(front.Plans).Nominal(Objective.Makespan));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Each_mix_of_quick_and_cheap_is_on_the_front(string solver)
    {
        var front = Solve(
            solver,
            """
            services: [Q, C]
            orders: [{ id: o, steps: [{ id: 1, on: "Q 1 $10 | C 3 $4" }, { id: 2, on: "Q 1 $10 | C 5 $1" }] }]
            objectives: [makespan, cost]
            """
        );

        Assert.Equal([(2, 20), (4, 14), (6, 11), (8, 5)], front.Points(Objective.Makespan, Objective.Cost));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_slow_service_nearby_beats_a_quick_one_far_away(string solver)
    {
        // 2 + 4 at home, against 2 + 5 on the road + 1.
        var front = Solve(
            solver,
            """
            services: [{ id: A, provider: home }, { id: B, provider: home }, { id: F, provider: far }]
            logistics: { default: { time: 5 } }
            orders: [{ id: o, steps: [{ id: 1, on: "A 2" }, { id: 2, on: "F 1 | B 4" }] }]
            """
        );

        Assert.Equal(6, front.Plans[0].Nominal(Objective.Makespan));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Parallel_steps_of_one_order_take_a_service_in_the_better_sequence(string solver)
    {
        // The short part first lets its 6 h of curing overlap the long one: 1 + 6 + 1, against 4 + 1 + 6 + 1.
        var front = Solve(
            solver,
            """
            services: [A, B]
            orders:
              - id: o
                steps:
                  - { id: long, on: "A 4" }
                  - { id: short, after: [], on: "A 1" }
                  - { id: cure, on: "B 6" }
                  - { id: join, after: [long, cure], on: "A 1" }
            """
        );

        Assert.Equal(8, front.Plans[0].Nominal(Objective.Makespan));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_deadline_outweighs_the_objective(string solver)
    {
        var front = Solve(
            solver,
            """
            services: [Q, C]
            orders: [{ id: o, deadline: 2, steps: [{ id: 1, on: "C 3 $1 | Q 2 $9" }] }]
            objectives: [cost]
            """
        );

        Assert.Equal((true, 9), (front.Plans[0].IsFeasible, front.Plans[0].Nominal(Objective.Cost)));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void An_optional_order_is_declined_where_that_costs_less_than_making_it(string solver)
    {
        // dear costs 30 to make and 20 to decline; fair 10 and 50; must 5.
        var plan = Solve(
            solver,
            """
            services: [A]
            orders:
              - { id: dear, optional: true, decline_cost: 20, steps: [{ id: 1, on: "A 2 $30" }] }
              - { id: fair, optional: true, decline_cost: 50, steps: [{ id: 1, on: "A 2 $10" }] }
              - { id: must, steps: [{ id: 1, on: "A 2 $5" }] }
            objectives: [cost]
            """
        ).Plans[0];

        Assert.Equal(["dear"], plan.Declined);
        Assert.Equal((35, 2), (plan.Nominal(Objective.Cost), plan.Operations.Count));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Without_a_feasible_plan_the_closest_is_given(string solver)
    {
        var front = Solve(
            solver,
            """
            services: [A, B]
            orders: [{ id: o, deadline: 1, steps: [{ id: 1, on: "A 5 | B 3" }] }]
            objectives: [makespan, cost]
            """
        );

        Assert.Equal(2, Assert.Single(Assert.Single(front.Plans).Breaches).By);
    }

    [Theory]
    [MemberData(nameof(Heuristics))]
    public void Identical_services_and_constant_objectives_give_one_finite_point(string solver)
    {
        var services = Enumerable.Range(1, 20).Select(number => $"M{number}").ToList();
        var shop = Shop.Of(
            $$"""
            services: [{{string.Join(", ", services)}}]
            products: [{ id: p, steps: [{ id: 1, on: "{{string.Join(" | ", services.Select(service => service + " 2"))}}" }] }]
            orders: [{ id: a, product: p }, { id: b, product: p }, { id: c, product: p }]
            objectives: [makespan, cost, quality, tardiness]
            preference: { entropy: true }
            """
        );

        var (plan, utility) = Assert.Single(shop.Scenario.Preference.Rank(Solve(solver, shop)));

        Assert.Equal([2, 0, 1, 0, 1], [.. plan.Objectives.Values.Select(value => value.Nominal), utility]);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_replan_puts_the_urgent_order_first_and_moves_work_off_a_service_that_is_gone(string solver)
    {
        // At 1, B is gone and u arrives. A ends a at 2, then takes u until 3, and b's second step until 6.
        var shop = Shop.Of(
                """
                services: [A, B, C]
                orders:
                  - { id: a, steps: [{ id: 1, on: "A 2" }] }
                  - { id: b, steps: [{ id: 1, on: "C 2" }, { id: 2, on: "B 1 | A 3" }] }
                disruptions:
                  urgent_orders: [{ id: u, at: 1, steps: [{ id: 1, on: "A 1" }] }]
                  outages: [{ service: B, at: 1 }]
                """
            )
            .Planned("a/1 A", "b/1 C", "b/2 B");

        var run = Replication.Run(shop.Plan(), Policy.Reschedule(SolverCatalog.Create(solver), 300), seed: 1);

        Assert.Equal([("A", 2, 3), ("A", 3, 6)], [run.Ran("u/1"), run.Ran("b/2")]);
    }

    [Theory]
    [MemberData(nameof(SolversAndSeeds))]
    public void On_random_scenarios_plans_and_traces_pass_the_checker_and_the_same_seed_repeats(string name, int seed)
    {
        var scenario = new RandomScenario(seed).Create();
        var solver = SolverCatalog.Create(name);
        Front Search(int threads) =>
            solver.Solve(Problem.From(scenario), Budget.Evaluations(700) with { Threads = threads }, seed);

        var front = Search(1);

        Assert.InRange(front.Evaluations, 1, 700);
        Assert.All(front.Plans, plan =>
            Assert.Equal(
                plan.Breaches.Select(_ => "limit"),
                PlanChecker.Check(scenario, plan.Operations).Findings.Select(finding => finding.Rule)
            )
        );
        Assert.Distinct(front.Plans.Select(plan => string.Join(' ', plan.Objectives.Values.Select(value => value.Nominal))));
        Assert.Equal(front.Plans.SelectMany(plan => plan.Operations), Search(3).Plans.SelectMany(plan => plan.Operations));
        Assert.Empty(
            PlanChecker.Check(scenario, Replication.Run(front.Plans[0], Policy.Reschedule(solver), seed).Trace).Findings
        );
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void One_evaluation_or_a_cancelled_search_still_gives_a_plan(string name)
    {
        var scenario = Shop.Shipped("three-orders").Scenario;
        var solver = SolverCatalog.Create(name);
        Front[] fronts =
        [
            solver.Solve(Problem.From(scenario), Budget.Evaluations(1), 1),
            solver.Solve(Problem.From(scenario), Budget.Default, 1, new CancellationToken(canceled: true)),
        ];

        Assert.All(fronts, front => Assert.True(PlanChecker.Check(scenario, front.Plans[0].Operations).IsValid));
    }

    private static Front Solve(string solver, string yaml) => Solve(solver, Shop.Of(yaml));

    private static Front Solve(string solver, Shop shop)
    {
        var front = SolverCatalog.Create(solver).Solve(Problem.From(shop.Scenario), Budget.Evaluations(3000), seed: 1);
        Assert.All(front.Plans, plan => Assert.Equal(plan.IsFeasible, PlanChecker.Check(shop.Scenario, plan.Operations).IsValid));
        return front;
    }
}
