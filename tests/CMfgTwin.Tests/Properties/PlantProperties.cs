namespace CMfgTwin.Tests;

/// <summary>In random plants, the timetable, the solvers, the checker, the twin and the replay test each other.</summary>
public class PlantProperties
{
    /// <summary>Set CMFGTWIN_PLANT_SEEDS for a longer search.</summary>
    private static readonly string Asked = Environment.GetEnvironmentVariable("CMFGTWIN_PLANT_SEEDS");
    private static readonly int[] Seeds = [.. Enumerable.Range(1, int.TryParse(Asked, out var count) ? count : 54)];

    [Fact]
    public void Any_plan_passes_the_checker_and_is_read_again_as_it_was_and_each_key_binds()
    {
        var coverage = new Coverage();
        using var workspace = new Workspace();
        Assert.All(Seeds, seed =>
        {
            var (problem, random) = (Problem.From(PlantOf(seed)), new Random(seed));
            foreach (var plan in Enumerable.Range(0, 3).Select(_ => PlantRules.AnyPlanFor(problem, random)))
            {
                PlantRules.PassesTheChecker(plan);
                PlantRules.IsReadAgainAsItWas(plan, workspace.PathOf("plans.json"));
                CountWhatBinds(coverage, plan);
            }
        });

        coverage.HasOfEach(2);
    }

    [Fact]
    public void Every_solvers_plan_passes_the_checker()
    {
        // Mixes of keys have the even seeds, and the solvers take turns at them.
        var names = SolverCatalog.Names.Except(["cp-sat"]).ToList();
        Assert.All(Seeds.Where(seed => seed % 2 == 0), seed =>
        {
            var solver = SolverCatalog.Create(names[seed / 2 % names.Count]);
            PlantRules.PassesTheChecker(solver.Solve(Problem.From(PlantOf(seed)), Budget.Evaluations(300), seed).Plans[0]);
        });
    }

    [Fact]
    public void With_certain_times_a_plan_that_keeps_its_longest_waits_comes_true()
    {
        var plans = Seeds
            .Select(seed => PlantRules.QuickPlanFor(new RandomPlant(seed, isCertain: true, hasDisruptions: false).Create()))
            .Where(plan => !BreaksLongestWait(plan))
            .ToList();

        Assert.All(plans, PlantRules.ComesTrue);
        Assert.True(plans.Count > Seeds.Length / 2);
    }

    [Fact]
    public void With_certain_times_the_last_replan_comes_true()
    {
        var coverage = new Coverage();
        Assert.All(Seeds.Where(seed => seed % 4 == 0), seed =>
        {
            var plan = PlantRules.QuickPlanFor(PlantOf(seed));
            var run = Replication.Run(plan, Policy.Reschedule(new MemeticSolver()), seed);
            if (run.Trace.Replans.Count == 0 || run.Makespan() is null || run.Trace.Orders.Any(order => order.IsCancelled))
                return;
            Assert.Equal(run.Trace.Replans[^1].Makespan, run.Makespan().Value, tolerance: 1e-9);
            coverage.Count("a last re-plan");
        });

        coverage.HasOfEach(3);
    }

    [Fact]
    public void Every_policys_traces_pass_the_checker_and_leave_no_order_hanging()
    {
        var coverage = new Coverage();
        Assert.All(Seeds, seed =>
        {
            var plan = PlantRules.QuickPlanFor(PlantOf(seed));
            var policies = Policy.Names.Where((_, number) => (number + seed / 2) % 3 == 0);
            foreach (var trace in policies.Select(policy => PlantRules.RunsByTheRules(plan, policy, future: 0)))
            {
                coverage.Count("shared batches", trace.Operations.CountBy(work => work.Batch ?? 0).Any(IsShared));
                coverage.Count("set-ups with helpers", trace.Setups.Any(setup => setup.With.Count > 0));
                coverage.Count("lost work with helpers", trace.LostWork.Any(work => work.With.Count > 0));
                coverage.Count("lost batches", trace.LostWork.Any(work => work.Batch is not null));
                coverage.Count("made orders", trace.Supplies.Any(supply => supply.MadeBy is not null));
            }
        });

        coverage.HasOfEach(3);
        static bool IsShared(KeyValuePair<int, int> batch) => batch.Key > 0 && batch.Value > 1;
    }

