namespace CMfgTwin.Tests;

public class PlanProperties
{
    private const int FirstTrickySeed = 1000;

    private static readonly int[] Seeds = [.. Enumerable.Range(1, 150), 312, 364, 854, .. Enumerable.Range(FirstTrickySeed, 75)];

    [Fact]
    public void The_checker_agrees_with_every_plan_on_its_rules_limits_and_objectives()
    {
        var coverage = new Coverage();
        Assert.All(Seeds, seed =>
        {
            var shop = ShopOf(seed);
            foreach (var plan in shop.Solve(1500, seed).Plans)
            {
                var verdict = PlanChecker.Check(shop.Scenario, plan.Operations);

                Assert.Equal(plan.Breaches.Select(_ => "limit"), verdict.Findings.Select(finding => finding.Rule));
                Assert.All(plan.Objectives, objective =>
                    Assert.Equal(verdict.Objectives[objective.Key], objective.Value.Nominal, 1e-6)
                );
                Assert.Equal(plan.Operations, Plan.From(plan.Problem, plan.Operations).Operations);
                var times = new OpenTimes(plan.Problem);
                coverage.Count("missed limits", !plan.IsFeasible);
                coverage.Count("mixed families", times.MixesFamilies.Contains(true));
                coverage.Count("instants", times.HasInstants);
            }
        });

        coverage.HasOfEach(15);
    }

    [Fact]
    public void No_plan_beats_the_bounds_and_none_on_a_front_dominates_another()
    {
        var coverage = new Coverage();
        Assert.All(Seeds, seed =>
        {
            var front = ShopOf(seed).Solve(1500, seed);
            var problem = front.Plans[0].Problem;
            var bounds = new Bounds(problem, Level.Nominal);
            double[] PointOf(Plan plan) =>
                [.. problem.Objectives.Select(objective => objective.Sign() * plan.Nominal(objective))];
            var points = front.Plans.Select(PointOf).ToList();

            Assert.All(points, point =>
                Assert.All(problem.Objectives.Zip(point), pair =>
                    Assert.True(pair.Second >= pair.First.Sign() * bounds.Best(pair.First) - 1e-9)
                )
            );
            Assert.All(points, point => Assert.Single(points, other => other.Zip(point).All(pair => pair.First <= pair.Second)));

            // Where a plan may leave steps out, the bounds claim nothing.
            coverage.Count("bounds", problem.Choices.Count == 0);
            coverage.Count("bounds with instants", problem.Choices.Count == 0 && new OpenTimes(problem).HasInstants);
            coverage.Count("fronts of several plans", points.Count > 1);
        });

        coverage.HasOfEach(15);
    }

    [Fact]
    public void An_exact_front_covers_every_plan_that_chance_makes()
    {
        var coverage = new Coverage();
        Assert.All(Seeds, seed =>
        {
            var (problem, random) = (Problem.From(SmallWithoutLimits(seed)), new Random(seed));
            var archive = new Archive(problem);
            Assert.True(Enumeration.TryAll(problem, archive, new Meter(Budget.Default, long.MaxValue, default), long.MaxValue));
            var front = archive.ToFront(0, isExact: true);
            var rivals = Enumerable.Range(0, 100).Select(_ => AnyPlan(problem, random)).ToList();

            bool Covers(Plan plan, Plan rival) =>
                problem.Objectives.All(objective =>
                    objective.Sign() * (plan.Nominal(objective) - rival.Nominal(objective)) <= 1e-9
                );
            Assert.All(rivals, rival => Assert.Contains(front.Plans, plan => Covers(plan, rival)));
            coverage.Count("problems with a worse plan", rivals.Exists(rival => !Covers(rival, front.Plans[0])));
        });

        coverage.HasOfEach(80);
    }

    private static Shop ShopOf(int seed) => new(new RandomScenario(seed, isTricky: seed >= FirstTrickySeed).Create());

    private static Scenario SmallWithoutLimits(int seed)
    {
        var scenario = RandomScenario
            .Small(seed, mostSteps: 6, isTricky: seed >= FirstTrickySeed)
            .WithServices(own => own with { Setups = [.. own.Setups.Select(setup => setup with { Forbidden = false })] });

        // In a pool, a front holds only plans that leave no unit idle without need. For the load balance, that could pay.
        var hasPools = scenario.Services.Any(service => service.Capacity > 1);
        Objective Allowed(Objective objective) => hasPools && objective == Objective.LoadBalance ? Objective.Cost : objective;
        return scenario with
        {
            Limits = new Dictionary<Objective, double>(),
            Orders = [.. scenario.Orders.Select(order => order with { Deadline = null, Budget = null, MinQuality = null })],
            Pins = [],
            Objectives = [.. scenario.Objectives.Select(Allowed).Distinct()],
        };
    }

    private static Plan AnyPlan(Problem problem, Random random)
    {
        var solution = new Solution(problem);
        for (var placed = 0; placed < problem.StepCount; placed++)
        {
            var done = solution.Sequence[..placed];
            var ready = Enumerable
                .Range(0, problem.StepCount)
                .Except(done)
                .Where(step => !problem.Arcs.Before(step).ToArray().Except(done).Any())
                .ToList();
            var step = solution.Sequence[placed] = ready[random.Next(ready.Count)];
            solution.Options[step] = problem.FirstOption[step] + random.Next(problem.OptionCountOf(step));
        }

        for (var choice = 0; choice < problem.Choices.Count; choice++)
            solution.Branches[choice] = random.Next(problem.Choices[choice].BranchCount);
        return new Plan(problem, solution);
    }
}
