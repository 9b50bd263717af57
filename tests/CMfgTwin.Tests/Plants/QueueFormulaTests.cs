namespace CMfgTwin.Tests;

/// <summary>Each tolerance is about four standard errors of its run.</summary>
public class QueueFormulaTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Machines_that_share_operators_follow_the_machine_repairman_formula(int operators)
    {
        // Each of 4 machines runs alone for a mean of 2 h, and then needs an operator for a mean of 1 h.
        const int Machines = 4;
        const double Load = 1 / 2.0;
        var orders = Enumerable.Range(0, Machines).Select(machine =>
            $$"""
              - id: o{{machine}}
                steps:
                  - id: cycle
                    repeat: 100
                    steps:
                      - { id: run, options: [{ service: M{{machine}}, time: { exponential: { mean: 2 } } }] }
                      - { id: tend, options: [{ service: M{{machine}}, time: { exponential: { mean: 1 } }, with: [staff] }] }
            """
        );
        var plan = FirstPlan(
            $"services: [M0, M1, M2, M3, {{ id: staff, capacity: {operators} }}]\norders:\n{string.Join('\n', orders)}"
        );

        // The chance that n machines want an operator is p(n - 1) x (4 - n + 1) x load / min(n, operators).
        var weights = new List<double> { 1 };
        for (var wanting = 1; wanting <= Machines; wanting++)
            weights.Add(weights[^1] * (Machines - wanting + 1) * Load / Math.Min(wanting, operators));
        var busyOperators = weights.Select((weight, wanting) => weight * Math.Min(wanting, operators)).Sum() / weights.Sum();

        // From 20 to 220 the start is forgotten, and no machine has run out of cycles.
        double BusyIn(Operation one) => Math.Max(0, Math.Min(one.End.Value, 220) - Math.Max(one.Start, 20));
        var operations = Enumerable.Range(0, 30).SelectMany(number => Run(plan, number).Trace.Operations);
        var measured = operations.Where(one => one.With.Count > 0).Sum(BusyIn) / (30 * 200);
        Assert.Equal(busyOperators, measured, tolerance: 0.02 * operators);
    }

    [Fact]
    public void Oven_that_takes_what_is_there_follows_the_bulk_service_formula()
    {
        // Orders come at random, 1.25 an hour, and a batch of one or two takes exactly an hour.
        const double Rate = 1.25;
        var plan = FirstPlan(
            """
            services: [{ id: oven, batch: 2 }]
            orders: [{ id: o, steps: [{ id: a, on: "oven 1" }] }]
            disruptions:
              urgent_orders:
                - { id: u, every: { exponential: { mean: 0.8 } }, until: 10000, due_in: 1, steps: [{ id: a, on: "oven 1" }] }
            """
        );

        // The queue at the end of a batch is X' = max(X - 2, 0) + arrivals. Its generating function gives its mean, and the
        // chance that it is empty, by the negative root of z^2 = exp(rate (z - 1)).
        var root = -0.5;
        for (var round = 0; round < 100; round++)
            root = -Math.Exp(Rate * (root - 1) / 2);
        var spare = 2 - Rate;
        var meanQueue = (2 - spare * spare) / (2 * spare) + 1 / (1 - root);
        var meanSize = Rate + spare * -root / (1 - root);

        // During a batch, X - rate are left waiting on average, and rate / 2 join them. An idle oven has no queue.
        var meanWait = (meanQueue - Rate / 2) / meanSize;

        var future = Run(plan, 0);
        var operations = future.Trace.Operations;
        var batches = operations.DistinctBy(operation => operation.Batch).Count();
        Assert.Equal(meanSize, operations.Count / (double)batches, tolerance: 0.04);
        Assert.Equal(1 + meanWait, future.Kpis[Kpi.FlowTime].Value, tolerance: 0.1);
    }

    private static Plan FirstPlan(string yaml)
    {
        var problem = Problem.From(Shop.Of(yaml).Scenario);
        return new Plan(problem, PlanRepair.Complete(problem));
    }

    private static Replication Run(Plan plan, long number) =>
        Replication.Run(plan, Policy.Named("first-come", new MemeticSolver()), seed: 1, number);
}