    [Fact]
    public void The_replay_agrees_with_the_twin_where_it_serves()
    {
        var calm = Seeds.Select(seed => PlantOf(seed) with { Rework = false, Disruptions = new() });

        Assert.True(calm.Sum(scenario => PlantRules.IsReplayedAsInTheTwin(PlantRules.QuickPlanFor(scenario), futures: 2)) > 0);
    }

    [Fact]
    public void A_plant_that_is_written_and_read_again_has_the_same_future() =>
        Assert.All(Seeds.Where(seed => seed % 4 == 0), seed => PlantRules.HasTheSameFutureWhenWritten(PlantOf(seed)));

    [Fact]
    public void The_default_solver_finds_what_cp_sat_proves()
    {
        var coverage = new Coverage();
        Assert.All(Seeds.Take(Seeds.Length / 3), seed =>
        {
            var small = new RandomPlant(seed, isCertain: true, hasDisruptions: false, mostOrders: 3).Create(mostSteps: 6);
            coverage.Count("proofs", PlantRules.IsSolvedAsByCpSat(PlantRules.ForCpSat(small, seed / 2)));
        });

        coverage.HasOfEach(12);
    }

    /// <summary>Half of them have certain times, so that instants often coincide.</summary>
    private static Scenario PlantOf(int seed) => new RandomPlant(seed, isCertain: seed % 4 < 2).Create();

    /// <summary>The things that decide some start in a plan, or that a plan would not have without a key.</summary>
    private static void CountWhatBinds(Coverage coverage, Plan plan)
    {
        var sheet = new CheckSheet(plan.Problem.Scenario, plan.Operations);
        var (listed, links) = (sheet.Listed, sheet.Listed.SelectMany(sheet.LinksInto).ToList());
        static bool IsTight(CheckedLink link) =>
            link.Nominal is { Wait: > 0 } times && CheckSheet.Same(link.User.Start, times.FirstPieces + times.Wait + times.Trip);
        static bool IsAtItsLongest(CheckedLink link) => link.User.Start == link.Maker.End + link.Maker.Step.MaxWait;
        bool Awaits(CheckedWork work, string rule) =>
            SupplyCheck
                .AwaitedBy(sheet, work, Level.Nominal, other => other.End)
                .Any(awaited => (awaited.Rule, awaited.At) == (rule, work.Start));
        bool Follows(Operation work, Operation other) =>
            other.End == work.Start && other.Service != work.Service && other.With.Intersect(work.With).Any();

        coverage.Count("wait", links.Exists(link => link.Maker.Step.Wait is not null && IsTight(link)));
        coverage.Count("wait_between", links.Exists(link => link.Maker.Step.Wait is null && IsTight(link)));
        coverage.Count("release", listed.Exists(work => work.Start > 0 && work.Start == work.Step.Release));
        coverage.Count("max_wait", links.Exists(link => link.Maker.Step.MaxWait > 0 && IsAtItsLongest(link)));
        coverage.Count("a broken max_wait", BreaksLongestWait(plan));
        coverage.Count("overlap", links.Exists(link => link.User.Start < link.Maker.End));
        coverage.Count("with", plan.Operations.Any(work => plan.Operations.Any(other => Follows(work, other))));
        coverage.Count("joint hours", listed.Exists(work => !work.Hours.IsSameAs(sheet.Crews.HoursOf(work.Service))));
        coverage.Count("during", listed.Exists(work => work.Setup is not null && work.SetupCrews[0].Length > 0));
        coverage.Count("batch", listed.Exists(work => work.Length > work.TimeAt(Level.Nominal) + 1e-3));
        coverage.Count("after", listed.Exists(work => work.Start > 0 && Awaits(work, "after")));
        coverage.Count("uses", listed.Exists(work => work.Start > 0 && Awaits(work, "material")));
        coverage.Count("made orders of made orders", listed.Exists(work => work.Order.Id.EndsWith("/hub")));
        coverage.Count("a running shop", sheet.Past.Count > 0);
    }

    private static bool BreaksLongestWait(Plan plan) => plan.Breaches.Any(breach => breach.Key.EndsWith("max_wait"));
}
