namespace CMfgTwin.Tests;

public class PlanBuilderTests
{
    public static TheoryData<int> Seeds => RandomScenario.Seeds(40);

    [Fact]
    public void Placements_have_their_times_and_a_front_keeps_what_nothing_dominates()
    {
        var problem = Problem.From(
            Shop.Of(
                """
                services: [A, B, C]
                objectives: [makespan, cost]
                orders: [{ id: o, release: 1, steps: [{ id: s, on: "A 2 $9 | B 4 $3 | C 5 $4" }] }]
                """
            ).Scenario
        );
        var ways = new PlanBuilder(problem).ListPlacements();
        var front = Front.Of(
            ways.Concat(ways)
                .Select(way =>
                {
                    var builder = new PlanBuilder(problem);
                    builder.Place(way);
                    Assert.Throws<ArgumentException>(() => builder.Place(way));
                    return builder.Build();
                })
        );

        Assert.Equal([(3, 9), (5, 3), (6, 4)], ways.Select(way => (way.Operation.End.Value, way.Option.Cost)));
        Assert.Equal([(3, 9), (5, 3)], front.Points(Objective.Makespan, Objective.Cost));
        Assert.Equal(6, front.Evaluations);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_order_of_placements_gives_plans_and_replans_that_the_checker_passes(int seed)
    {
        var scenario = new RandomScenario(seed).Create();
        var solver = new AnySolver();
        var plan = solver.Solve(Problem.From(scenario), Budget.Default, seed).Plans[0];

        Assert.Equal(plan.IsFeasible, PlanChecker.Check(scenario, plan.Operations).IsValid);
        Assert.Empty(PlanChecker.Check(scenario, Replication.Run(plan, Policy.Reschedule(solver), seed).Trace).Findings);
    }

    private sealed class AnySolver : ISolver
    {
        public string Name => "any";

        public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
        {
            var builder = new PlanBuilder(problem);
            var random = new Random((int)seed);
            while (!builder.IsComplete)
                builder.Place(random.GetItems(builder.ListPlacements().ToArray(), 1)[0]);
            return Front.Of([builder.Build()]);
        }
    }
}
