using MathNet.Numerics.Distributions;

namespace CMfgTwin.Tests;

public class PaperMethodTests
{
    private const string FourJobs = """
        services: [A, B, C]
        products: [{ id: p, steps: [{ id: 1, on: "A 1 | B 1 | C 1" }, { id: 2, on: "A 1 | B 1 | C 1" }] }]
        orders: [{ id: a, product: p }, { id: b, product: p }, { id: c, product: p }, { id: d, product: p }]
        """;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_papers_results_are_reached_with_their_parameters(long seed)
    {
        Front Solve(string solver, string scenario) =>
            SolverCatalog.Create(solver).Solve(Problem.From(Shop.Shipped(scenario).Scenario), Budget.Default, seed);
        var suppliers = Solve("nsga3-ts", "curtain-wall");

        Assert.Equal(14, suppliers.Plans.Count);
        Assert.Equal(0.4363, suppliers.Plans[0].Problem.Scenario.Preference.Rank(suppliers)[0].Utility, 4);
        Assert.InRange(Solve("ga-pso", "elevator").Plans[0].Nominal(Objective.Makespan), 40, 50);
        Assert.InRange(Solve("ga-sa", "three-orders").Plans[0].Nominal(Objective.Makespan), 20, 21);
    }

    [Fact]
    public void Without_a_limit_a_method_runs_for_its_generations() =>
        Assert.Equal(
            10 * (1 + 7),
            SolverCatalog
                .Create("rinsga2:population=10:generations=7")
                .Solve(Problem.From(Shop.Of(FourJobs).Scenario), Budget.Default, 1)
                .Evaluations
        );

    [Fact]
    public void Ipox_keeps_one_sets_places_and_takes_the_others_sequence()
    {
        int[] first = [0, 1, 2, 0, 1, 2],
            second = [2, 2, 1, 0, 0, 1];

        TwoLayerOperators.CrossByJobs(first, second, [true, false, false]);

        Assert.Equal([0, 2, 2, 0, 1, 1], first);
        Assert.Equal([2, 2, 1, 0, 0, 1], second);
    }

    [Fact]
    public void The_heuristic_crossover_gives_the_child_of_the_papers_figure()
    {
        var scenario = new Scenario
        {
            Services = [new Service("A")],
            Orders =
            [
                .. new[] { 3, 2, 3, 3 }.Select(
                    (steps, job) =>
                        new Order($"{job}")
                        {
                            Steps =
                            [
                                .. Enumerable
                                    .Range(0, steps)
                                    .Select(step => new Step($"{step}") { Options = [new Option("A", new Offer(1))] }),
                            ],
                        }
                ),
            ],
        };
        static int[] Turns(string digits) => [.. digits.Select(digit => digit - '1')];
        var operators = new GaSaOperators(new TwoLayerCode(Problem.From(scenario)), new RandomStream(), 0);

        Assert.Equal(
            Turns("12433441312"),
            operators.CrossTurns(Turns("14233241314"), Turns("32414311342"), [true, false, true, false])
        );
    }

    [Fact]
    public void The_integer_crossover_gives_surplus_turns_to_the_jobs_that_lack_them()
    {
        var operators = new PlacewiseOperators(new TwoLayerCode(Problem.From(Shop.Of(FourJobs).Scenario)), new RandomStream());

        // The head 3 3 2 leaves the tail 1 2 2 3 3 with a 2 and both 3s too many; jobs 0, 0 and 1 are missing.
        var child = operators.Cross(
            new Genes([0, 0, 1, 1, 2, 2, 3, 3], new int[8]),
            new Genes([3, 3, 2, 2, 1, 1, 0, 0], [2, 2, 2, 2, 2, 2, 2, 2]),
            cut: 3
        );

        Assert.Equal([3, 3, 2, 1, 2, 0, 0, 1], child.Turns);
        Assert.Equal([0, 0, 0, 0, 2, 0, 2, 2], child.Picks);
    }

    [Fact]
    public void The_opposite_of_a_gene_is_its_mirror_image() =>
        Assert.Equal(
            [2, 1, 0, 2, 2, 2, 2, 2],
            Nsga3TsSolver
                .OppositeOf(
                    new Genes(new int[8], [0, 1, 2, 0, 0, 0, 0, 0]),
                    new TwoLayerCode(Problem.From(Shop.Of(FourJobs).Scenario))
                )
                .Picks
        );

    [Theory]
    [InlineData(nameof(Move.Swap), 1, 4, "04231")]
    [InlineData(nameof(Move.Reverse), 4, 1, "04321")]
    [InlineData(nameof(Move.Insert), 1, 3, "02314")]
    [InlineData(nameof(Move.Insert), 3, 0, "30124")]
    public void Moves_rearrange_genes(string move, int from, int to, string expected)
    {
        int[] genes = [0, 1, 2, 3, 4];

        Enum.Parse<Move>(move).Apply(genes, from, to);

        Assert.Equal(expected, string.Concat(genes));
    }

