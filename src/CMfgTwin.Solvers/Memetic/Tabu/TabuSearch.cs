namespace CMfgTwin.Solvers;

/// <summary>
/// The engine for time. Each iteration takes the critical path of an order that should complete earlier, and moves one
/// of its steps to the most promising place on any of its services, unless that would undo a recent move.
/// </summary>
internal sealed class TabuSearch
{
    /// <summary>How many steps off the critical path are asked for a cheaper option in each iteration.</summary>
    private const int BargainsSought = 3;

    /// <summary>Estimating a move along a service takes time in proportion to its length.</summary>
    private const int LongestShift = 24;

    /// <summary>Where there are set-ups, moves of up to this length inside a block are tried too.</summary>
    private const int LongestInnerShift = 4;

    private const int LeastTenure = 3;

    /// <summary>
    /// A longer option also takes time from other paths, which the estimate does not see. A share of it counts once
    /// more: the first always, and the second as far as one service's load makes up the critical path.
    /// </summary>
    private const double LeastThrift = 0.25;
    private const double ThriftUnderLoad = 0.7;

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly Pressure pressure;
    private readonly Pricing pricing;
    private readonly MoveEstimator estimator;
    private readonly TabuList tabu;
    private readonly int[] path;
    private readonly double[] completion;
    private readonly bool exitsAreAlike;

    /// <summary>Whether a step's parts come and go at the same times under all its options.</summary>
    private readonly bool placesAreAlike;
    private BestMove best;
    private BestMove anyTabu;
    private double lateness;
    private double slope;
    private double thrift;

    public TabuSearch(Workbench bench, Pressure pressure, Pricing pricing)
    {
        this.bench = bench;
        problem = bench.Problem;
        figures = bench.Problem.Nominal;
        this.pressure = pressure;
        this.pricing = pricing;
        Graph = new ScheduleGraph(problem);
        estimator = new MoveEstimator(problem, Graph);
        tabu = new TabuList(problem);
        path = new int[problem.StepCount];
        completion = new double[problem.Orders.Length];
        exitsAreAlike = pressure.IsMakespanAlone && problem.Model.Network.Destination == Network.Anywhere && !Graph.HasSetups;
        placesAreAlike = !problem.Model.Network.HasTransport && figures.LaneFree.All(free => free == problem.Now);
    }

    public ScheduleGraph Graph { get; }

    /// <summary>Tests set it, to check the graph after every move.</summary>
    public Action? Moved { get; set; }

    /// <summary>Whether a plan's times are the longest paths of a fixed graph.</summary>
    public static bool Serves(Problem problem) =>
        problem
            is { Risk: null, Choices.Count: 0, Pinned: [], Frozen: [], Model.Network: { HasPools: false, HasCalendars: false } };

    /// <summary>The solution must be the one that was evaluated last.</summary>
    public void Improve(Solution solution, long until)
    {
        if (!bench.MayGoOn(until))
            return;
        Graph.Load(solution);
        tabu.Clear();
        Reallow();
        MeasureCompletions();

        // Where nothing else counts, a plan that is no shorter than the best need not be scored.
        var scoresAll = !pressure.IsMakespanAlone || pricing.Matters || problem.Scenario.LimitsAt == Level.High;
        while (bench.MayGoOn(until) && TargetOrder() is not Problem.None and var order && Iterate(order))
        {
            if (MeasureCompletions() < 0 || scoresAll)
                bench.Evaluate(Graph.Solution, Graph.End);
            else
                bench.Pass();
            if (bench.HasImproved)
                Reallow();
            Moved?.Invoke();
        }
    }

    private void Reallow()
    {
        pressure.FillAllowances(Graph.Allowances);
        Graph.AllowancesChanged();
    }

