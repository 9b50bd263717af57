using System.Text.Json;
using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

public class ReplayProperties
{
    private const int Futures = 8;

    /// <summary>Set CMFGTWIN_REPLAY_SEEDS for a longer search.</summary>
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("CMFGTWIN_REPLAY_SEEDS"), out var seeds)
        ? seeds
        : 1000;

    [Fact]
    public void Replay_and_twin_agree_future_by_future()
    {
        var coverage = new Coverage();
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var plan = PlanFor(seed);
            var program = ReplayGate.ProgramFor(plan, Policy.Keep);
            coverage.Count("left to the twin by the gate", program is null);
            if (program is null)
                continue;

            // The second run shows that nothing of the first is left.
            var replay = new VectorReplay(program, Futures);
            replay.Run(seed, 100);
            replay.Run(seed, 0);
            coverage.Count("futures handed to the twin", replay.NeedsTwin.Contains(true));
            var served = Enumerable.Range(0, Futures).Where(future => !replay.NeedsTwin[future]).ToList();
            var setups = new SetupCounter();
            served.ForEach(future => AssertAgreement(new Twin(plan, Policy.Keep, seed, future, setups), replay, seed, future));
            coverage.Count("set-ups spoilt", setups.Unfinished > 0);
            if (served.Count > 0)
                CountFeatures(coverage, plan, Replication.Run(plan, Policy.Keep, seed, served[0]).Trace);
        }

        coverage.HasOfEach(5);
    }

    [Fact]
    public async Task A_study_is_the_same_by_replay_and_by_twin()
    {
        var coverage = new Coverage();
        for (var seed = 1; seed <= 100; seed++)
        {
            var plan = PlanFor(seed);
            if (ReplayGate.ProgramFor(plan, Policy.Keep) is null)
                continue;

            // Alone, the replay gets whole blocks. Beside the twin it gets the twin's small chunks.
            var alone = await StudyOf(plan, Policy.Keep);
            var both = await StudyOf(plan, Policy.Keep, new KeepInTwin());
            AssertAlike(both[1], alone[0]);
            AssertAlike(both[1], both[0]);
            coverage.Count("all futures finish", alone[0].UnfinishedReplications == 0);
            coverage.Count("not all futures finish", alone[0].UnfinishedReplications > 0);
            coverage.Count("a running shop", plan.Problem.Scenario.State.Any);
        }

        coverage.HasOfEach(5);
    }

    [Theory]
    [InlineData("{ service: A, every: [1, 9] }")]
    [InlineData("{ service: A, every: [2, 4], duration: 1, interrupted: restart }")]
    public async Task Futures_in_which_a_step_is_given_up_are_the_twins(string outage)
    {
        // The service goes for good before the step is done, or never stays up for long enough: in about half of them.
        var plan = Shop.WithOneStep("[1, 7]", outage).Plan();
        var (replayed, simulated) = (await StudyOf(plan, Policy.Keep), await StudyOf(plan, new KeepInTwin()));

        Assert.NotNull(ReplayGate.ProgramFor(plan, Policy.Keep));
        Assert.InRange(replayed[0].UnfinishedReplications, 3, 21);
        AssertAlike(simulated[0], replayed[0]);
    }

    [Fact]
    public async Task A_declined_order_has_its_cost_and_no_completion()
    {
        var plan = Shop.Of(
                """
                services: [A]
                orders:
                  - { id: cheap, steps: [{ id: s, on: "A [1, 3] $2" }] }
                  - { id: dear, optional: true, decline_cost: 5, steps: [{ id: s, on: "A 1 $50" }] }
                objectives: [cost]
                """
            )
            .Plan();
        var result = (await StudyOf(plan, Policy.Keep))[0];

        Assert.NotNull(ReplayGate.ProgramFor(plan, Policy.Keep));
        Assert.Equal((2 + 5, 24, 0), (result.Kpis[Kpi.Cost].Mean, result.Orders[0].Completion.N, result.Orders[1].Completion.N));
    }

    [Theory]
    [InlineData("keep", true)]
    [InlineData("repair", false)]
    [InlineData("reschedule", false)]
    [InlineData("periodic", false)]
    [InlineData("first-come", false)]
    public void A_service_that_comes_back_is_replayed_only_under_a_policy_that_ignores_it(string policy, bool isServed)
    {
        var shop = Shop.WithOneStep("1").Scenario with { State = new() { Down = [new PastOutage("A") { Duration = 2 }] } };

        var program = ReplayGate.ProgramFor(new Shop(shop).Plan(), Policy.Named(policy, new MemeticSolver()));

        Assert.Equal(isServed, program is not null);
    }

    /// <summary>With certain times, instants often coincide.</summary>
    private static Plan PlanFor(int seed)
    {
        var generator = new RandomScenario(seed, isCertain: seed % 2 == 0, alwaysSetups: seed % 5 == 0);
        var scenario = generator.Create();
        var failing = WithOutagesOnly(scenario, generator.MoreOutages(seed % 7), failsAsWhole: seed % 5 > 1);
        var unsplit = failing.WithSteps(step => step.Options.Count > 0 ? step with { Split = false } : step);

        // Some stay as they are drawn, for the gate to deal with.
        Scenario[] drafts = seed % 11 == 0 ? [scenario] : [seed % 3 == 0 ? unsplit : failing, failing, scenario];
        return new Shop(drafts.First(draft => ScenarioValidator.FindFaults(draft).Count == 0)).Solve(20).Plans[0];
    }

    /// <summary>Some work that is under way is spoilt at once. If pools fail as a whole, more of them pass the gate.</summary>
    private static Scenario WithOutagesOnly(Scenario scenario, Outage[] more, bool failsAsWhole)
    {
        var spoiling = scenario
            .State.Running.Where(work => work.Order == "O1")
            .Select(work => new Outage(work.Service, new Timing { At = scenario.State.Now })
            {
                Duration = 1,
                Interrupted = Interruption.Restart,
            });
        bool MayFailApart(Outage outage) =>
            (outage.Units is not null || outage.EveryBusy is not null)
            && scenario.Services.Any(service => service.Capacity > 1 && Concerns(outage, scenario, service.Id));
        Outage[] all = [.. scenario.Disruptions.Outages, .. more, .. spoiling];
        var outages = Array.FindAll(all, outage => !(failsAsWhole && MayFailApart(outage)));
        return scenario with { Rework = false, Disruptions = new Disruptions { Outages = outages } };
    }

    private static void AssertAgreement(Twin twin, VectorReplay replay, int seed, int future)
    {
        var (expected, actual) = (twin.Run(default), replay.Kpis.Sheets[future]);
        void AssertSame(string what, double inTwin, double inReplay, double noise = 0) =>
            Assert.True(
                inTwin.Equals(inReplay) || Math.Abs(inTwin - inReplay) <= noise,
                $"Seed {seed}, future {future}: {what} is {inTwin} in the twin, and {inReplay} in the replay."
            );

        // Times are whole ticks. Money and ratings are summed in another order.
        foreach (var (number, order) in twin.State.Orders.Index().Where(order => !order.Item.IsDeclined))
            AssertSame(order.Order.Id, order.LastDelivery, replay.Kpis.CompletionsOf(number)[future]);
        foreach (var (service, used) in KpiSheet.UsedTimes(twin.State).Index())
        {
            var inReplay = replay.Kpis.BusyOf(service)[future] - replay.Kpis.OvertimeOf(service)[future];
            AssertSame($"the work of service {service}", used, inReplay);
        }

        foreach (var kpi in KpiSheet.ReportedFor(twin.State.Model.Scenario))
            AssertSame(kpi.Name(), expected[kpi], actual[kpi], noise: 1e-10);
    }

    private static void CountFeatures(Coverage coverage, Plan plan, Trace trace)
    {
        var (scenario, network) = (plan.Problem.Scenario, plan.Problem.Model.Network);
        Lane LaneOf(Operation work) => network.LaneOf(network.ServiceNumbers[work.Service]);
        bool MeetsBreak(Operation work) => LaneOf(work).Hours?.NextChange(Ticks.From(work.Start)) < Ticks.From(work.End.Value);
        static bool IsOfUnit(Outage outage) => outage.Service is not null && (outage.Units == 1 || outage.EveryBusy is not null);
        int CapacityOf(string service) => network.Services[network.ServiceNumbers[service]].Capacity;
        bool IsUnsplit(Operation work) => scenario.AllWork.Any(step => step.Id == work.Step && !step.Split);
        bool IsHit(Operation work) =>
            trace.Outages.Any(outage => outage.Service == work.Service && outage.Start > work.Start && outage.Start < work.End);
        var (done, outages) = (trace.Operations, scenario.Disruptions.Outages);
        bool Strikes(Func<Outage, bool> isOfKind) =>
            done.Concat(trace.LostWork).Any(work =>
                (IsHit(work) || trace.LostWork.Contains(work))
                && outages.Any(outage => isOfKind(outage) && Concerns(outage, scenario, work.Service))
            );

        coverage.Count("work over a break", done.Any(work => MeetsBreak(work) && !IsUnsplit(work)));
        coverage.Count("overtime", done.Any(work => MeetsBreak(work) && IsUnsplit(work)));
        coverage.Count("set-ups", trace.Setups.Count > 0);
        coverage.Count("set-ups hit", trace.Setups.Any(IsHit));
        coverage.Count("pools hit", done.Any(work => LaneOf(work).UnitCount > 1 && IsHit(work)));
        coverage.Count("trips", trace.Trips.Count > 0);
        coverage.Count("pinned starts", plan.Problem.Pinned.Length > 0);
        coverage.Count("finished work", scenario.State.Finished.Count > 0);
        coverage.Count("running work", scenario.State.Running.Count > 0);
        coverage.Count("running work spoilt", trace.LostWork.Any(work => work.Start < scenario.State.Now));
        coverage.Count("down at the start", scenario.State.Down.Count > 0);
        coverage.Count("the planner's routes", plan.Problem.Orders.Any(order => order.Routes is not null));
        coverage.Count("declined orders", plan.Declined.Count > 0);
        coverage.Count("correlation", scenario.Providers.Count > 0);
        coverage.Count("limits", scenario.HasLimits);
        coverage.Count("resume", Strikes(outage => outage.Interrupted == Interruption.Resume));
        coverage.Count("restart", trace.LostWork.Count > 0);
        coverage.Count("finish", Strikes(outage => outage.Interrupted == Interruption.Finish));
        coverage.Count("provider outages", Strikes(outage => outage.Provider is not null));
        coverage.Count("wear", Strikes(outage => outage.EveryBusy is not null));
        coverage.Count("units that fail apart", outages.Any(outage => IsOfUnit(outage) && CapacityOf(outage.Service) > 1));
    }

    private static bool Concerns(Outage outage, Scenario scenario, string service) =>
        outage.Service == service || outage.Provider == scenario.Services.Single(each => each.Id == service).Place;

    private static async Task<IReadOnlyList<PolicyResult>> StudyOf(Plan plan, params Policy[] policies) =>
        (await new Study(plan.Problem.Scenario, plan) { Policies = policies, Replications = 24, Threads = 1 }.RunAsync()).Results;

    /// <summary>Rounding can tip a cost into the next bin of a histogram, or make another future the typical one.</summary>
    private static void AssertAlike(PolicyResult expected, PolicyResult actual)
    {
        static JsonNode Figures(PolicyResult result) =>
            JsonSerializer.SerializeToNode((object[])[result.Kpis, result.Orders, result.Services, result.CriticalSteps]);
        AssertAlike(Figures(expected), Figures(actual));
    }

    private static void AssertAlike(JsonNode expected, JsonNode actual)
    {
        if (expected?.GetValueKind() == JsonValueKind.Number)
        {
            Assert.Equal((double)expected, (double)actual, tolerance: 1e-6);
        }
        else if (expected is JsonArray items)
        {
            Assert.Equal(items.Count, actual.AsArray().Count);
            foreach (var (index, item) in items.Index())
                AssertAlike(item, actual[index]);
        }
        else if (expected is JsonObject keys)
        {
            foreach (var (key, value) in keys)
                AssertAlike(value, actual[key]);
        }
        else
        {
            Assert.Equal(expected?.ToString(), actual?.ToString());
        }
    }

    private sealed class SetupCounter : ITwinObserver
    {
        public int Unfinished { get; private set; }

        public void Hear(in ShopEvent happened, ShopState state)
        {
            if (happened.Kind == EventKind.SetupStarted)
                Unfinished++;
            else if (happened.Kind == EventKind.SetupEnded)
                Unfinished--;
        }
    }

    /// <summary>It does what keep does, but the gate cannot know that.</summary>
    private sealed class KeepInTwin() : Policy("twin")
    {
        protected internal override Triggers Heeds => Triggers.None;

        internal override bool MovesWork => false;

        internal override bool FollowsPlan => false;

        protected internal override Plan React(Situation situation) => null;
    }
}
