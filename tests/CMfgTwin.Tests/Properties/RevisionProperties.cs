namespace CMfgTwin.Tests;

/// <summary>In random shops and plants, a revision is a valid plan, and its list of moves agrees with a recount.</summary>
public class RevisionProperties
{
    /// <summary>Its plan starts two steps of a pool at one instant, and their order in the list matters.</summary>
    private const int TiedInPool = 108;

    /// <summary>Set CMFGTWIN_REVISION_SEEDS for a longer search.</summary>
    private static readonly string Asked = Environment.GetEnvironmentVariable("CMFGTWIN_REVISION_SEEDS");
    private static readonly int[] Seeds = [.. Enumerable.Range(1, int.TryParse(Asked, out var count) ? count : 12), TiedInPool];

    [Fact]
    public void With_nothing_changed_a_plan_is_carried_over_as_it_was() =>
        Assert.All(Seeds, seed =>
        {
            var problem = Problem.From(ScenarioOf(seed));
            var earlier = new MemeticSolver().Solve(problem, Budget.Evaluations(100), seed).Plans[0];
            var matched = new EarlierPlan(problem, earlier.Operations, earlier.Declined);

            var carried = new CarryOver(matched).BestReading();

            Assert.Empty(MovedSteps.Find(matched, carried));
            if (earlier.IsFeasible)
                Assert.Equal(PlacesIn(earlier), PlacesIn(carried));
        });

    [Fact]
    public void Any_mangled_plan_becomes_a_valid_one_and_the_moves_are_the_fewest_that_explain_it() =>
        Assert.All(Seeds, seed =>
        {
            var (problem, random) = (Problem.From(ScenarioOf(seed)), new Random(seed));
            string[] services = [.. problem.Scenario.Services.Select(service => service.Id)];
            var earlier = Mangled(PlantRules.AnyPlanFor(problem, random).Operations, services, random);
            var reviser = new PlanReviser { MovePrice = new[] { 0, 1, double.PositiveInfinity }[seed % 3] };

            var revision = reviser.Revise(problem, earlier, Budget.Evaluations(600) with { Threads = 1 }, seed);

            PlantRules.PassesTheChecker(revision.Plan);
            Assert.InRange(revision.Evaluations, 1, 600);
            AssertFewestMoves(earlier, revision, problem.Scenario);
            var again = reviser.Revise(problem, earlier, Budget.Evaluations(600) with { Threads = 2 }, seed);
            Assert.Equal(revision.Plan.Operations, again.Plan.Operations);
        });

    private static Scenario ScenarioOf(int seed) =>
        seed % 4 == 0 ? new RandomScenario(seed, hasDisruptions: false).Create() : new RandomPlant(seed).Create();

    private static IEnumerable<(string, string, int?, string, double)> PlacesIn(Plan plan) =>
        plan.Operations.Select(work => (work.Order, work.Step, work.Pass, work.Service, work.Start)).Order();

    /// <summary>Some rows are lost, and some get any start or any service.</summary>
    private static Operation[] Mangled(IEnumerable<Operation> operations, string[] services, Random random) =>
        [
            .. operations
                .Where(_ => random.Next(6) > 0)
                .Select(work => random.Next(6) > 0 ? work : work with { Start = random.Next(-5, 30), End = null })
                .Select(work => random.Next(8) > 0 ? work : work with { Service = random.GetItems(services, 1)[0] }),
        ];

    /// <summary>On a service of one unit, the steps that stay are a longest subsequence, by the textbook's table.</summary>
    private static void AssertFewestMoves(Operation[] earlier, Revision revision, Scenario scenario)
    {
        var pairs = revision
            .Plan.Operations.Join(earlier, NameOf, NameOf, (after, before) => (After: after, Before: before))
            .OrderBy(pair => (pair.After.Start, pair.Before.Start))
            .ToList();
        var moved = revision.Moved.Select(move => NameOf(move.After)).ToHashSet();
        var elsewhere = pairs.Where(pair => pair.After.Service != pair.Before.Service);
        Assert.All(elsewhere, pair => Assert.Contains(NameOf(pair.After), moved));
        foreach (var service in scenario.Services.Where(service => service.Capacity == 1))
        {
            var queue = pairs.FindAll(pair => pair.After.Service == service.Id && pair.Before.Service == service.Id);
            var longest = new int[queue.Count];
            for (var last = 0; last < queue.Count; last++)
            {
                var before = Enumerable.Range(0, last).Where(other => queue[other].Before.Start <= queue[last].Before.Start);
                longest[last] = 1 + before.Select(other => longest[other]).DefaultIfEmpty().Max();
            }

            var stayed = queue.Where(pair => !moved.Contains(NameOf(pair.After))).Select(pair => pair.Before.Start).ToList();
            Assert.Equal(longest.DefaultIfEmpty().Max(), stayed.Count);
            Assert.Equal(stayed.Order(), stayed);
        }
    }

    private static (string Order, string Step, int? Pass) NameOf(Operation work) => (work.Order, work.Step, work.Pass);
}
