namespace CMfgTwin.Tests;

/// <summary>The searches time their plans in part, and in open time. Here each is held to the plain timetable.</summary>
public class SearchProperties
{
    [Fact]
    public void After_every_tabu_move_the_graph_agrees_with_the_plain_timetable()
    {
        var (tally, tails) = (new FeatureTally(), new Coverage());
        Objective[] objectives = [Objective.Makespan, Objective.FlowTime, Objective.Cost];
        foreach (var (seed, problem) in SearchRig.Problems(150, scenario => scenario with { Objectives = objectives }))
        {
            var rig = new SearchRig(problem, seed, effort: 60);
            var search = new TabuSearch(rig.Bench, rig.Pressure, rig.Pricing);
            var fresh = new Tails(problem, rig.Graph);
            search.Moved = () =>
            {
                rig.AssertGraphIsRight();
                tally.Add(problem);

                // Fresh tails would allow a pinned step the start that it has now.
                if (problem.Pinned.Length > 0)
                    return;
                search.Tails.Allowances.CopyTo(fresh.Allowances, 0);
                fresh.Load();
                fresh.AllowancesChanged([]);
                Assert.Equal(fresh.Tail, search.Tails.Tail);
                tails.Count("tails with mixed families", rig.Graph.Times.MixesFamilies.Contains(true));
                tails.Count("tails with instants", rig.Graph.Times.HasInstants);
            };
            search.Improve(rig.Start, until: 1);
        }

        tally.AssertEachHas(300);
        tails.HasOfEach(300);
    }

    [Fact]
    public void After_every_annealing_move_the_graph_agrees_with_the_plain_timetable()
    {
        var tally = new FeatureTally();
        foreach (var (seed, problem) in SearchRig.Problems(150))
        {
            var rig = new SearchRig(problem, seed, effort: 150);
            var annealer = new StepAnnealer(rig.Bench, rig.Tariff);
            annealer.Moved = _ =>
            {
                rig.AssertGraphIsRight();
                tally.Add(problem);
            };
            annealer.Improve(rig.Start, new Regimen(0, Heat: 5));
        }

        tally.AssertEachHas(1000);
    }

    [Fact]
    public void After_every_swap_the_graph_agrees_with_the_plain_timetable()
    {
        var tally = new FeatureTally();
        Objective[] objectives = [Objective.FlowTime, Objective.Cost];
        foreach (var (seed, problem) in SearchRig.Problems(150, scenario => scenario with { Objectives = objectives }))
        {
            var rig = new SearchRig(problem, seed, effort: 60);
            var search = new SwapSearch(rig.Bench, rig.Tariff);
            search.Moved = () =>
            {
                rig.AssertGraphIsRight();
                tally.Add(problem);
            };
            search.Improve(rig.Start);
        }

        tally.AssertEachHas(100);
    }

    [Fact]
    public void Every_justified_plan_has_the_timetables_times()
    {
        var coverage = new Coverage();
        foreach (var (seed, problem) in SearchRig.Problems(150).Where(entry => entry.Problem is { Choices.Count: 0, Frozen: [] }))
        {
            var rig = new SearchRig(problem, seed, effort: 40);
            var (search, timetable) = (new JustifyingSearch(rig.Bench), new Timetable(problem, problem.Nominal));
            search.Packed = justifier =>
            {
                Assert.Equal(Enumerable.Range(0, problem.StepCount), justifier.Solution.Sequence.Order());
                timetable.Compute(justifier.Solution.Options, justifier.Solution.Sequence);
                Assert.Equal(timetable.End, justifier.Ends);
                coverage.Count("in shifts", problem.Model.Network.HasCalendars);
                coverage.Count("round the clock", !problem.Model.Network.HasCalendars);
                coverage.Count("mixed families", rig.Graph.Times.MixesFamilies.Contains(true));
                coverage.Count("instants", rig.Graph.Times.HasInstants);
            };
            search.Improve(rig.Start, until: 1);
        }

        coverage.HasOfEach(300);
    }

