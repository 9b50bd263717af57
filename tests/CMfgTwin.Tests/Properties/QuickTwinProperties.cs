using System.Text.Json;

namespace CMfgTwin.Tests;

/// <summary>Each short cut of the twin against the plain way.</summary>
public class QuickTwinProperties
{
    [Fact]
    public void A_shop_and_a_logbook_that_are_used_again_give_what_fresh_ones_give()
    {
        var (runner, logbook) = (new TwinRunner(), new Logbook());
        var runningShops = 0;
        for (var seed = 1; seed <= 60; seed++)
        {
            var plan = GreedyPlan(new RandomScenario(seed).Create());
            runningShops += plan.Problem.Scenario.State.Any ? 1 : 0;
            foreach (var (number, name) in Policy.Names.Index())
            {
                var policy = Policy.Named(name, new MemeticSolver());
                var recorder = new TraceRecorder();
                var (state, sheet) = runner.Run(plan, policy, seed, number, [recorder, logbook], default);

                Assert.Equal(Plainly(plan, policy, seed, number), Describe(state, sheet, recorder, logbook));
            }
        }

        Assert.InRange(runningShops, 5, 60);
    }

    [Fact]
    public void The_inserter_puts_urgent_steps_where_a_repair_of_the_whole_plan_does()
    {
        var (finished, finishedWithPools, givenUp) = (0, 0, 0);
        for (var seed = 1; seed <= 1000; seed++)
        {
            var plan = GreedyPlan(Rushed(seed));
            if (!UrgentInserter.Serves(plan.Problem.Model, Policy.Keep))
                continue;
            var (recorder, logbook) = (new TraceRecorder(), new Logbook());
            var twin = new Twin(plan, Policy.Keep, seed, 0, recorder, logbook);
            var expected = Plainly(plan, Policy.Keep, seed, 0);
            if (twin.TryRunWithInserter(default) is { } sheet)
            {
                Assert.Equal(expected, Describe(twin.State, sheet, recorder, logbook));
                finished++;
                finishedWithPools += plan.Problem.Model.Network.HasPools ? 1 : 0;
                continue;
            }

            var again = new TwinRunner().Run(plan, Policy.Keep, seed, 0, [recorder, logbook], default);
            Assert.Equal(expected, Describe(again.State, again.Sheet, recorder, logbook));
            givenUp++;
        }

        Assert.InRange(finished, 200, 1000);
        Assert.InRange(finishedWithPools, 50, 1000);
        Assert.InRange(givenUp, 5, finished / 4);
    }

    [Theory]
    [InlineData("first-come")]
    [InlineData("shortest-time")]
    [InlineData("earliest-due")]
    [InlineData("critical-ratio")]
    public void Under_a_rule_no_step_that_could_start_ranks_before_the_one_that_does(string rule)
    {
        var referee = new Referee(rule);
        for (var seed = 1; seed <= 80; seed++)
            new Twin(GreedyPlan(Rushed(seed)), Policy.Named(rule, new MemeticSolver()), seed, 0, referee).Run(default);

        Assert.InRange(referee.RivalsSeen, 2000, int.MaxValue);
    }

    [Fact]
    public void A_ranked_queue_answers_as_a_list_that_is_searched_each_time()
    {
        var random = new Random(1);
        var order = new ShopState(new ShopModel(Shop.WithOneStep("3").Scenario)).Orders[0];
        var queue = new RankedQueue(step => step.Index % 5 > 0);
        var list = new List<(Seat Seat, bool IsWaiting, Rank? Rank)>();
        var found = 0;
        for (var move = 0; move < 4000; move++)
        {
            // The queue grows in the first half and drains in the second.
            if (list.Count == 0 || random.Next(10) < (move < 2000 ? 4 : 1))
                list.Add((queue.Add(new StepState(order, order.Steps[0].Step, move) { Option = 0 }), false, null));
            var index = random.Next(list.Count);
            var isWaiting = random.Next(5) > 0;
            Rank? rank = isWaiting && random.Next(5) > 0 ? RandomRank(random) : null;
            list[index] = (list[index].Seat, isWaiting, rank);
            queue.Update(list[index].Seat, isWaiting, rank);
            if (random.Next(4) == 0)
            {
                queue.Remove(list[index].Seat);
                list.RemoveAt(index);
            }

            var origin = random.Next(30);
            var waiting = list.Where(entry => entry.IsWaiting).Select(entry => entry.Seat.Step).ToList();
            var first = list.Where(entry => entry.Rank is not null && entry.Seat.Step.Index % 5 > 0)
                .OrderBy(entry => (entry.Rank.Value.Key - origin) / entry.Rank.Value.Divisor)
                .Select(entry => entry.Seat.Step)
                .FirstOrDefault();
            Assert.Same(first, queue.Next(origin));
            Assert.Same(waiting.LastOrDefault(), queue.LastWaiting);
            Assert.Equal(Ticks.From(3 * waiting.Count), queue.WaitingWork);
            Assert.Equal(list.Count == 0, queue.IsEmpty);
            found += first is null ? 0 : 1;
        }

        Assert.InRange(found, 2000, 4000);
    }

