namespace CMfgTwin.Tests;

/// <summary>What a solver of the user's own can see and make.</summary>
public class OwnSolverTests
{
    private static readonly Shop TwoOrders = Shop.Of(
        """
        services: [A, B]
        objectives: [makespan, cost]
        orders:
          - { id: x, quantity: 2, due: 9, steps: [{ id: s1, on: "A 1 $3 | B 2 $1" }, { id: s2, on: "B 2" }] }
          - { id: y, steps: [{ id: s, on: "A 3" }] }
        disruptions: { outages: [{ service: A, at: 1, duration: 5 }] }
        """
    );

    private readonly Problem problem = Problem.From(TwoOrders.Scenario);

    public static TheoryData<int> Seeds => [.. RandomScenario.Seeds(60)];

    [Fact]
    public void Open_steps_give_whole_operations_and_what_they_wait_for()
    {
        Assert.Equal(
            [("x", "s1", 9), ("x", "s2", 9), ("y", "s", null)],
            problem.OpenSteps.Select(step => (step.Order, step.Step, step.Due))
        );
        Assert.Equal(
            [("A", 2, 6), ("B", 4, 2)],
            problem.OpenSteps[0].Options.Select(option => (option.Service, option.Time, option.Cost))
        );
        Assert.Equal([0], problem.OpenSteps[1].Predecessors);
    }

    [Fact]
    public void A_solver_is_not_told_of_the_disruptions_to_come() => Assert.Empty(problem.KnownScenario.Disruptions.Outages);

    // x first: x/s1 from 0 to 2, x/s2 to 6. y first: x/s1 from 3 to 5, x/s2 to 9. All of x on B: 4 + 4.
    [Theory]
    [InlineData(new[] { 0, 1, 2 }, 0, 6, 6)]
    [InlineData(new[] { 2, 0, 1 }, 0, 9, 6)]
    [InlineData(new[] { 1, 2, 0 }, 0, 9, 6)]
    [InlineData(new[] { 2, 0, 1 }, 1, 8, 2)]
    public void The_decoder_times_any_sequence(int[] sequence, int option, double makespan, double cost)
    {
        var plan = new PlanDecoder(problem).Decode(sequence, [option, 0, 0]);

        Assert.Equal((makespan, cost), (plan.ValueOf(Objective.Makespan), plan.ValueOf(Objective.Cost)));
    }

