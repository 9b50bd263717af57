namespace CMfgTwin.Solvers;

/// <summary>
/// The engine for time. Each iteration takes the critical path of an order that should complete earlier, and moves one
/// of its steps to the most promising place on any unit that can do it, unless that would undo a recent move.
/// </summary>
internal sealed class TabuSearch
{
    /// <summary>How many steps off the critical path are asked for a cheaper option in each iteration.</summary>
    private const int BargainsSought = 3;

    /// <summary>Estimating a move along a unit takes time in proportion to its length.</summary>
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
    private readonly ScheduleGraph graph;
    private readonly double[] stretch;
    private readonly MoveEstimator estimator;
    private readonly TabuList tabu;
    private readonly int[] path;
    private readonly double[] completion;
    private readonly bool exitsAreAlike;

    private BestMove best;
    private BestMove anyTabu;

    /// <summary>Of the step whose moves are being tried. A move is worth what it takes off this.</summary>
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
        graph = bench.Graph;
        stretch = graph.Times.Stretch;
        Tails = new Tails(problem, graph);
        estimator = new MoveEstimator(problem, graph, Tails);
        tabu = new TabuList(problem);
        path = new int[problem.StepCount];
        completion = new double[problem.Orders.Length];
        exitsAreAlike = pressure.IsMakespanAlone && problem.Model.Network.Destination == Network.Anywhere && !graph.HasSetups;
    }

    public Tails Tails { get; }

    /// <summary>Tests set it, to check the graph after every move.</summary>
    public Action? Moved { get; set; }

    /// <summary>It spends the child's effort up to a share.</summary>
    public void Improve(Solution solution, double until)
    {
        bench.Load(solution);
        tabu.Clear();
        Tails.Load();
        Reallow();
        MeasureCompletions();

        // Where nothing else counts, a plan that is no shorter than the best need not be scored.
        var scoresAll =
            !pressure.IsMakespanAlone || pricing.Matters || problem.Scenario.LimitsAt == Level.High || problem.Pinned.Length > 0;
        while (bench.MayGoOn(until) && TargetOrder() is var order && order != Problem.None && Iterate(order))
        {
            if (MeasureCompletions() < 0 || scoresAll)
                bench.EvaluateGraph();
            else
                bench.Pass();
            if (bench.HasImproved)
                Reallow();
            Moved?.Invoke();
        }
    }

    private void Reallow()
    {
        pressure.FillAllowances(Tails.Allowances);
        Tails.AllowancesChanged(bench.Evaluator.Scorer.LastSteps);
    }

    /// <summary>Returns the most by which an order is past its allowance.</summary>
    private double MeasureCompletions()
    {
        figures.FixedCompletion.AsSpan().CopyTo(completion);
        var worst = Figures.NoExit;
        foreach (var step in bench.Evaluator.Scorer.LastSteps)
        {
            var order = problem.OrderOf[step];
            completion[order] = Ticks.Later(completion[order], graph.DeliveryOf(step));
            worst = Ticks.Later(worst, completion[order] - Tails.Allowances[order]);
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
            var past = completion[order] - Tails.Allowances[order];
            if (past > worst)
                (target, worst, ties) = (order, past, 1);
            else if (past == worst && bench.Random.Below(++ties) == 0)
                target = order;
        }

        return target != Problem.None ? target : pressure.PickOrder();
    }

    private bool Iterate(int order)
    {
        slope = pricing.Matters ? Math.Max(pressure.SlopeOf(order), 1e-9 / Ticks.PerUnit) : 1;
        best = anyTabu = new BestMove();
        var critical = TraceCriticalPath(order);
        var longestBlock = TryBlocks(critical);

        thrift = LeastThrift + ThriftUnderLoad * longestBlock * longestBlock;
        foreach (var step in path.AsSpan(critical))
            TryOtherUnits(step, isCritical: true);
        lateness = completion[order] - Tails.Allowances[order];
        for (var tries = 0; pricing.Matters && tries < BargainsSought; tries++)
            TryOtherUnits(bench.Random.Below(problem.StepCount), isCritical: false);

        if (!best.IsFound && !anyTabu.IsFound)
            return false;
        var move = best.IsFound ? best.Move : anyTabu.Move;
        ForbidUndoing(move, pathLength: path.Length - critical);
        return TryMake(move.To);
    }

    /// <summary>A block is a run of the path on one unit. Returns the share of the path that the longest has.</summary>
    private double TryBlocks(int critical)
    {
        var longest = 0;
        for (int first = critical, last = first; first < path.Length; first = ++last)
        {
            while (last + 1 < path.Length && graph.Queues.Next[path[last]] == path[last + 1])
                last++;
            longest = Math.Max(longest, last + 1 - first);
            if (first == last)
                continue;
            var step = path[first];
            var opensUnit =
                first == critical && !graph.HasSetups && graph.StartOf(step) <= graph.Times.UnitFree[graph.Queues.UnitOf[step]];
            lateness = Tails.LatenessThrough(step);
            TryShifts(first, last, atFront: !opensUnit, atBack: last + 1 < path.Length || !exitsAreAlike);
        }

        return (double)longest / Math.Max(1, path.Length - critical);
    }

    private void ForbidUndoing(in TabuMove move, int pathLength)
    {
        var step = move.To.Step;
        tabu.Tick();
        if (move.Passed > 0)
        {
            tabu.ForbidReturn(step, PassedBy(move), GoesForwards(move), LeastTenure + bench.Random.Below(2 * LeastTenure));
            return;
        }

        var tenure = LeastTenure + 1 + bench.Random.Below(LeastTenure + 1 + 3 * pathLength / 10);
        if (move.To.Option == graph.Options[step])
            tabu.ForbidUnit(step, graph.Queues.UnitOf[step], tenure);
        else
            tabu.ForbidOption(graph.Options[step], tenure);
    }

    private bool TryMake(in QueuePlace place)
    {
        var (step, position) = (place.Step, graph.Order.Position);
        var (old, oldNext) = (graph.QueuePlaceOf(step), graph.Queues.Next[step]);

        // Across calendars, tails tell only roughly what waits for what. Should they mislead, the graph refuses.
        if (!graph.TryMove(place))
            return false;
        graph.Order.Keep();
        if (old.Option != place.Option)
            Tails.OptionChanged(step);
        graph.RetimeFrom(Math.Min(position[step], position[oldNext]));
        var heirs = graph.Setups.HeirsOfMove(step, oldNext);
        var last = position[step];
        foreach (var other in (ReadOnlySpan<int>)[old.Behind, heirs.Old, heirs.New])
            last = other == graph.Nobody ? last : Math.Max(last, position[other]);
        Tails.RetimeUpTo(last);
        return true;
    }

    /// <summary>Fills the path from its end with the steps that can move, and returns where it begins.</summary>
    private int TraceCriticalPath(int order)
    {
        var first = path.Length;
        var last = graph.LastStepOf(order, completion[order]);
        for (var step = last; step != graph.Nobody; step = graph.CauseOf(step, bench.Random))
        {
            if (graph.CanMove(step))
                path[--first] = step;
        }

        return first;
    }

    private void TryOtherUnits(int step, bool isCritical)
    {
        var (held, heldUnit) = (graph.Options[step], graph.Queues.UnitOf[step]);
        if (heldUnit == Problem.None || (problem.OptionCountOf(step) == 1 && problem.LaneFor(held).UnitCount == 1))
            return;
        if (isCritical)
            lateness = Tails.LatenessThrough(step);
        var (ready, onward) = (graph.ReadyTime(step), Tails.Onward(step));
        var known = held;
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            var lane = problem.LaneFor(option);
            var price = pricing.Matters && option != held ? pricing.PriceOfChange(step, option, graph.Options) : 0;
            if ((option == held && lane.UnitCount == 1) || (!isCritical && price >= 0))
                continue;
            if (!graph.Times.AreAlike(known, option))
            {
                (ready, onward) = (graph.ReadyTime(step, option), Tails.Onward(step, option));
                known = option;
            }

            price += slope * thrift * (figures.Duration[option] * stretch[option] - figures.Duration[held] * stretch[held]);
            var least = (ready + figures.Duration[option] + onward) * stretch[option];
            if (!graph.HasSetups && slope * (least - lateness) + price > best.Value)
                continue;
            for (var unit = lane.FirstUnit; unit < lane.FirstUnit + lane.UnitCount; unit++)
            {
                if ((unit == heldUnit && option == held) || graph.Times.UnitFree[unit] == Ticks.Never)
                    continue;
                var (estimate, behind) = estimator.Reassign(step, option, unit, ready, onward);
                estimate *= stretch[option];
                var move = new TabuMove(new QueuePlace(step, option, unit, behind));
                Consider(move, isCritical ? estimate : Ticks.Later(estimate, lateness), price);
            }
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
            for (var inner = first + 1; graph.HasSetups && length <= LongestInnerShift && inner + length <= last; inner++)
                TryBothEnds(inner, length);
        }
    }

    private void TryBothEnds(int from, int length)
    {
        var run = path.AsSpan(from, length);
        var (first, last) = (graph.QueuePlaceOf(run[0]), graph.QueuePlaceOf(run[^1]));
        var toClock = stretch[first.Option];

        // Beside annealing, long blocks must not take more time than they are charged for.
        if (!pressure.IsMakespanAlone)
            bench.Charge(length);
        var canGoBack = Tails.MayGoBehind(first.Step, Tails.Onward(first.Step), last.Step);
        if (canGoBack)
        {
            var toBack = new TabuMove(first with { Behind = last.Step }, from + 1, length - 1);
            Consider(toBack, toClock * estimator.FirstToBack(run), 0);
        }

        if (!(canGoBack && length == 2) && Tails.MayGoBefore(last.Step, graph.ReadyTime(last.Step), first.Step))
        {
            var toFront = new TabuMove(last with { Behind = first.Behind }, from, length - 1);
            Consider(toFront, toClock * estimator.LastToFront(run), 0);
        }
    }

    /// <summary>A move that promises the shortest makespan yet is taken even if it is tabu.</summary>
    private void Consider(in TabuMove move, double estimate, double price)
    {
        if (graph.HasSetups && bench.Direction.SlopeOf(Objective.Cost) is > 0 and var costSlope)
            price += costSlope * graph.Setups.CostOf(move.To);
        var value = slope * (estimate - lateness) + price;
        if (!(value <= best.Value))
            return;
        if (IsTabu(move) && (estimate > 0 || !pressure.IsMakespanAlone))
            anyTabu.Challenge(move, 0, bench.Random);
        else
            best.Challenge(move, value, bench.Random);
    }

    private bool IsTabu(in TabuMove move)
    {
        var (step, option, unit, _) = move.To;
        if (move.Passed > 0)
            return tabu.ForbidsPassing(step, PassedBy(move), GoesForwards(move));
        return option == graph.Options[step] ? tabu.ForbidsUnit(step, unit) : tabu.ForbidsOption(option);
    }

    private ReadOnlySpan<int> PassedBy(in TabuMove move) => path.AsSpan(move.FirstPassed, move.Passed);

    private bool GoesForwards(in TabuMove move) => PassedBy(move)[^1] == move.To.Behind;
}