    [Fact]
    public void A_dispatchers_plan_holds_each_step_once_and_after_those_that_it_waits_for()
    {
        var tally = new FeatureTally();
        foreach (var (seed, problem) in SearchRig.Problems(150))
        {
            var rig = new SearchRig(problem, seed, effort: 40);
            var temperament = Temperament.Draw(rig.Bench.Random, noise: 1);
            var kept = seed % problem.StepCount;
            var before = rig.Start.Sequence[..kept];

            // It does not begin where the first plan is known to be the best.
            if (!new Dispatching(rig.Bench, rig.Tariff).TryBuild(rig.Start, temperament, kept, until: 1))
                continue;

            Assert.Equal(before, rig.Start.Sequence[..kept]);
            Assert.Equal(problem.Frozen, rig.Start.Sequence[..problem.Frozen.Length]);
            Assert.Equal(Enumerable.Range(0, problem.StepCount), rig.Start.Sequence.Order());
            rig.Bench.Load(rig.Start);
            rig.AssertGraphIsRight();
            tally.Add(problem);
        }

        tally.AssertEachHas(5);
    }

    [Fact]
    public void A_whole_tariff_scores_each_move_as_the_evaluator_does()
    {
        var tally = new FeatureTally();
        foreach (var (seed, problem) in SearchRig.Problems(250, WithoutLimitsButDeadlines))
        {
            var rig = new SearchRig(problem, seed, effort: 100);
            var (annealer, evaluator) = (new StepAnnealer(rig.Bench, rig.Tariff), new Evaluator(problem));
            Fitness? before = null;
            annealer.Moved = rise =>
            {
                var ends = rig.PlainEnds();
                var starts = Enumerable.Range(0, problem.StepCount).Select(rig.Graph.ClockStartOf).ToArray();
                var after = evaluator.Evaluate(rig.Graph.Options, rig.Graph.Solution.Sequence, starts, ends);
                if (before is { } old && rig.Tariff.IsWhole)
                {
                    Assert.Equal(rig.Bench.Direction.Difference(after, old), rise, 1e-6 * (1 + Math.Abs(rise)));
                    if (rise != 0)
                        tally.Add(problem);
                }

                before = after;
            };
            annealer.Improve(rig.Start, new Regimen(0, Heat: 5));
        }

        tally.AssertEachHas(30);
    }

