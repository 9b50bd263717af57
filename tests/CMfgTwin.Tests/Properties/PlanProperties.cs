namespace CMfgTwin.Tests;

public class PlanProperties
{
    private const int FirstTrickySeed = 1000;

    public static TheoryData<int> Seeds => [.. RandomScenario.Seeds(150), 312, 364, 854, .. Enumerable.Range(FirstTrickySeed, 75)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_checker_agrees_with_every_plan_on_its_rules_limits_and_objectives(int seed)
    {
        var shop = new Shop(new RandomScenario(seed, isTricky: seed >= FirstTrickySeed).Create());
        foreach (var plan in shop.Solve(1500, seed).Plans)
        {
            var verdict = PlanChecker.Check(shop.Scenario, plan.Operations);

            Assert.Equal(plan.Breaches.Select(_ => "limit"), verdict.Findings.Select(finding => finding.Rule));
            Assert.All(plan.Objectives, objective =>
                Assert.Equal(verdict.Objectives[objective.Key], objective.Value.Nominal, 1e-6)
            );
            Assert.Equal(plan.Operations, Plan.From(plan.Problem, plan.Operations).Operations);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_plan_beats_the_bounds_and_none_on_a_front_dominates_another(int seed)
    {
        var front = new Shop(new RandomScenario(seed, isTricky: seed >= FirstTrickySeed).Create()).Solve(1500, seed);
        var problem = front.Plans[0].Problem;
        var bounds = new Bounds(problem, Level.Nominal);
        var points = front
            .Plans.Select(plan => problem.Objectives.Select(objective => objective.Sign() * plan.Nominal(objective)).ToArray())
            .ToList();

        Assert.All(points, point =>
            Assert.All(problem.Objectives.Zip(point), pair =>
                Assert.True(pair.Second >= pair.First.Sign() * bounds.Best(pair.First) - 1e-9)
            )
        );
        Assert.All(points, point => Assert.Single(points, other => other.Zip(point).All(pair => pair.First <= pair.Second)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_exact_front_covers_every_plan_that_chance_makes(int seed)
    {
        var scenario = RandomScenario.Small(seed, mostSteps: 6, isTricky: seed >= FirstTrickySeed);
        scenario = scenario with { Limits = new Dictionary<Objective, double>() };
        scenario = scenario with
        {
            Orders = [.. scenario.Orders.Select(order => order with { Deadline = null, Budget = null, MinQuality = null })],
            Pins = [],
        };

        // Where units share a lane, only plans that waste no turn are kept; and for the load balance, waste can pay.
        if (scenario.Services.Any(service => service.Capacity > 1))
        {
            scenario = scenario with
            {
                Objectives =
                [
                    .. scenario
                        .Objectives.Select(objective => objective == Objective.LoadBalance ? Objective.Cost : objective)
                        .Distinct(),
                ],
            };
        }

        var (problem, random) = (Problem.From(scenario), new Random(seed));
        var archive = new Archive(problem);
        Assert.True(Enumeration.TryAll(problem, archive, new Meter(Budget.Default, long.MaxValue, default), long.MaxValue));
        var front = archive.ToFront(0, isExact: true);

        for (var trial = 0; trial < 100; trial++)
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
            var rival = new Plan(problem, solution);
            Assert.Contains(front.Plans, plan =>
                problem.Objectives.All(objective =>
                    objective.Sign() * (plan.Nominal(objective) - rival.Nominal(objective)) <= 1e-9
                )
            );
        }
    }
}