    [Theory]
    [InlineData(new[] { 0, 1 }, 0, "3 open steps")]
    [InlineData(new[] { 0, 1, 1 }, 0, "stands twice")]
    [InlineData(new[] { 0, 1, 2 }, 2, "no option 2")]
    public void The_decoder_says_what_is_wrong_with_its_input(int[] sequence, int option, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<ArgumentException>(() => new PlanDecoder(problem).Decode(sequence, [option, 0, 0])).Message
        );

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Whatever_is_decoded_satisfies_the_checker_and_decodes_to_itself(int seed)
    {
        var scenario = new RandomScenario(seed).Create();
        var open = Problem.From(scenario);
        var decoder = new PlanDecoder(open);
        var plan = new Shuffler().Solve(open, Budget.Default, seed).Plans[0];

        Assert.Equal(
            plan.Breaches.Select(_ => "limit"),
            PlanChecker.Check(scenario, plan.Operations).Findings.Select(finding => finding.Rule)
        );
        Assert.Equal(plan.Operations, decoder.Decode(decoder.SequenceOf(plan), decoder.OptionsOf(plan)).Operations);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Decoded_replans_give_a_valid_trace_also_by_way_of_their_operations(int seed)
    {
        var shop = new Shop(new RandomScenario(seed).Create());
        var run = Replication.Run(shop.Plan(), Policy.Reschedule(new Shuffler(viaOperations: true)), seed, 0);

        Assert.Empty(PlanChecker.Check(shop.Scenario, run.Trace).Findings);
    }

    [Fact]
    public void A_front_keeps_what_nothing_dominates_and_refuses_a_stranger()
    {
        var decoder = new PlanDecoder(problem);
        Plan[] plans =
        [
            decoder.Decode([2, 0, 1], [0, 0, 0]),
            decoder.Decode([0, 1, 2], [0, 0, 0]),
            decoder.Decode([0, 1, 2], [1, 0, 0]),
        ];

        Assert.Equal([(6, 6), (8, 2)], Front.Of(plans).Points(Objective.Makespan, Objective.Cost));
        Assert.Equal((3, 3, 70), (decoder.Evaluations, Front.Of(plans).Evaluations, Front.Of(plans, 70).Evaluations));
        Assert.Throws<ArgumentException>(() => Front.Of([.. plans, TwoOrders.Plan()]));
    }

    [Fact]
    public void A_comparison_gives_each_runs_front_and_tests_each_pair()
    {
        var result = new SolverComparison(TwoOrders.Scenario, new Fixed(), new MemeticSolver())
        {
            Seeds = 8,
            Budget = Budget.Evaluations(200),
        }.Run();
        (double, double)[] PointsOf(string solver) =>
            [
                .. result
                    .Runs.First(run => run.Solver == solver)
                    .Points.Select(point => (point[Objective.Makespan], point[Objective.Cost]))
                    .Order(),
            ];

        Assert.Equal(16, result.Runs.Count);
        Assert.Equal([(6, 6), (8, 2)], PointsOf("memetic"));
        Assert.Equal([(9, 6)], PointsOf("fixed"));

        // Scaled over all three plans, the front is (0, 1) and (2/3, 0), and the fixed plan is (1, 1).
        var score = result.Runs.First(run => run.Solver == "fixed");
        Assert.Equal(1, score.GenerationalDistance, 1e-9);
        Assert.Equal((1 + Math.Sqrt(10) / 3) / 2, score.InvertedGenerationalDistance, 1e-9);
        Assert.Equal([("memetic", "fixed", true)], result.Tests.Select(test => (test.Ahead, test.Behind, test.IsSignificant)));
    }

    [Fact]
    public async Task Saved_plans_are_taken_by_the_commands()
    {
        using var workspace = new Workspace();
        ScenarioFile.Write(TwoOrders.Scenario, workspace.PathOf("shop.xlsx"));
        PlanFile.Write(new Fixed().Solve(problem, Budget.Default, 1).Plans, workspace.PathOf("mine.json"));

        var run = await workspace.Run(
            "simulate",
            workspace.PathOf("shop.xlsx"),
            "--plan",
            workspace.PathOf("mine.json"),
            "--policy",
            "keep",
            "--json"
        );

        // The plan ends at 9, and the outage holds all of it up by 5.
        Assert.Equal((9, 14), ((double)run.Json["planned"]["makespan"], (double)run.Json["kpis"]["makespan"]));
    }

    [Fact]
    public void Of_saved_plans_the_preferred_one_is_chosen()
    {
        using var workspace = new Workspace();
        var decoder = new PlanDecoder(problem);
        PlanFile.Write(
            [decoder.Decode([2, 0, 1], [0, 0, 0]), decoder.Decode([0, 1, 2], [0, 0, 0])],
            workspace.PathOf("mine.json")
        );

        var file = PlanFile.Read(workspace.PathOf("mine.json"));

        Assert.Equal(6, file.ToPlan(problem, file.ChosenIndex).ValueOf(Objective.Makespan));
    }

    [Fact]
    public void A_budget_of_nothing_is_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Budget.Evaluations(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => Budget.Time(TimeSpan.Zero));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Budget { Threads = 0 });
    }

    private sealed class Fixed : ISolver
    {
        public string Name => "fixed";

        public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default) =>
            Front.Of([new PlanDecoder(problem).Decode([2, 0, 1], [0, 0, 0])]);
    }

    private sealed class Shuffler(bool viaOperations = false) : ISolver
    {
        public string Name => "shuffler";

        public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
        {
            var random = new Random((int)seed);
            int[] sequence = [.. Enumerable.Range(0, problem.OpenSteps.Count)];
            random.Shuffle(sequence);
            var plan = new PlanDecoder(problem).Decode(
                sequence,
                [.. problem.OpenSteps.Select(step => random.Next(step.Options.Count))]
            );
            return Front.Of([viaOperations ? Plan.From(problem, plan.Operations) : plan]);
        }
    }
}
