namespace CMfgTwin.Tests;

/// <summary>In random plants: the replays against the twin and the timetable, and the causes against the clock.</summary>
public class PlantHindsightProperties
{
    private static readonly string Asked = Environment.GetEnvironmentVariable("CMFGTWIN_PLANT_SEEDS");

    /// <summary>Set CMFGTWIN_PLANT_SEEDS for a longer search.</summary>
    public static int[] Seeds { get; } = [.. Enumerable.Range(1, int.TryParse(Asked, out var count) ? count : 18)];

    [Fact]
    public void The_replay_is_the_twin_for_any_plan_with_the_keys_that_it_serves()
    {
        var coverage = new Coverage();
        Assert.All(Seeds, seed =>
        {
            var plant = Replayable(new RandomPlant(2 * seed, isCertain: seed % 4 == 0).Create());
            var outages = seed % 3 == 0 ? plant.Disruptions.Outages : [];
            var problem = Problem.From(plant with { Disruptions = new() { Outages = outages } });
            var served = PlantRules.IsReplayedAsInTheTwin(PlantRules.AnyPlanFor(problem, new Random(seed)), futures: 3);
            CountTraits(coverage, served > 0 ? problem.Traits : Traits.None);
        });

        coverage.HasOfEach(1);
    }

    [Fact]
    public void With_certain_times_the_replay_for_risk_is_the_timetable()
    {
        var coverage = new Coverage();
        Assert.All(Seeds, seed =>
        {
            var problem = Problem.From(Replayable(new RandomPlant(2 * seed, isCertain: true, hasDisruptions: false).Create()));
            var plan = PlantRules.AnyPlanFor(problem, new Random(seed));
            var replay = new RiskReplay(problem, new SampledFutures(problem, seed, _ => 1), RiskMeasure.Mean);
            var fitness = plan.Fitness;
            replay.Rescore(plan.Solution.OptionsInForce(), plan.Solution.Sequence, plan.Nominal, ref fitness);

            Assert.True(RiskReplay.Serves(problem));
            foreach (var order in Enumerable.Range(0, problem.Orders.Length).Where(order => !plan.Declines(order)))
                Assert.All(replay.CompletionsOf(order).ToArray(), time => Assert.Equal(plan.Nominal.Completion[order], time));
            CountTraits(coverage, problem.Traits);
        });

        coverage.HasOfEach(1);
    }

    [Fact]
    public void No_part_of_a_lead_time_is_negative_and_holdups_lie_within_their_parts() =>
        Assert.All(Seeds, seed =>
        {
            var plan = PlantRules.QuickPlanFor(new RandomPlant(seed, isCertain: seed % 4 < 2).Create());
            var logbook = new Logbook();
            var policy = Policy.Named(Policy.Names[seed % Policy.Names.Count], new MemeticSolver());
            var twin = new Twin(plan, policy, seed, 0, logbook);
            twin.Run(default);
            var tracer = new CauseTracer(logbook);

            Assert.All(twin.State.Orders.Where(order => order.IsComplete).Select(tracer.LeadTimeOf), split =>
            {
                Assert.True(split.Parts.Min() >= 0, string.Join(", ", split.Parts));
                foreach (var blamed in split.Holdups.GroupBy(entry => PartOf(entry.Key.Kind), entry => entry.Value))
                    Assert.InRange(blamed.Sum(), 0, split.Parts[(int)blamed.Key]);
            });
            var starts = tracer.CriticalPath(twin.State).Select(attempt => attempt.Start).ToList();
            Assert.Equal(starts.OrderDescending(), starts);
        });

    private static LeadTimePart PartOf(HoldupKind kind) =>
        kind switch
        {
            HoldupKind.Wait => LeadTimePart.Wait,
            HoldupKind.HelperClosed => LeadTimePart.Closed,
            HoldupKind.HelperDown => LeadTimePart.Outage,
            HoldupKind.Order or HoldupKind.Material => LeadTimePart.Supply,
            _ => LeadTimePart.Queueing,
        };

    private static void CountTraits(Coverage coverage, Traits traits)
    {
        Traits[] served = [Traits.Waits, Traits.Releases, Traits.Supplies, Traits.Links, Traits.Helpers, Traits.SetupHelpers];
        foreach (var trait in served)
            coverage.Count(trait.ToString(), traits.HasFlag(trait));
    }

    /// <summary>Without longest waits, overlap, batches and rework; and without its state, if that needs them.</summary>
    private static Scenario Replayable(Scenario plant)
    {
        var plain = plant
            .WithSteps(step => step with { MaxWait = null, Overlap = null, Rework = null })
            .WithServices(service => service with { Batch = null }) with
        {
            Rework = false,
        };
        return ScenarioValidator.FindFaults(plain).Count == 0 ? plain : plain with { State = new() };
    }
}
