namespace CMfgTwin.Benchmarks;

/// <summary>Planning from yesterday's plan, against keeping its turns and planning afresh. The news is invented.</summary>
internal static class NextDayBenchmark
{
    /// <summary>In hours from the plan's first start: the next morning, a few hours into the shift.</summary>
    private const double NextMorning = 28;

    /// <summary>A day brings one new order for so many that are open.</summary>
    private const int OrdersPerNewOrder = 30;

    private static readonly string[] Plants = ["machining-150", "equipped", "coating", "coating-range", "machining-1500"];

    public static void Run(Bench bench)
    {
        Bench.Header("tardiness in h (steps moved)", "`never`", "`--from`", "afresh", "seconds, `--from` and afresh");
        foreach (var plant in Plants.Where(bench.Wants))
        {
            var yesterday = Solve(Problem.From(Read(bench, plant)));
            foreach (var (news, today) in Mornings(yesterday))
                Compare($"`{plant}`, {news}", yesterday, Problem.From(today));
        }
    }

    private static Scenario Read(Bench bench, string plant) =>
        plant == "equipped"
            ? ScenarioFile.Parse(EquippedPlant.From(PlantBenchmark.PathOf(bench, "machining-150"), isScarce: true), "plant.json")
            : ScenarioFile.Read(PlantBenchmark.PathOf(bench, plant));

    private static Plan Solve(Problem problem) => Bench.Checked(new MemeticSolver().Solve(problem, Budget.Default, seed: 1));

    private static void Compare(string what, Plan yesterday, Problem today)
    {
        var earlier = new EarlierPlan(today, yesterday.Operations, []);
        (string Cell, double Seconds) Measure(Func<Plan> make)
        {
            var plans = new List<Plan>();
            var seconds = Bench.Seconds(() => plans.Add(make()));
            var plan = Bench.Checked(Front.Of(plans));
            var shared = Enumerable.Range(0, today.StepCount).Count(step => earlier.OperationOf(step) is not null);
            var share = 100.0 * MovedSteps.Find(earlier, plan).Count / shared;
            var mark = plan.IsFeasible ? "" : ", misses a limit";
            return ($"{plan.ValueOf(Objective.Tardiness):N0} ({share:F1}%){mark}", seconds);
        }

        Plan Revise(double price) =>
            new PlanReviser { MovePrice = price }.Revise(today, yesterday.Operations, Budget.Default, seed: 1).Plan;
        var (kept, revised) = (Measure(() => Revise(double.PositiveInfinity)), Measure(() => Revise(1)));
        var fresh = Measure(() => Solve(today));
        Bench.Row(what, kept.Cell, revised.Cell, fresh.Cell, $"{revised.Seconds:F1} and {fresh.Seconds:F1}");
    }

    private static IEnumerable<(string News, Scenario Today)> Mornings(Plan plan)
    {
        var (scenario, start) = (plan.Problem.Model.Stated, plan.Operations[0].Start);
        var usual = scenario.Orders[3] with { After = [], Release = 0 };
        Scenario With(Order order) => scenario with { Orders = [.. scenario.Orders, order] };
        yield return ("a slack order", With(usual with { Id = "slack", Due = plan.ValueOf(Objective.Makespan) + 2000 }));
        yield return ("a rush order", With(usual with { Id = "pressing", Due = start + 48, Weight = 20 }));

        // The busiest machine of the first three days, of those whose steps can mostly go elsewhere.
        var flexible = plan.ByStart.Zip(plan.Operations).Where(pair => plan.Problem.OptionCountOf(pair.First) > 1);
        var early = flexible.Select(pair => pair.Second).Where(work => work.Start < start + 72 && work.Unit is null);
        var busiest = early.GroupBy(work => work.Service).OrderByDescending(queue => queue.Count()).First().Key;
        var down = scenario.State with { Down = [new PastOutage(busiest) { Duration = 72 }] };
        yield return ("a machine down for 72 h", scenario with { State = down });
        yield return ("a day later", DayLater(plan, start + NextMorning, busiest));
    }

    /// <summary>One future under the plan. Orders have come, a fifth of them urgent, and a machine is down.</summary>
    private static Scenario DayLater(Plan plan, double now, string broken)
    {
        var scenario = plan.Problem.Model.Stated;
        var ids = scenario.Orders.Select(order => order.Id).ToHashSet();
        var trace = Replication.Run(plan, Policy.Keep, seed: 1).Trace;
        var begun = trace.Operations.Where(work => work.Start < now && ids.Contains(work.Order));
        PastWork Stated(Operation work) =>
            new(work.Order, work.Step, work.Service)
            {
                Unit = work.Unit,
                Start = work.Start,
                End = work.End <= now ? work.End : null,
            };
        Order Arrived(int number) =>
            scenario.Orders[7 * number + 1] with
            {
                Id = $"new-{number}",
                After = [],
                Release = now,
                Due = now + 72 + 80 * (number % 5),
                Weight = number % 5 == 0 ? 3 : 1,
            };

        var past = begun.Select(Stated).ToLookup(work => work.End is not null);
        return scenario with
        {
            Orders = [.. scenario.Orders, .. Enumerable.Range(0, Math.Max(1, ids.Count / OrdersPerNewOrder)).Select(Arrived)],
            Disruptions = new Disruptions(),
            State = new StartingState
            {
                Now = now,
                Finished = [.. past[true]],
                Running = [.. past[false]],
                Down = [new PastOutage(broken) { Duration = 24 }],
            },
        };
    }
}
