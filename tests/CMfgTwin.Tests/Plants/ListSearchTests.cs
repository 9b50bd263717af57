namespace CMfgTwin.Tests;

/// <summary>The default solver's search for coupled shops, on random plants. The timetable and the checker judge it.</summary>
public class ListSearchTests
{
    private const int Seeds = 40;

    private static readonly Traits[] Couplings =
    [
        Traits.LongestWaits,
        Traits.Overlap,
        Traits.SetupHelpers,
        Traits.Batches,
        Traits.Links,
    ];

    private static readonly Lazy<(int Seed, Problem Problem)[]> Problems = new(() => [.. MakeProblems()]);

    [Fact]
    public void Timetable_keeps_the_times_that_each_kept_move_has_booked()
    {
        var coverage = new Coverage();
        foreach (var (seed, problem) in Problems.Value.Where(entry => CoupledBreeding.Suits(entry.Problem)))
        {
            var (evaluator, export, rig) = (new Evaluator(problem), new PlanExport(problem), new SearchRig(problem, seed, 600));
            var decoder = new ListDecoder(problem, rig.Bench.Claims, rig.Tariff);
            void Check(HeldPlan held)
            {
                AssertIsInOrder(problem, decoder.List.Steps);
                var solution = export.Of(decoder.List.Steps, held.Bookings, decoder.Routes.Branches);
                AssertIsInOrder(problem, solution.Sequence);
                if (held.TroubleUntil > 0)
                    return;
                evaluator.EvaluateAsItStands(solution);
                var timetable = evaluator.Timetable;
                var late = solution
                    .Sequence.Where(step => problem.Choices.Takes(solution, step))
                    .FirstOrDefault(step => timetable.End[step] > held.Bookings[step].End, Problem.None);

                // Bookings of no length take no room, but the timetable makes them wait for their units.
                Assert.True(late == Problem.None || HasNoLength(timetable, late), $"Seed {seed}, step {late}");
                foreach (var trait in Couplings)
                    coverage.Count($"{trait}", problem.Traits.HasFlag(trait));
                coverage.Count("frozen steps", problem.Frozen.Length > 0);
                coverage.Count("routes", problem.Choices.Count > 0);
            }

            new ListBuilder(rig.Bench, rig.Tariff, decoder).Invent(isNoisy: true);
            new ListAnnealer(rig.Bench, rig.Tariff, decoder) { Kept = Check }.Improve(new Regimen(0, Heat: 3), until: 1);
        }

        coverage.HasOfEach(5);
    }

    [Fact]
    public void Every_plan_of_a_front_passes_the_checker_and_has_the_fitness_that_the_search_gave_it()
    {
        foreach (var (seed, problem) in Problems.Value.Where(entry => entry.Seed <= Seeds / 2))
        {
            foreach (var plan in Solve(problem, seed, threads: 1).Plans)
            {
                AssertIsInOrder(problem, plan.Solution.Sequence);
                var measured = new Evaluator(problem).EvaluateAsItStands(plan.Solution.Clone());
                Assert.True(measured.Outdoes(plan.Fitness, problem.Objectives.Length), $"Seed {seed}");
                Assert.True(plan.Fitness.Outdoes(measured, problem.Objectives.Length), $"Seed {seed}");
                if (!problem.IsReplan && !problem.Scenario.State.Any)
                    PlantRules.PassesTheChecker(plan);
            }
        }
    }

    [Fact]
    public void Threads_change_nothing()
    {
        foreach (var (seed, problem) in Problems.Value.Where(entry => entry.Problem.IsCoupled).Take(Seeds / 8))
        {
            var (alone, together) = (Solve(problem, seed, threads: 1), Solve(problem, seed, threads: 2));

            Assert.Equal(alone.Plans.SelectMany(plan => plan.Operations), together.Plans.SelectMany(plan => plan.Operations));
        }
    }

    [Fact]
    public void No_random_plan_adds_to_an_enumerated_front()
    {
        var coverage = new Coverage();
        for (var seed = 2; seed <= 2 * Seeds; seed += 2)
        {
            var problem = Problem.From(new RandomPlant(seed, mostOrders: 3).Create(mostSteps: 6));
            var (archive, random) = (new Archive(problem), new Random(seed));
            if (!Enumeration.TryAll(problem, archive, new Meter(Budget.Default, 2000, default), mostPlans: 2000))
                continue;
            for (var draw = 0; draw < 50; draw++)
            {
                var plan = PlantRules.AnyPlanFor(problem, random);
                Assert.False(plan.IsFeasible && archive.Offer(plan.Fitness, plan.Solution), $"Seed {seed}");
            }

            coverage.Count("helpers", problem.Traits.HasFlag(Traits.Helpers));
            coverage.Count("batches", problem.Traits.HasFlag(Traits.Batches));
        }

        coverage.HasOfEach(3);
    }

    /// <summary>The budget is enough for a first plan to try the shop without its couplings.</summary>
    private static Front Solve(Problem problem, int seed, int threads) =>
        new MemeticSolver().Solve(problem, new Budget { MaxEvaluations = 1100, Threads = threads }, seed);

    /// <summary>First plans, and the re-plans at their first disruptions.</summary>
    private static IEnumerable<(int Seed, Problem Problem)> MakeProblems() =>
        from seed in Enumerable.Range(1, Seeds)
        let plan = new Shop(new RandomPlant(seed, mostOrders: 6).Create()).Solve(10).Plans[0]
        from problem in (Problem[])[plan.Problem, FirstReplan.Of(plan)]
        where problem?.StepCount > 1
        select (seed, problem);

    private static bool HasNoLength(Timetable timetable, int step) =>
        timetable.End[step] == timetable.Start[step]
        || (timetable.Setups.Length > 0 && timetable.Setups[step] is var (start, end) && start == end);

    private static void AssertIsInOrder(Problem problem, int[] sequence)
    {
        var placed = new HashSet<int>();
        foreach (var step in sequence)
            Assert.True(placed.IsSupersetOf(problem.Arcs.Before(step).ToArray()) && placed.Add(step));
    }
}