    [Fact]
    public void Matrix_operators_take_entries_from_under_the_mask_and_rows_are_repaired()
    {
        var problem = Problem.From(
            Shop.Of(
                """
                services: [A, B]
                products: [{ id: p, steps: [{ id: 1, on: "A 2 | B 2" }] }]
                orders: [{ id: a, product: p }, { id: b, product: p }]
                """
            ).Scenario
        );
        PlanMatrix Matrix(params int[] options)
        {
            var solution = new Solution(problem);
            options.CopyTo(solution.Options, 0);
            return new PlanMatrix(solution, [new Periods(0, 1), new Periods(0, 1)]);
        }

        // Options 0 and 2 are on A, and 1 and 3 on B.
        var own = Matrix(0, 3);
        var mate = Matrix(1, 2);
        var operators = new MatrixOperators(problem, new RandomStream());
        var mirrored = own.ToDraft();
        operators.Mutate(mirrored, new Mask(MatrixPart.Columns, (_, _) => true));

        Assert.Equal(
            [1, 2],
            operators.Cross(own, mate, new Mask(MatrixPart.Blocks, (period, _) => period == 0)).Solution.Options
        );
        Assert.Equal(
            [0, 3],
            operators.Cross(own, mate, new Mask(MatrixPart.Blocks, (period, _) => period == 1)).Solution.Options
        );
        Assert.Equal([1, 2], operators.Cross(own, mate, new Mask(MatrixPart.Rows, (row, _) => row == 0)).Solution.Options); // both on B, until b is repaired
        Assert.Equal([1, 2], mirrored.Solution.Options);
    }

    [Fact]
    public void The_possibility_degree_matches_numerical_integration()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            double[][] corners =
            [
                .. Enumerable
                    .Range(0, 2)
                    .Select(_ => Enumerable.Range(0, 3).Select(_ => (double)random.Next(8)).Order().ToArray()),
            ];
            if (corners.Any(corner => corner[0] == corner[2]))
                continue;
            var first = new Triangle(corners[0][0], corners[0][1], corners[0][2]);
            var second = new Triangle(corners[1][0], corners[1][1], corners[1][2]);

            var expected = Enumerable
                .Range(0, 20_000)
                .Average(slice =>
                    Triangular.CDF(
                        second.Low,
                        second.High,
                        second.Mode,
                        Triangular.InvCDF(first.Low, first.High, first.Mode, (slice + 0.5) / 20_000)
                    )
                );

            Assert.Equal(expected, Triangle.Possibility(first, second), 1e-4);
            if (Math.Abs(expected - 0.5) > 1e-3)
                Assert.Equal(Math.Sign(expected - 0.5), Triangle.Compare(first, second));
        }

        // A number against an interval is a tail of that interval: (4 − 3)² / (4 · 2).
        Assert.Equal(0.125, Triangle.Possibility(new Triangle(0, 2, 4), new Triangle(3, 3, 3)));
        Assert.Equal(0, Triangle.Compare(new Triangle(0, 2, 4), new Triangle(1, 2, 3)));
    }

    [Fact]
    public void Interval_dominance_prefers_a_steady_service_to_a_low_mode_with_a_long_tail()
    {
        var problem = Problem.From(
            Shop.Of("{ services: [A, B], orders: [{ id: o, steps: [{ id: 1, on: \"A [1, 2, 20] | B 3\" }] }] }").Scenario
        );
        string Choice(string solver) =>
            SolverCatalog.Create(solver).Solve(problem, Budget.Evaluations(500), 1).Plans[0].Operations[0].Service;

        Assert.Equal(("B", "A"), (Choice("rinsga2"), Choice("nsga2")));
    }

    [Fact]
    public void The_interval_distance_is_that_of_equation_17()
    {
        // Middles 0.2 and 0.4 apart; boxes of 0.4 · 0.2 each, overlapping nowhere in the second objective.
        var distance = IntervalSelection.Distance(
            [new(0, 1, 4), new(0, 1, 2)],
            [new(2, 3, 6), new(4, 5, 6)],
            [0.1, 0.1],
            [true, true]
        );

        Assert.Equal(0.6 / (0 + 0.08 + 0.08 + 1), distance, 1e-12);
    }

    [Fact]
    public void Sorting_survives_a_cycle()
    {
        // 0, 1 and 2 beat each other in turn, and 0 beats 3.
        Ranked[] members = [new(), new(), new(), new()];
        (int, int)[] wins = [(0, 1), (1, 2), (2, 0), (0, 3)];

        Layers.Sort(members, (first, second) => (Array.IndexOf(members, first), Array.IndexOf(members, second))
                is var (one, other)
            && wins.Contains((one, other))
                ? -1
            : wins.Contains((other, one)) ? 1
            : 0);

        Assert.Equal([0, 0, 0, 1], members.Select(member => member.Rank));
    }

    [Fact]
    public void Q_learning_follows_the_papers_equations()
    {
        var learner = new RateLearner(new Rinsga2Solver(), new RandomStream(1));

        var action = learner.Act(0);
        learner.Learn((Spacing: 0.2, Hypervolume: 0.5), (Spacing: 0.1, Hypervolume: 0.6));

        Assert.Equal(0.7 * (0.4 * 0.5 + 0.6 * 0.2), learner.ValueOf(0, action), 1e-12);
        Assert.Equal((0.8 + 0.05 * (action / 3 - 1), 0.1 + 0.02 * (action % 3 - 1)), (learner.Crossover, learner.Mutation));
        Assert.Equal([0.6, 0.3, 0.05], new[] { 0, 2.0 / 3, 1 }.Select(share => Math.Round(learner.ExplorationAt(share), 12)));
        Assert.Equal(0.6, new RateLearner(new Rinsga2Solver { CosineDecay = false }, new RandomStream()).ExplorationAt(1));
    }
}