    /// <summary>Returns the most by which an order is past its allowance.</summary>
    private double MeasureCompletions()
    {
        figures.FixedCompletion.AsSpan().CopyTo(completion);
        var worst = Figures.NoExit;
        foreach (var step in bench.Evaluator.Scorer.LastSteps)
        {
            var order = problem.OrderOf[step];
            completion[order] = Ticks.Later(completion[order], Graph.End[step] + figures.Exit[Graph.Solution.Options[step]]);
            worst = Ticks.Later(worst, completion[order] - Graph.Allowances[order]);
        }

        return worst;
    }

    /// <summary>The order that is furthest past its allowance; where none is past it, one that presses.</summary>
    private int TargetOrder()
    {
        var target = Problem.None;
        var worst = pressure.IsMakespanAlone ? 0 : 0.5;
        var ties = 0;
        for (var order = 0; order < completion.Length; order++)
        {
            var past = completion[order] - Graph.Allowances[order];
            if (past > worst)
                (target, worst, ties) = (order, past, 1);
            else if (past == worst && bench.Random.Below(++ties) == 0)
                target = order;
        }

        return target != Problem.None ? target : pressure.PickOrder();
    }

    private bool Iterate(int order)
    {
        lateness = completion[order] - Graph.Allowances[order];
        slope = pricing.Matters ? Math.Max(pressure.SlopeOf(order), 1e-9 / Ticks.PerUnit) : 1;
        best = anyTabu = new BestMove();

        var (critical, longestBlock) = (TraceCriticalPath(order), 0.0);
        for (int first = critical, last = first; first < path.Length; first = ++last)
        {
            while (last + 1 < path.Length && Graph.Lanes.Next[path[last]] == path[last + 1])
                last++;
            var opensLane =
                first == critical
                && !Graph.HasSetups
                && Graph.End[path[first]] - Graph.DurationOf(path[first])
                    <= figures.LaneFree[problem.LaneOf[Graph.Solution.Options[path[first]]]];
            TryShifts(first, last, atFront: !opensLane, atBack: last + 1 < path.Length || !exitsAreAlike);
            longestBlock = Math.Max(longestBlock, (last + 1.0 - first) / (path.Length - critical));
        }

        thrift = LeastThrift + ThriftUnderLoad * longestBlock * longestBlock;
        foreach (var step in path.AsSpan(critical))
            TryOtherOptions(step, isCritical: true);
        for (var tries = 0; pricing.Matters && tries < BargainsSought; tries++)
            TryOtherOptions(bench.Random.Below(problem.StepCount), isCritical: false);

        if (!best.IsFound && !anyTabu.IsFound)
            return false;
        var move = best.IsFound ? best.Move : anyTabu.Move;
        tabu.Tick();
        if (move.Passed == 0)
        {
            tabu.ForbidOption(
                Graph.Solution.Options[move.Step],
                LeastTenure + 1 + bench.Random.Below(LeastTenure + 1 + 3 * (path.Length - critical) / 10)
            );
        }
        else
        {
            tabu.ForbidReturn(
                move.Step,
                path.AsSpan(move.FirstPassed, move.Passed),
                forwards: path[move.FirstPassed + move.Passed - 1] == move.Behind,
                LeastTenure + bench.Random.Below(2 * LeastTenure)
            );
        }

        Graph.Move(move.Step, move.Option, move.Behind);
        return true;
    }

    /// <summary>Fills the path from its end, and returns where it begins.</summary>
    private int TraceCriticalPath(int order)
    {
        var (options, end) = (Graph.Solution.Options, Graph.End);
        var step = problem.FirstStep[order + 1] - 1;
        while (step >= problem.FirstStep[order] && end[step] + figures.Exit[options[step]] != completion[order])
            step--;
        if (step < problem.FirstStep[order])
            return path.Length;

        var first = path.Length;
        while (step != Graph.Nobody)
        {
            path[--first] = step;
            var previous = Graph.Lanes.Previous[step];
            var start = end[step] - Graph.DurationOf(step);
            var (cause, causes) =
                previous != Graph.Nobody && Graph.FreeBehind(problem.LaneOf[options[step]], previous, step) == start
                    ? (previous, 1)
                    : (Graph.Nobody, 0);
            if (causes == 0 || Graph.ReadyTime(step) == start)
            {
                foreach (var predecessor in problem.Arcs.Before(step))
                {
                    var arrival =
                        end[predecessor]
                        + figures.Travel.Time(problem.PlaceOf[options[predecessor]], problem.PlaceOf[options[step]]);
                    if (arrival == start && (++causes == 1 || bench.Random.Below(causes) == 0))
                        cause = predecessor;
                }
            }

            step = cause;
        }

        return first;
    }

