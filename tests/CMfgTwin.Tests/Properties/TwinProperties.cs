using System.Text.Json;

namespace CMfgTwin.Tests;

public class TwinProperties
{
    private static readonly Policy[] Policies = [.. Policy.Names.Select(name => Policy.Named(name, new MemeticSolver()))];

    public static TheoryData<int> Seeds => RandomScenario.Seeds(150);

    public static TheoryData<int> FewSeeds => RandomScenario.Seeds(30);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_trace_passes_the_checker(int seed)
    {
        var plan = PlanFor(new RandomScenario(seed, isCertain: seed % 2 == 0));
        foreach (var policy in Policies)
        {
            for (var number = 0; number < 3; number++)
            {
                Assert.Empty(
                    PlanChecker.Check(plan.Problem.Scenario, Replication.Run(plan, policy, seed, number).Trace).Findings
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void With_certain_times_the_twin_reproduces_the_plan(int seed)
    {
        var plan = PlanFor(new RandomScenario(seed, isCertain: true, hasDisruptions: false));
        var run = Replication.Run(plan, Policy.Keep, seed);

        // The trace holds what was running too. Of units that are free at one instant, any will do.
        Assert.Equal(
            plan.Operations.Select(operation => operation with { Unit = null }).ToHashSet(),
            run.Trace.Operations.Where(operation => operation.Start >= plan.Problem.Scenario.State.Now)
                .Select(operation => operation with { Unit = null })
                .ToHashSet()
        );
        Assert.Equal(plan.Setups.ToHashSet(), run.Trace.Setups.ToHashSet());
        Assert.All(plan.Objectives, objective =>
        {
            var isMeanOverNoOrders =
                plan.Nominal.Totals.Orders == 0 && (objective.Key == Objective.FlowTime || objective.Key.MoreIsBetter());
            Assert.Equal(
                isMeanOverNoOrders ? double.NaN : objective.Value.Nominal,
                run.Kpis[Enum.Parse<Kpi>(objective.Key.ToString())] ?? double.NaN,
                1e-9
            );
        });
    }

    [Fact]
    public void With_certain_times_the_last_replan_comes_true()
    {
        var coverage = new Coverage();
        for (var seed = 1; seed <= 150; seed++)
        {
            var run = Replication.Run(PlanFor(new RandomScenario(seed, isCertain: true)), Policies[1], seed);
            if (run.Trace.Replans.Count == 0 || run.Makespan() is null || run.Trace.Orders.Any(order => order.IsCancelled))
                continue;
            Assert.Equal(run.Trace.Replans[^1].Makespan, run.Makespan().Value, tolerance: 1e-9);
            coverage.Count("a last re-plan");
        }

        coverage.HasOfEach(50);
    }

    [Fact]
    public void No_order_is_lost_while_a_service_can_do_each_of_its_steps()
    {
        var coverage = new Coverage();
        for (var seed = 1; seed <= 200; seed++)
        {
            // M0 goes for good in mid-work, or during a repair. Every step gets a way round it.
            var drawn = new RandomScenario(seed, hasDisruptions: false).Create() with { State = new(), Pins = [] };
            var spare = new Service("spare") { Provider = drawn.Services[0].Provider, Offers = drawn.Services[0].Offers };
            var failure = new Outage("M0", new Timing { At = 1 + seed % 7 }) { Duration = seed % 2 == 0 ? 9 : null };
            var scenario = drawn.WithSteps(step =>
                step.Options.Any(option => option.Service == "M0")
                    ? step with { Options = [.. step.Options, new Option("spare", new Offer(9))] }
                    : step
            );
            scenario = scenario with
            {
                Services = [.. scenario.Services, spare],
                Disruptions = new Disruptions { Outages = [failure], Leaves = [new ServiceChange("M0", 8)] },
            };
            var policy = Policies[1 + seed % (Policies.Length - 1)];
            var run = Replication.Run(new Shop(scenario).Solve(50).Plans[0], policy, seed);

            Assert.True(run.Kpis[Kpi.Unfinished] == 0, $"Seed {seed} under {policy}");
            Assert.Empty(PlanChecker.Check(scenario, run.Trace).Findings);
            coverage.Count("lost at once", run.Trace.LostWork.Count > 0 && failure.Duration is null);
            coverage.Count("lost during a repair", run.Trace.LostWork.Count > 0 && failure.Duration is not null);
        }

        coverage.HasOfEach(10);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Replay_and_twin_agree_replication_by_replication(int seed)
    {
        var plan = PlanFor(new RandomScenario(seed, hasDisruptions: false, isPlain: true));
        var replay = new VectorReplay(ReplayGate.ProgramFor(plan, Policy.Keep));
        replay.Run(seed, 0);
        replay.Run(seed, 1000);
        var sheets = replay.Kpis.Sheets.ToArray();
        for (var lane = 0; lane < replay.Width; lane += 7)
        {
            var twin = new Twin(plan, Policy.Keep, seed, 1000 + lane);
            var sheet = twin.Run(default);

            Assert.All(KpiSheet.ReportedFor(plan.Problem.Scenario), kpi => Assert.Equal(sheet[kpi], sheets[lane][kpi], 1e-10));
            Assert.All(twin.State.Orders.Index(), order =>
                Assert.Equal(order.Item.LastDelivery, replay.Kpis.CompletionsOf(order.Index)[lane])
            );
        }
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public async Task The_thread_count_changes_nothing(int seed)
    {
        var shop = new Shop(new RandomScenario(seed, hasDisruptions: seed % 3 > 0, mostOrders: 8).Create());
        async Task<string> Everything(int threads)
        {
            var front = shop.Solve(6000, seed, threads);
            var study = await new Study(shop.Scenario, front.Plans[0])
            {
                Replications = seed % 3 > 0 ? 30 : 3000,
                Threads = threads,
            }.RunAsync();
            return JsonSerializer.Serialize((object[])[front.Plans.Select(plan => plan.Operations), study]);
        }

        Assert.Equal(await Everything(1), await Everything(5));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Changing_the_future_changes_no_earlier_decision(int seed)
    {
        const double fork = 8.5;
        var before = new RandomScenario(seed).Create();
        var urgent = before.Disruptions.UrgentOrders;
        var outages = before.Disruptions.Outages;
        var after = before with
        {
            Disruptions = before.Disruptions with
            {
                UrgentOrders =
                [
                    new UrgentOrder(new Order("surprise") { Product = "widget" }, new Timing { At = fork }),
                    .. urgent.Where(order => !(order.Timing.At > fork)),
                ],
                Outages = [new Outage("M0", new Timing { At = fork }), .. outages.Where(outage => !(outage.Timing.At > fork))],
            },
        };
        string[] Past(Scenario scenario, Policy policy)
        {
            var trace = Replication.Run(new Shop(scenario).Solve(500, seed).Plans[0], policy, seed).Trace;
            return
            [
                .. trace
                    .Operations.Concat(trace.LostWork)
                    .Concat(trace.Rework)
                    .Where(operation => operation.Start < fork)
                    .Select(operation => (operation with { End = null }).ToString())
                    .Order(),
                .. trace.Trips.Where(trip => trip.Start < fork).Select(trip => (trip with { End = null }).ToString()),
                .. trace.Replans.Where(replan => replan.At < fork).Select(replan => replan.ToString()),
            ];
        }

        Assert.All(Policies, policy => Assert.Equal(Past(before, policy), Past(after, policy)));
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void All_policies_face_the_same_arrivals_and_outages(int seed)
    {
        // Failures by working time depend on the work, and so on the policy.
        var scenario = new RandomScenario(seed).Create();
        var plan = new Shop(
            scenario with
            {
                Disruptions = scenario.Disruptions with
                {
                    Outages = [.. scenario.Disruptions.Outages.Where(outage => outage.EveryBusy is null)],
                },
            }
        )
            .Solve(500)
            .Plans[0];
        var kept = Replication.Run(plan, Policies[0], seed).Trace;
        var replanned = Replication.Run(plan, Policies[1], seed).Trace;

        Assert.Equal(
            kept.Orders.Select(order => (order.Id, order.Release)),
            replanned.Orders.Select(order => (order.Id, order.Release))
        );
        Assert.All(kept.Outages.Zip(replanned.Outages), pair =>
            Assert.Equal(pair.First with { End = null }, pair.Second with { End = null })
        );
    }

    private static Plan PlanFor(RandomScenario generator) => new Shop(generator.Create()).Solve(500).Plans[0];
}
