namespace CMfgTwin.Tests;

/// <summary>Random shops and plants with a state as an export has it. Other properties meet few of those.</summary>
public class MorningProperties
{
    private const double TicksOfRounding = 10;

    /// <summary>Set CMFGTWIN_MORNING_SEEDS for a longer search. About one seed in four gives a running shop.</summary>
    private static readonly string Asked = Environment.GetEnvironmentVariable("CMFGTWIN_MORNING_SEEDS");
    private static readonly int Seeds = int.TryParse(Asked, out var count) ? count : 100;

    private static readonly (int Seed, Scenario Scenario)[] Mornings =
    [
        .. from seed in Enumerable.Range(1, Seeds)
        let isCertain = seed % 3 == 0
        let drawn = seed % 4 == 0
            ? new RandomPlant(seed / 4, isCertain).CreateWithPlainState()
            : new RandomScenario(seed, isCertain).CreateWithPlainState()
        where drawn.State.Any
        select (seed, new RandomMorning(seed, isCertain).AddTo(drawn)),
    ];

    [Fact]
    public void Plans_and_traces_pass_the_checker_and_lead_times_add_up()
    {
        var coverage = new Coverage();
        Assert.All(Mornings, morning =>
        {
            var (seed, scenario) = morning;
            if (seed % 2 == 1 && RandomMorning.StartingNow(scenario) is var now && ScenarioValidator.FindFaults(now).Count == 0)
                scenario = now;
            var plan = new Shop(scenario).Solve(30, seed).Plans[0];
            PlantRules.PassesTheChecker(plan);
            foreach (var name in new[] { "keep", Policy.Names[seed % Policy.Names.Count] })
            {
                var policy = Policy.Named(name, new MemeticSolver());
                Assert.Empty(PlanChecker.Check(scenario, Replication.Run(plan, policy, seed).Trace).Findings);
            }

            Assert.All(LeadTimesUnder(plan, seed), part => Assert.True(part >= 0));
            Count(coverage, plan.Problem.Scenario.State);
        });

        coverage.HasOfEach(1);
    }

    [Fact]
    public void Nothing_changes_if_the_start_is_moved_to_now() =>
        Assert.All(Mornings, morning =>
        {
            var pair = Restatements.StartedNow(morning.Scenario);
            if (ScenarioValidator.FindFaults(pair.Original).Count > 0)
                return;
            var results = new RestatedResults(pair, morning.Seed);
            string[] policies = ["keep", "first-come"];
            foreach (var both in policies.Select(results.Futures).Append(results.Plans()).Append(results.Verdicts()))
                Assert.Equal(both.Value.Item1, both.Value.Item2);
            var original = LeadTimesUnder(results.Given, morning.Seed);
            var other = LeadTimesUnder(results.Restated, morning.Seed);
            Assert.Equal(original, other, (one, another) => Math.Abs(one - another) < TicksOfRounding);
        });

    /// <summary>In ticks: the parts of each order's lead time.</summary>
    private static double[] LeadTimesUnder(Plan plan, int seed)
    {
        var logbook = new Logbook();
        var twin = new Twin(plan, Policy.Keep, seed, 0, logbook);
        twin.Run(default);
        var splits = twin.State.Orders.Where(order => order.IsComplete).Select(new CauseTracer(logbook).LeadTimeOf);
        return [.. splits.SelectMany(split => split.Parts)];
    }

    private static void Count(Coverage coverage, StartingState read)
    {
        coverage.Count("pieces done", read.Running.Any(work => work.Done > 0));
        coverage.Count("no piece done", read.Running.Any(work => work.Done == 0));
        coverage.Count("all pieces done", read.Finished.Any(work => work.Done is not null));
        coverage.Count("set aside", read.SetAside.Count > 0);
        coverage.Count("never booked", read.Finished.Any(work => work.IsAssumed));
        coverage.Count("down until", read.Down.Any(outage => !outage.IsOverBy(read.Now)));
        coverage.Count("back already", read.Down.Any(outage => outage.IsOverBy(read.Now)));
        coverage.Count("work before the start", read.AllWork.Any(work => work.Start < 0));
    }
}
