namespace CMfgTwin.Solvers;

/// <summary>
/// A short tabu search for sums over orders, in shops where steps have little choice of service. Each iteration makes the
/// most promising swap of two neighbours on the critical path of any order that is charged.
/// </summary>
internal sealed class SwapSearch
{
    /// <summary>An iteration takes time in proportion to the orders, and a swap does little in a long queue. Beyond these, annealing does better.</summary>
    private const int MostOrders = 64;
    private const int MostStepsPerUnit = 24;

    /// <summary>An iteration times each step forwards, and then backwards for all orders.</summary>
    private const int WorkPerStep = 2;

    private const int LeastTenure = 4;
    private const int TenureSpread = 8;

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly ScheduleGraph graph;
    private readonly Tariff tariff;
    private readonly Completions completions;
    private readonly CriticalTree tree;
    private readonly Slacks slacks;
    private readonly TabuList tabu;
    private readonly BestSoFar best;

    public SwapSearch(Workbench bench, Tariff tariff)
    {
        (this.bench, problem, graph, this.tariff) = (bench, bench.Problem, bench.Graph, tariff);
        completions = new Completions(problem, graph, tariff);
        tree = new CriticalTree(problem, graph, tariff, bench.Random);
        slacks = new Slacks(problem, graph, tariff);
        tabu = new TabuList(problem);
        best = new BestSoFar(bench);
    }

    /// <summary>Tests set it, to check the graph after every move.</summary>
    public Action? Moved { get; set; }

    /// <summary>Many short runs do much better on weighted-tardiness job shops than fewer long ones.</summary>
    public static double EvaluationsPerRun(Problem problem) => WorkPerStep * (10 + 0.15 * problem.StepCount);

    public static bool Suits(Problem problem)
    {
        var isSum = problem.Objectives is [Objective.Tardiness or Objective.FlowTime]
            || (problem.Objectives is [Objective.Cost] && problem.Orders.Any(order => order.Order.LateCostPerTick > 0));
        return isSum
            && !problem.Model.Network.HasForbiddenSetups
            && problem is { Risk: null, Choices.Count: 0, Orders.Length: <= MostOrders }
            && problem.StepCount <= MostStepsPerUnit * problem.Model.Network.UnitCount
            && !problem.OffersChoice();
    }

    /// <summary>It spends the rest of the child's effort.</summary>
    public void Improve(Solution start)
    {
        bench.Load(start);
        tariff.Follow(bench.Direction);
        slacks.FollowTariff();
        completions.MeasureAll();
        tabu.Clear();
        best.Forget();
        for (var score = 0.0; bench.MayGoOn(1);)
        {
            var step = ChooseSwap(toBeat: best.Score - score);
            if (step == Problem.None)
                break;
            score += Overtake(step);
            best.Offer(score);
            bench.Charge(WorkPerStep * problem.StepCount);
            Moved?.Invoke();
        }

        best.Record();
    }

    /// <summary>The step that is to overtake. A swap that helps no order, or is tabu, is taken only if there is no other.</summary>
    private int ChooseSwap(double toBeat)
    {
        tree.Trace(completions.OfOrders, completions.Makespan);
        slacks.Measure(completions.OfOrders);
        var (chosen, least) = (Problem.None, (Rank: int.MaxValue, Rise: 0.0));
        var pricesSetups = graph.HasSetups && tariff.CostSlope > 0;
        foreach (var step in tree.Queued)
        {
            var (rise, helpsSome) = slacks.OfOvertaking(step);
            if (pricesSetups)
                rise += tariff.CostSlope * graph.Setups.CostOf(PlaceAhead(step));
            var rank = helpsSome || rise < 0 ? 0 : 1;
            if (rank > least.Rank || (rank == least.Rank && rise >= least.Rise))
                continue;
            var passed = graph.Queues.Previous[step];
            if (rise >= toBeat && tabu.ForbidsPassing(step, [passed], forwards: false))
                rank = 2;
            if (rank <= least.Rank && !problem.Arcs.Before(step).Contains(passed))
                (chosen, least) = (step, (rank, rise));
        }

        return chosen;
    }

    private QueuePlace PlaceAhead(int step) =>
        graph.QueuePlaceOf(step) with { Behind = graph.Queues.Previous[graph.Queues.Previous[step]] };

    /// <summary>Returns by how much the tariff has risen.</summary>
    private double Overtake(int step)
    {
        var (passed, place) = (graph.Queues.Previous[step], PlaceAhead(step));
        var price = graph.HasSetups ? tariff.CostSlope * graph.Setups.CostOf(place) : 0;
        var isMade = graph.TryMove(place);
        graph.Order.Keep();
        tabu.Tick();

        // Steps of no length, or set-ups, can hide that the step waits for the other. It is then not tried again soon.
        var (ahead, behind) = isMade ? (step, passed) : (passed, step);
        tabu.ForbidReturn(ahead, [behind], forwards: false, LeastTenure + bench.Random.Below(TenureSpread));
        if (!isMade)
            return 0;
        graph.RetimeFrom(graph.Order.Position[step]);
        for (var order = 0; order < problem.Orders.Length; order++)
            completions.Doubt(order);
        var rise = completions.Rise();
        completions.Keep();
        return price + rise;
    }
}
