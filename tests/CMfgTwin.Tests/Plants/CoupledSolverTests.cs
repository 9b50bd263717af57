namespace CMfgTwin.Tests;

/// <summary>Coupled shops that can be solved by hand, against every solver but the exact one.</summary>
public class CoupledSolverTests
{
    private static readonly Dictionary<string, (string Yaml, double Makespan)> Cases = new()
    {
        // Anna must attend 3 + 2 h. She starts with o, whose last 4 h need nobody: 3 + 4. With p first it would be 9.
        ["one operator"] = (
            """
            services: [A, B, C, anna]
            orders:
              - { id: p, steps: [{ id: 1, options: [{ service: B, time: 2, with: [anna] }] }] }
              - { id: o, steps: [{ id: 1, options: [{ service: A, time: 3, with: [anna] }] }, { id: 2, on: "C 4" }] }
            """,
            7
        ),

        // The oven waits until 1 for b, and does both by 6. One after the other they would end at 10.
        ["a batch that waits"] = (
            """
            services: [M, { id: oven, batch: 2 }]
            orders:
              - { id: a, steps: [{ id: 1, on: "oven 5" }] }
              - { id: b, steps: [{ id: 1, on: "M 1" }, { id: 2, on: "oven 5" }] }
            """,
            6
        ),

        // B has 9 h of work from 1 at the earliest. In the order b, a, c each part comes just as B is free.
        ["no wait"] = (
            """
            services: [A, B]
            orders:
              - { id: a, steps: [{ id: 1, on: "A 4", max_wait: 0 }, { id: 2, on: "B 3" }] }
              - { id: c, steps: [{ id: 1, on: "A 3", max_wait: 0 }, { id: 2, on: "B 2" }] }
              - { id: b, steps: [{ id: 1, on: "A 1", max_wait: 0 }, { id: 2, on: "B 4" }] }
            """,
            10
        ),

        // B has 8 + 1 h of work, and can start on o's first pieces at 1. p's own last hour follows.
        ["overlap"] = (
            """
            services: [A, B]
            orders:
              - { id: p, steps: [{ id: 1, on: "A 3" }, { id: 2, on: "B 1" }] }
              - { id: o, steps: [{ id: 1, on: "A 4", overlap: 0.25 }, { id: 2, on: "B 8" }] }
            """,
            10
        ),
    };

    public static MatrixTheoryData<string, string> SolversAndCases => new(SolverCatalog.Names.Except(["cp-sat"]), Cases.Keys);

    [Theory]
    [MemberData(nameof(SolversAndCases))]
    public void Each_solver_finds_the_best_makespan(string solver, string name)
    {
        var problem = Problem.From(Shop.Of(Cases[name].Yaml).Scenario);

        var plan = Assert.Single(SolverCatalog.Create(solver).Solve(problem, Budget.Evaluations(600), seed: 1).Plans);

        Assert.True(plan.IsFeasible);
        Assert.Equal(Cases[name].Makespan, plan.ValueOf(Objective.Makespan));
    }

    [Fact]
    public void Enumeration_counts_the_turns_at_a_helper()
    {
        // Three steps on their own machines have one plan. With one operator they have 3! plans, and d swaps with all.
        var front = Shop.Of(
                """
                services: [A, B, C, D, anna]
                orders:
                  - { id: a, steps: [{ id: 1, options: [{ service: A, time: 3, with: [anna] }] }] }
                  - { id: b, steps: [{ id: 1, options: [{ service: B, time: 2, with: [anna] }] }] }
                  - { id: c, steps: [{ id: 1, options: [{ service: C, time: 1, with: [anna] }] }] }
                  - { id: d, steps: [{ id: 1, on: "D 2" }] }
                objectives: [flow_time]
                """
            )
            .Solve();

        // Shortest first: (1 + 3 + 6 + 2) / 4.
        Assert.Equal((true, 6, 3), (front.IsExact, front.Evaluations, front.Plans[0].ValueOf(Objective.FlowTime)));
    }

    [Fact]
    public void Budget_below_the_number_of_turns_proves_nothing()
    {
        var orders = Enumerable
            .Range(1, 5)
            .Select(n => $"{{ id: o{n}, steps: [{{ id: 1, options: [{{ service: M{n}, time: {n}, with: [anna] }}] }}] }}");
        var listed = string.Join(", ", orders);
        var shop = Shop.Of($"services: [M1, M2, M3, M4, M5, anna]\norders: [{listed}]\nobjectives: [flow_time]");

        Assert.False(shop.Solve(119).IsExact);
        Assert.True(shop.Solve(120).IsExact);
    }

    [Fact]
    public void Oven_gets_full_batches_of_like_lengths()
    {
        // With room for three, the longest goes with the next two, and so on: 18 + 15 + 12 + 9 + 6 + 3.
        var orders = Enumerable.Range(0, 18).Select(n => $"{{ id: o{n}, steps: [{{ id: 1, on: \"oven {1 + n * 7 % 18}\" }}] }}");
        var shop = Shop.Of($"services: [{{ id: oven, batch: 3 }}]\norders: [{string.Join(", ", orders)}]");

        Assert.Equal(63, shop.Solve(30_000).Plans[0].ValueOf(Objective.Makespan));
    }

    [Fact]
    public void Flow_shop_without_waits_gets_the_shortest_tour_through_its_orders()
    {
        const int Orders = 9;
        var random = new Random(1);
        int[][] times = [.. Enumerable.Range(0, Orders).Select(_ => random.GetItems([1, 2, 4, 7, 11, 16], 4))];
        string StepOf(int time, int machine) =>
            $"{{ id: s{machine}, on: \"M{machine} {time}\"{(machine < 3 ? ", max_wait: 0" : "")} }}";
        var orders = times.Select((own, n) => $"{{ id: o{n}, steps: [{string.Join(", ", own.Select(StepOf))}] }}");
        var shop = Shop.Of($"services: [M0, M1, M2, M3]\norders: [{string.Join(", ", orders)}]");

        // An order starts so long after the one before it that it finds each machine just free. All orders of orders are tried.
        int Distance(int first, int next) =>
            Enumerable.Range(0, 4).Max(machine => times[first][..(machine + 1)].Sum() - times[next][..machine].Sum());
        var known = new Dictionary<(int, int), int>();
        int Rest(int last, int left)
        {
            if (left == 0)
                return times[last].Sum();
            if (known.TryGetValue((last, left), out var rest))
                return rest;
            var candidates = Enumerable.Range(0, Orders).Where(next => (left >> next & 1) == 1);
            return known[(last, left)] = candidates.Min(next => Distance(last, next) + Rest(next, left ^ 1 << next));
        }

        var shortest = Enumerable.Range(0, Orders).Min(first => Rest(first, (1 << Orders) - 1 ^ 1 << first));
        Assert.Equal(shortest, shop.Solve(30_000).Plans[0].ValueOf(Objective.Makespan));
    }
}
