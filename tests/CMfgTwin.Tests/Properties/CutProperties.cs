namespace CMfgTwin.Tests;

/// <summary>A replication that is cut at an instant, and stated as a scenario's state, goes on as it did.</summary>
public class CutProperties
{
    private const int CutsPerTrace = 4;

    /// <summary>Set CMFGTWIN_CUT_SEEDS for a longer search.</summary>
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("CMFGTWIN_CUT_SEEDS"), out var seeds)
        ? seeds
        : 400;

    [Fact]
    public void With_certain_times_the_rest_is_the_same()
    {
        var coverage = new Coverage();
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var random = new Random(seed);
            var scenario = ScenarioFor(seed, random);
            var plan = new Shop(scenario).Solve(50).Plans[0];
            var whole = Replication.Run(plan, Policy.Keep, seed);
            var trace = whole.Trace;
            if (whole.Makespan() is not > 0 || trace.Orders.Count < scenario.Orders.Count)
                continue;
            for (var cut = 0; cut < CutsPerTrace; cut++)
            {
                // Half of the cuts fall on the very instant of an event.
                var events = trace.Operations.Concat(trace.Setups).Select(work => work.End.Value).ToList();
                var now = cut % 2 == 0 ? events[random.Next(events.Count)] : Math.Round(random.NextDouble() * events.Max(), 2);
                if (now == 0 || !CanBeStated(trace, now))
                    continue;
                var running = StatedAt(scenario, trace, now);
                AssertSameRest(running, plan, whole, $"Seed {seed} at {now}");
                CountFeatures(coverage, running, trace);
            }
        }

        coverage.HasOfEach(10);
    }

    /// <summary>
    /// A state gives a step the first of its service's options, so the others go. Each service has at most one stream of
    /// outages, since nothing would tell which of two a stated one belongs to.
    /// </summary>
    private static Scenario ScenarioFor(int seed, Random random)
    {
        var drawn = new RandomScenario(seed, isCertain: true, hasDisruptions: false).CreateWithPlainState();
        Outage OutageOf(Service service) =>
            random.Next(3) switch
            {
                0 => new Outage(service.Id, new Timing()) { EveryBusy = random.Next(4, 12) },
                1 => new Outage(service.Id, new Timing { Every = random.Next(5, 15) }),
                _ => new Outage(service.Id, new Timing { At = random.Next(5), Every = random.Next(5, 15) }),
            } with
            {
                Duration = random.Next(1, 5),
            };
        drawn = drawn.WithSteps(step => step with { Options = [.. step.Options.DistinctBy(option => option.Service)] });
        var scenario = drawn with
        {
            State = new StartingState(),
            Pins = [],
            Disruptions = new Disruptions
            {
                Outages = [.. drawn.Services.Where(service => service.Capacity == 1 && random.Next(3) == 0).Select(OutageOf)],
                LateMaterial = random.Next(3) == 0 ? [new LateMaterial("O0", random.Next(1, 9))] : [],
            },
        };

        // A plan that is read anew gives a shared queue the order of its own starts, which a disruption may have changed.
        if (scenario.Services.Any(service => service is { Capacity: > 1, Setups.Count: 0 }))
            scenario = scenario with { Disruptions = new Disruptions() };

        // After a disruption its planned starts are later too, and set-ups that are just in time go by those.
        if (scenario.Disruptions.Any)
            scenario = scenario with { Conventions = scenario.Conventions with { SetupsJustInTime = false } };
        return ScenarioValidator.FindFaults(scenario).Count == 0 ? scenario : ScenarioFor(seed + 1_000_000, random);
    }

    /// <summary>A state does not tell of a repair that is over. So work under way must not have waited for one.</summary>
    private static bool CanBeStated(Trace trace, double now) =>
        !trace.Operations.Concat(trace.Setups).Any(work =>
            work.Start < now
            && work.End > now
            && trace.Outages.Any(outage => outage.Service == work.Service && outage.End > work.Start && outage.End <= now)
        );

    private static (string Order, string Step, int? Pass) NameOf(Operation work) => (work.Order, work.Step, work.Pass);

    private static Scenario StatedAt(Scenario scenario, Trace trace, double now)
    {
        PastWork Stated(Operation work) =>
            new(work.Order, work.Step, work.Service)
            {
                Pass = work.Pass,
                Unit = work.Unit,
                Start = work.Start,
                End = work.End <= now ? work.End : null,
            };
        var begun = trace.Operations.Where(work => work.Start < now).ToList();
        bool HasBegun(Operation setup) => begun.Exists(work => NameOf(work) == NameOf(setup));
        var down = trace.Outages.Where(outage => outage.Start <= now && !(outage.End <= now));
        return scenario with
        {
            State = new StartingState
            {
                Now = now,
                Finished = [.. begun.Where(work => work.End <= now).Select(Stated)],
                Running = [.. begun.Where(work => work.End > now).Select(Stated)],
                SettingUp = [.. trace.Setups.Where(setup => setup.Start < now && !HasBegun(setup)).Select(Stated)],
                Down =
                [
                    .. down.Select(outage => new PastOutage(outage.Service)
                    {
                        Since = outage.Start,
                        Duration = scenario.Disruptions.Outages.Single(terms => terms.Service == outage.Service).Duration,
                    }),
                ],
            },
        };
    }

    private static void AssertSameRest(Scenario running, Plan first, Replication whole, string name)
    {
        var now = running.State.Now;
        var open = whole.Trace.Operations.Where(work => work.Start >= now).Select(NameOf).ToHashSet();
        var plan = Plan.From(Problem.From(running), [.. first.Operations.Where(work => open.Contains(NameOf(work)))]);
        var rest = Replication.Run(plan, Policy.Keep, seed: 1);

        // Of units that are free at one instant, any will do.
        string Describe(Replication run) =>
            string.Join(
                "\n",
                run.Trace.Operations.Where(work => work.End > now || work.Start >= now)
                    .Select(work => $"{name}: {work.Order}/{work.Step} {work.Pass} {work.Service} {work.Start} {work.End}")
                    .Order()
                    .Concat(run.Trace.Orders.Select(order => $"{name}: {order.Id} is complete at {order.Completion}"))
            );
        Assert.Equal(Describe(whole).Split('\n'), Describe(rest).Split('\n'));
        Assert.True(PlanChecker.Check(running, rest.Trace).IsValid, name);
        var verdict = PlanChecker.Check(running, plan.Operations);
        Assert.True(plan.IsFeasible == verdict.IsValid, $"{name}: {string.Join(' ', verdict.Findings)}");
        Assert.All(plan.Objectives, objective => Assert.Equal(objective.Value.Nominal, verdict.Objectives[objective.Key], 1e-6));
    }

    private static void CountFeatures(Coverage coverage, Scenario running, Trace trace)
    {
        var (state, outages) = (running.State, running.Disruptions.Outages);
        bool FailsBeforeAndAfter(Outage terms) =>
            trace.Outages.Any(outage => outage.Service == terms.Service && outage.Start < state.Now)
            && trace.Outages.Any(outage => outage.Service == terms.Service && outage.Start > state.Now);
        coverage.Count("running work", state.Running.Count > 0);
        coverage.Count("parts on the road", trace.Trips.Any(trip => trip.Start < state.Now && trip.End > state.Now));
        coverage.Count("complete orders", trace.Orders.Any(order => order.Completion < state.Now));
        coverage.Count("set-ups under way", state.SettingUp.Any(setup => setup.End is null));
        coverage.Count("set-ups done ahead", state.SettingUp.Any(setup => setup.End is not null));
        coverage.Count("services that are down", state.Down.Count > 0);
        coverage.Count("wear", outages.Any(outage => outage.EveryBusy is not null && FailsBeforeAndAfter(outage)));
        coverage.Count("streams", outages.Any(outage => outage.EveryBusy is null && FailsBeforeAndAfter(outage)));
        coverage.Count("late material", running.Disruptions.LateMaterial.Count > 0);
        coverage.Count("set-ups just in time", running.Conventions.SetupsJustInTime && trace.Setups.Count > 0);
        coverage.Count("shifts", running.Calendars.Count > 0);
    }
}