    [Fact]
    public void Without_calendars_no_move_is_given_up_that_would_have_been_good_enough()
    {
        var (moves, givenUp, misjudged) = (0, 0, 0);
        foreach (var (seed, problem) in SearchRig.Problems(150).Where(entry => !entry.Problem.Model.Network.HasCalendars))
        {
            var (rig, random) = (new SearchRig(problem, seed, effort: 100), new Random(seed));
            var trial = new Trial(problem, rig.Graph, rig.Tariff, rig.Bench.Random);
            var screen = new MoveScreen(problem, rig.Graph, rig.Tariff, trial.Tree);
            rig.Bench.Load(rig.Start);
            trial.Begin();
            for (var draw = 0; draw < 60; draw++)
            {
                if (RandomPlace(rig, random) is not { } place || !trial.Move(place))
                {
                    trial.Undo();
                    continue;
                }

                trial.Undo();
                double Measure(double limit)
                {
                    trial.GivesUpAbove = limit;
                    trial.Move(place);
                    var measured = trial.Measure();
                    trial.Undo();
                    return measured;
                }

                var rise = Measure(double.PositiveInfinity);
                var margin = 1e-6 * (1 + Math.Abs(rise) + trial.Tree.Weight.Max() * Ticks.PerUnit);
                Assert.Equal(rise, Measure(rise + margin), margin);
                givenUp += Measure(rise / 2 - margin) == double.PositiveInfinity ? 1 : 0;
                misjudged += screen.LeastRise(place) > rise + margin ? 1 : 0;
                moves++;
            }
        }

        Assert.InRange(givenUp, 500, int.MaxValue);
        Assert.InRange(moves, 2000, int.MaxValue);

        // The screen takes the ends of a step's predecessors as they are, though the move may change them.
        Assert.InRange(misjudged, 0, moves / 20);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_list_of_orders_gets_the_timetables_times_wherever_it_is_resumed(bool fillsGaps)
    {
        var tally = new FeatureTally();
        foreach (var (seed, problem) in SearchRig.Problems(150))
        {
            var (rig, random) = (new SearchRig(problem, seed, effort: 100), new Random(seed));
            var decoder = new OrderDecoder(problem, rig.Graph.Times, rig.Tariff) { Thrift = seed % 3 };
            var (list, bookmark) = (Enumerable.Range(0, problem.Orders.Length).ToArray(), decoder.Table.NewBookmark());
            var (kept, solution) = (random.Next(list.Length), new Solution(problem));
            rig.Start.Branches.CopyTo(decoder.Routes.Branches, 0);
            decoder.Table.FillsGaps = fillsGaps;
            decoder.Table.Clear();
            Array.ForEach(list[..kept], order => decoder.Place(order));
            decoder.Table.Save(bookmark);
            for (var round = 0; round < 4; round++)
            {
                random.Shuffle(list.AsSpan(kept));
                decoder.Table.Resume(bookmark);
                Array.ForEach(list[kept..], order => decoder.Place(order));
                decoder.Export(list, solution);

                rig.AssertTimetableAgrees(solution, [.. Enumerable.Range(0, problem.StepCount).Select(decoder.Ends.ClockEnd)]);
                tally.Add(problem);
            }
        }

        tally.AssertEachHas(20);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_common_calendar_maps_a_plans_times_exactly(int seed)
    {
        var random = new Random(seed);
        Option AnyOption() => new($"M{random.Next(4)}", new Offer(random.Next(1, 12)));
        Step AnyStep(int number) => new($"s{number}") { Family = $"F{random.Next(3)}", Options = [AnyOption(), AnyOption()] };
        Order AnyOrder(int number) => new($"o{number}") { Steps = [.. Enumerable.Range(0, 5).Select(AnyStep)] };
        var day = new Shift(Enum.GetValues<DayOfWeek>(), TimeSpan.FromHours(6), TimeSpan.FromHours(22));
        var always = new Scenario
        {
            Services =
            [
                new Service("M0") { Capacity = 2 },
                new Service("M1") { Setups = [new Setup(null, null, 3)] },
                new Service("M2"),
                new Service("M3"),
            ],
            Orders = [.. Enumerable.Range(0, 8).Select(AnyOrder)],
        };
        var inShifts = always with
        {
            Calendars = [new ShiftCalendar("day", [day])],
            Services = [.. always.Services.Select(service => service with { Calendar = "day" })],
        };
        var plan = new Shop(always).Solve(2000, seed).Plans[0];

        // After w hours of work, a day of 16 has passed for each 24, and work begins at 6.
        static double Start(double worked) => 6 + worked + 8 * Math.Floor(worked / 16);
        static double End(double worked) => 6 + worked + 8 * (Math.Ceiling(worked / 16) - 1);
        Assert.Equal(
            plan.Operations.Select(work => work with { Start = Start(work.Start), End = End(work.End.Value) }),
            plan.For(inShifts).Operations
        );
    }

    private static Scenario WithoutLimitsButDeadlines(Scenario scenario) =>
        scenario with
        {
            Objectives = [.. scenario.Objectives.Except([Objective.LoadBalance]).DefaultIfEmpty(Objective.Tardiness)],
            Limits = new Dictionary<Objective, double>(),
            LimitsAt = Level.Nominal,
            Orders = [.. scenario.Orders.Select(order => order with { Budget = null, MinQuality = null })],
        };

    private static QueuePlace? RandomPlace(SearchRig rig, Random random)
    {
        var (problem, graph) = (rig.Problem, rig.Graph);
        var step = random.Next(problem.StepCount);
        var option = problem.FirstOption[step] + random.Next(problem.OptionCountOf(step));
        var unit = problem.LaneFor(option).FirstUnit + random.Next(problem.LaneFor(option).UnitCount);
        int[] ahead = [graph.Nobody, .. graph.Queues.Of(unit)];
        return graph.CanMove(step) && graph.Times.UnitFree[unit] < Ticks.Never
            ? new QueuePlace(step, option, unit, ahead[random.Next(ahead.Length)])
            : null;
    }
}