    private void TryOtherOptions(int step, bool isCritical)
    {
        if (problem.OptionCountOf(step) == 1)
            return;
        var leeway = Graph.LeewayOf(step);
        var options = Graph.Solution.Options;
        var ready = Graph.ReadyTime(step);
        var onward = Graph.OnwardTail(step);
        var held = options[step];
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            if (option == held)
                continue;
            var price = pricing.Matters ? pricing.PriceOfChange(step, option, options) : 0;
            if (!isCritical && price >= 0)
                continue;
            if (!placesAreAlike)
            {
                ready = Graph.ReadyTime(step, option);
                onward = Graph.OnwardTail(step, option);
            }

            price += slope * thrift * (figures.Duration[option] - figures.Duration[held]);
            if (!Graph.HasSetups && slope * (ready + figures.Duration[option] + onward - lateness) + price > best.Value)
                continue;
            var (estimate, behind) = estimator.Reassign(step, option, ready, onward, leeway);
            Consider(new TabuMove(step, option, behind), isCritical ? estimate : Ticks.Later(estimate, lateness), price);
        }
    }

    /// <summary>Without set-ups, only a move that changes the first or the last step of a block can shorten the path through it.</summary>
    private void TryShifts(int first, int last, bool atFront, bool atBack)
    {
        var size = last - first + 1;
        for (var length = 2; length <= Math.Min(size, LongestShift); length++)
        {
            if (atFront)
                TryBothEnds(first, length);
            if (atBack && !(atFront && length == size))
                TryBothEnds(last + 1 - length, length);
            for (var inner = first + 1; Graph.HasSetups && length <= LongestInnerShift && inner + length <= last; inner++)
                TryBothEnds(inner, length);
        }
    }

    private void TryBothEnds(int from, int length)
    {
        var run = path.AsSpan(from, length);
        var (first, last, options) = (run[0], run[^1], Graph.Solution.Options);
        var canGoBack = Graph.MayGoBehind(first, last);
        if (canGoBack)
        {
            Consider(new TabuMove(first, options[first], last, from + 1, length - 1), estimator.FirstToBack(run), 0);
        }

        if (!(canGoBack && length == 2) && Graph.MayGoBefore(last, first))
        {
            Consider(
                new TabuMove(last, options[last], Graph.Lanes.Previous[first], from, length - 1),
                estimator.LastToFront(run),
                0
            );
        }
    }

    /// <summary>A move that promises the shortest makespan yet is taken even if it is tabu.</summary>
    private void Consider(TabuMove move, double estimate, double price)
    {
        if (Graph.HasSetups && pricing.Matters)
        {
            price +=
                bench.Direction.SlopeOf(Objective.Cost) * Graph.SetupCostOf(move.Step, problem.LaneOf[move.Option], move.Behind);
        }

        var value = slope * (estimate - lateness) + price;
        if (value > best.Value)
            return;
        var isTabu =
            move.Passed == 0
                ? tabu.ForbidsOption(move.Option)
                : tabu.ForbidsPassing(
                    move.Step,
                    path.AsSpan(move.FirstPassed, move.Passed),
                    forwards: path[move.FirstPassed + move.Passed - 1] == move.Behind
                );
        if (isTabu && (estimate >= 0 || !pressure.IsMakespanAlone))
            anyTabu.Challenge(move, 0, bench.Random);
        else
            best.Challenge(move, value, bench.Random);
    }
}
