namespace CMfgTwin.Tests;

/// <summary>The exact solver shares nothing with the timetable's searches but the problem, and so is their oracle.</summary>
[Trait("Speed", "Slow")]
public class ExactProperties
{
    private const int Seeds = 80;

    private static readonly Objective[] Linear =
    [
        Objective.Makespan,
        Objective.Cost,
        Objective.FlowTime,
        Objective.Tardiness,
        Objective.Quality,
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_default_solver_finds_the_exact_front_and_no_plan_beats_a_bound(bool isTricky)
    {
        var coverage = new Coverage();
        Assert.All(Enumerable.Range(1, Seeds), seed =>
        {
            var scenario = Modelled(seed, isTricky);
            var problem = Problem.From(scenario);
            var exact = new CpSatSolver().Solve(problem, Budget.Default, seed);
            var found = new Shop(scenario).Solve(100_000, seed);

            Assert.All(exact.Plans, plan => Assert.Equal(plan.IsFeasible, PlanChecker.Check(scenario, plan.Operations).IsValid));
            Assert.Equal(found.Plans[0].IsFeasible, exact.Plans[0].IsFeasible);
            if (!exact.Plans[0].IsFeasible)
                return;
            Assert.True(exact.IsExact);
            Assert.Equal(Points(exact), Points(found));
            Assert.All(new Front(found.Plans).Bounds, bound =>
                Assert.All(exact.Plans, plan => Assert.True(bound.Key.Sign() * (plan.Nominal(bound.Key) - bound.Value) > -1e-6))
            );
            Count(coverage, problem, isTricky);
        });

        coverage.HasOfEach(10);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void In_a_replan_neither_beats_the_other(bool isTricky)
    {
        var coverage = new Coverage();
        Assert.All(Enumerable.Range(1, Seeds), seed =>
        {
            var scenario = Modelled(seed, isTricky) with { Limits = new Dictionary<Objective, double>() };
            if (FirstReplan.Of(new Shop(scenario).Plan()) is not { StepCount: > 0 and <= 8, Frozen: [] } problem)
                return;

            var exact = new CpSatSolver().Solve(problem, Budget.Evaluations(300_000), seed);
            var found = new MemeticSolver().Solve(problem, Budget.Evaluations(100_000), seed);

            Assert.Equal(found.Plans[0].Fitness.UrgentLateness, exact.Plans[0].Fitness.UrgentLateness);
            if (!exact.IsExact)
                return;
            Assert.Equal(Points(exact), Points(found));
            Count(coverage, problem, isTricky);
        });

        coverage.HasOfEach(5);
    }

    [Fact]
    public void Both_keep_within_hours_that_run_out()
    {
        var coverage = new Coverage();

        // Beside weekly shifts, a proof would have to cover a year of them.
        var seeds = Enumerable.Range(1, 40).Where(seed => Modelled(seed, isTricky: false).Calendars.Count == 0);
        Assert.All(seeds, seed =>
        {
            var drawn = Modelled(seed, isTricky: false).WithSteps(step => step with { Split = true });
            var visit = new ShiftCalendar("visit", []) { Extra = [new Stretch(1, 4), new Stretch(9, 10 + seed % 9)] };
            var scenario = drawn with
            {
                Calendars = [visit],
                Services = [drawn.Services[0] with { Calendar = visit.Id }, .. drawn.Services.Skip(1)],
                State = new(),
                Pins = [],
            };
            var exact = new CpSatSolver().Solve(Problem.From(scenario), Budget.Default, seed);
            var found = new Shop(scenario).Solve(30_000, seed);

            Assert.All(exact.Plans, plan => Assert.Equal(plan.IsFeasible, PlanChecker.Check(scenario, plan.Operations).IsValid));
            Assert.Equal(found.Plans[0].IsFeasible, exact.Plans[0].IsFeasible);
            coverage.Count("too few hours", OutlastedHours.In(exact.Plans[0]).Any());
            coverage.Count("fronts", exact.IsExact);
            if (exact.IsExact)
                Assert.Equal(Points(exact), Points(found));
        });

        coverage.HasOfEach(2);
    }

    [Fact]
    public void Both_have_as_few_forbidden_set_ups_as_there_can_be()
    {
        var coverage = new Coverage();
        var shops = Enumerable
            .Range(1, 600)
            .Select(seed => Modelled(seed, isTricky: seed % 2 == 0))
            .Where(drawn => drawn.Calendars.Count == 0);
        Assert.All(shops.Where(drawn => drawn.AllWork.Any(step => step.Family is not null)).Take(40), drawn =>
        {
            Setup[] bans = [new("F0", null, 1) { Forbidden = true }, new("F1", "F2", 0) { Forbidden = true }];
            var scenario = drawn.WithSteps(step => step with { Attributes = AttributeValues.None })
                .WithServices(service => service with { Setups = bans, Family = service.Family ?? "F0" });
            var exact = new CpSatSolver().Solve(Problem.From(scenario), Budget.Default, 1);
            var found = new Shop(scenario).Solve(20_000);
            var fewest = exact.Plans[0].Fitness.Forbidden;

            Assert.Equal(fewest, found.Plans[0].Fitness.Forbidden);
            Assert.Equal(fewest, PlanChecker.Check(scenario, exact.Plans[0].Operations).Findings.Count(IsForbidden));
            coverage.Count("unavoidable", fewest > 0 && exact.IsProvedInfeasible);
            coverage.Count("fronts", exact.IsExact);
            if (exact.IsExact)
                Assert.Equal(Points(exact), Points(found));
        });

        coverage.HasOfEach(3);
        static bool IsForbidden(Finding finding) => finding.Message.Contains("forbidden");
    }

    [Fact]
    public void The_elevators_front_is_proved()
    {
        var front = new CpSatSolver().Solve(Problem.From(Shop.Shipped("elevator").Scenario), Budget.Default, 1);

        Assert.Equal([(40, 382), (41, 378), (42, 375), (43, 373)], front.Points(Objective.Makespan, Objective.Cost));
        Assert.True(front.IsExact);
    }

    [Fact]
    public void Limits_that_clash_only_together_are_proved_to() =>
        Assert.True(
            new CpSatSolver()
                .Solve(Problem.From(Shop.Shipped("elevator", "limits={ makespan: 40, cost: 375 }").Scenario), Budget.Default, 1)
                .IsProvedInfeasible
        );

    [Theory]
    [InlineData("objectives=[load_balance]", "cannot model load_balance")]
    [InlineData("objectives=[makespan, cost, flow_time]", "a front of 3 objectives")]
    public void What_it_cannot_model_is_refused_by_name(string setting, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() =>
                    new CpSatSolver().Solve(
                        Problem.From(Shop.Shipped("elevator", setting, "preference=").Scenario),
                        Budget.Default,
                        1
                    )
                )
                .Message
        );

    private static void Count(Coverage coverage, Problem problem, bool isTricky)
    {
        coverage.Count("fronts");
        if (!isTricky)
            return;
        var times = new OpenTimes(problem);
        coverage.Count("mixed families", times.MixesFamilies.Contains(true));
        coverage.Count("instants", times.HasInstants);
    }

    private static string[] Points(Front front) =>
        [
            .. front.Plans.Select(plan =>
                string.Join(' ', plan.Problem.Objectives.Select(objective => Math.Round(plan.Nominal.ValueOf(objective), 6)))
            ),
        ];

    /// <summary>A small scenario with certain times, cut down to what the exact solver models.</summary>
    private static Scenario Modelled(int seed, bool isTricky)
    {
        var scenario = RandomScenario.Small(seed, mostSteps: 7, isCertain: true, isTricky);
        var hasChoices =
            scenario.AllOrders.Any(order => order.DeclineCost is not null)
            || scenario.AllOrders.SelectMany(scenario.StepsOf).Any(step => step.HoldsSteps);
        Objective[] objectives = hasChoices
            ? [Linear[seed % 2 * 3], Objective.Cost]
            : [.. new[] { Linear[seed % 5], Linear[seed / 5 % 5] }.Distinct()];
        if (scenario.Objectives.Contains(Objective.LateOrders))
            objectives = [Objective.LateOrders, objectives[^1]];
        return scenario with
        {
            Objectives = objectives,
            LimitsAt = Level.Nominal,
            Orders = [.. scenario.Orders.Select(order => hasChoices ? order with { MinQuality = null } : order)],
        };
    }
}
