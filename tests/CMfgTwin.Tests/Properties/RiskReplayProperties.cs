namespace CMfgTwin.Tests;

public class RiskReplayProperties
{
    [Fact]
    public void With_certain_times_every_measure_of_any_plan_is_the_timetables_value()
    {
        var coverage = new Coverage();
        for (var seed = 1; seed <= 250; seed++)
        {
            var problem = Problem.From(new RandomScenario(seed, isCertain: true, hasDisruptions: false).Create());
            var replay = new RiskReplay(problem, new SampledFutures(problem, seed, _ => 1), (RiskMeasure)(seed % 3));
            foreach (var plan in SomePlans(problem, seed))
            {
                var fitness = Rescore(replay, plan);
                for (var axis = 0; axis < problem.Objectives.Length; axis++)
                    Assert.Equal(plan.Fitness.Values[axis], fitness.Values[axis], tolerance: 1e-9);
                foreach (var order in Enumerable.Range(0, problem.Orders.Length).Where(order => !plan.Nominal.Declines(order)))
                    Assert.False(replay.CompletionsOf(order).ContainsAnyExcept(plan.Nominal.Completion[order]), $"Seed {seed}");
                CountFeatures(coverage, plan);
                coverage.Count("a running shop", problem.Scenario.State.Running.Count > 0);
                coverage.Count("trips", problem.Model.Network.HasTransport);
            }
        }

        coverage.HasOfEach(8);
    }

    [Fact]
    public void With_uncertain_step_times_each_future_is_the_twins()
    {
        var coverage = new Coverage();
        for (var seed = 1; seed <= 120; seed++)
        {
            // Trips and set-ups share their draws in a sample, and work under way is not drawn at all.
            var certain = new RandomScenario(seed, isCertain: true, hasDisruptions: false).Create() with { State = new() };
            var scenario = certain.WithOffers(offer => offer with { Time = Around(offer.Time), Cost = Around(offer.Cost) });
            var problem = Problem.From(scenario);
            var plan = SomePlans(problem, seed).First();
            var futures = new SampledFutures(problem, seed, _ => 1);
            var replay = new RiskReplay(problem, futures, RiskMeasure.Mean);
            var fitness = Rescore(replay, new Plan(problem, InTwinsSequence(plan)));

            var sheets = new KpiSheet[futures.Count];
            for (var future = 0; future < futures.Count; future++)
            {
                var twin = new Twin(plan, Policy.Keep, seed, future);
                sheets[future] = twin.Run(default);
                foreach (var (number, order) in twin.State.Orders.Index().Where(order => !order.Item.IsDeclined))
                    Assert.Equal(order.LastDelivery, replay.CompletionsOf(number)[future]);
            }

            foreach (var (axis, objective) in problem.Objectives.Index().Where(entry => IsDrawn(entry.Item)))
                Assert.Equal(sheets.Average(sheet => sheet.Totals.ValueOf(objective)), fitness.Values[axis], tolerance: 1e-9);
            CountFeatures(coverage, plan);
        }

        coverage.HasOfEach(3);
    }

    private static bool IsDrawn(Objective objective) => objective is <= Objective.Tardiness or Objective.LateOrders;

    private static Estimate Around(Estimate certain) =>
        Estimate.Triangular(certain.Nominal / 2, certain.Nominal, certain.Nominal * 2);

    /// <summary>The twin takes a pool's steps by their planned starts, and the timetable as they are listed.</summary>
    private static Solution InTwinsSequence(Plan plan)
    {
        var solution = plan.Solution.Clone();
        Solution.SortBy([.. plan.Times.Start.Zip(plan.Times.End, Timetable.TurnOf)], solution.Sequence);
        return solution;
    }

    private static IEnumerable<Plan> SomePlans(Problem problem, int seed) =>
        new MemeticSolver().Solve(problem, new Budget { MaxEvaluations = 20, Threads = 1 }, seed).Plans.Take(3);

    private static Fitness Rescore(RiskReplay replay, Plan plan)
    {
        var fitness = plan.Fitness;
        replay.Rescore(plan.Solution.OptionsInForce(), plan.Solution.Sequence, plan.Nominal, ref fitness);
        return fitness;
    }

    private static void CountFeatures(Coverage coverage, Plan plan)
    {
        var problem = plan.Problem;
        var lanes = plan.StepsTaken.Select(step => (Step: step, Lane: problem.LaneFor(plan.Solution.Options[step]))).ToList();
        coverage.Count("calendars", lanes.Exists(entry => entry.Lane.Hours is not null));
        coverage.Count("unsplit steps", lanes.Exists(entry => entry.Lane.Hours is not null && !problem.Splits[entry.Step]));
        coverage.Count("pools", lanes.Exists(entry => entry.Lane.UnitCount > 1));
        coverage.Count("set-ups", plan.Setups.Count > 0);
        coverage.Count("pinned starts", problem.Pinned.Length > 0);
        coverage.Count("steps left out", plan.StepsTaken.Length < problem.StepCount);
        foreach (var objective in new[] { Objective.Makespan, Objective.Cost, Objective.FlowTime, Objective.Tardiness })
            coverage.Count(objective.Name(), problem.Objectives.Contains(objective));
    }
}