    private static Rank RandomRank(Random random) => new(random.Next(8) == 0 ? Ticks.Never : random.Next(30), random.Next(1, 5));

    /// <summary>A longer order book than usual, and two streams of urgent orders. Those of one come at whole hours.</summary>
    private static Scenario Rushed(int seed)
    {
        var scenario = new RandomScenario(seed, isCertain: seed % 2 == 0, mostOrders: 12).Create();
        UrgentOrder Stream(string id, Estimate every) =>
            new(new Order(id) { Product = "widget" }, new Timing { Every = every, Until = 30 }) { DueIn = 10 };
        UrgentOrder[] streams = [Stream("steady", 7), Stream("random", Estimate.Exponential(6))];
        var rushed = scenario with
        {
            Disruptions = scenario.Disruptions with { UrgentOrders = [.. scenario.Disruptions.UrgentOrders, .. streams] },
        };
        return ScenarioValidator.FindFaults(rushed).Count == 0 ? rushed : scenario;
    }

    private static Plan GreedyPlan(Scenario scenario)
    {
        var problem = Problem.From(scenario);
        return new Plan(problem, PlanRepair.Complete(problem));
    }

    private static string Plainly(Plan plan, Policy policy, int seed, int number)
    {
        var (recorder, logbook) = (new TraceRecorder(), new Logbook());
        var twin = new Twin(plan, policy, seed, number, recorder, logbook);
        return Describe(twin.State, twin.Run(default), recorder, logbook);
    }

    private static string Describe(ShopState state, KpiSheet sheet, TraceRecorder recorder, Logbook logbook)
    {
        var tracer = new CauseTracer(logbook);
        object[] all =
        [
            sheet.ToDictionary(state.Model.Scenario),
            recorder.Finish(state),
            state.Orders.Where(order => order.IsComplete).Select(order => tracer.LeadTimeOf(order).Parts),
            tracer.CriticalPath(state).Select(attempt => attempt.Step.Number),
        ];
        return JsonSerializer.Serialize(all);
    }

    /// <summary>Ranks all steps anew at each start, but for set-ups and the steps that a pin or a shift may hold back.</summary>
    private sealed class Referee(string rule) : ITwinObserver
    {
        public int RivalsSeen { get; private set; }

        public void Hear(in ShopEvent happened, ShopState state)
        {
            if (happened is not { Kind: EventKind.StepStarted, Subject: StepState started })
                return;
            if (started.Start.Unit.Lane.Setups is not null)
                return;
            var isOpen = started.Start.Unit.Lane.NextOpen(state.Now) == state.Now;
            var rivals = state
                .Orders.SelectMany(order => order.Steps)
                .Where(step => step is { Status: StepStatus.Pending, Option: >= 0, Step: { Splits: true, Pin: null } })
                .Where(step => step.Planned.Lane == started.Planned.Lane && state.HasItsParts(step))
                .Where(step => isOpen || step.NominalTicks == 0);
            foreach (var rival in rivals)
            {
                Assert.True(RankOf(started, started, state.Now) <= RankOf(rival, started, state.Now));
                RivalsSeen++;
            }
        }

        private double RankOf(StepState step, StepState started, double now)
        {
            var order = step.Order;
            var workLeft = order
                .Steps.Where(other => other.Status == StepStatus.Pending || other == started)
                .Sum(other => other.Step.Options.Min(option => option.Offer.NominalTicks(other.Pieces)));
            return rule switch
            {
                "first-come" => order.Parts.Where(part => part.Consumer == step && part.IsNeeded).Max(part => part.Since),
                "shortest-time" => step.Planned.Offer.NominalTicks(step.Pieces),
                "earliest-due" => order.Order.Due,
                _ => (order.Order.Due - now) / Math.Max(1, workLeft),
            };
        }
    }
}
