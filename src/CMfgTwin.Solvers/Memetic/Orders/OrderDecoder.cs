using System.Runtime.CompilerServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// Makes a plan of a list of orders. One order after another, it puts each step into the gap where it does best by the
/// tariff. An order never delays those before it, so the list can be taken up again at any position.
/// </summary>
internal sealed class OrderDecoder
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly OpenTimes times;
    private readonly Tariff tariff;

    /// <summary>With the skipping option for each step that the choices leave out.</summary>
    private readonly int[] options;
    private readonly double[] turns;

    /// <summary>Per order, if it leaves nothing to choose and none of its steps is frozen or pinned.</summary>
    private readonly ChainLink[]?[] chains;
    private long work;

    public OrderDecoder(Problem problem, OpenTimes times, Tariff tariff)
    {
        (this.problem, figures, this.times, this.tariff) = (problem, problem.Nominal, times, tariff);
        Table = new GapTable(problem, times);
        Routes = Solution.OnPlannedRoutes(problem);
        options = new int[problem.StepCount];
        Ends = new OpenEnds(problem, times, options);
        turns = new double[problem.StepCount];
        problem.FirstOption.AsSpan(..^1).CopyTo(options);
        chains = new ChainLink[]?[problem.Orders.Length];
        for (var order = 0; order < chains.Length; order++)
            chains[order] = ChainLink.AllOf(problem, times, order);
        foreach (var step in problem.Frozen.Concat(problem.Pinned))
            chains[problem.OrderOf[step]] = null;
    }

    public GapTable Table { get; }

    /// <summary>Its branches say which routes and orders are taken.</summary>
    public Solution Routes { get; }

    /// <summary>How many times an option's work and set-up count once more, since they also hold up the orders to come.</summary>
    public double Thrift { get; set; }

    /// <summary>As placed last.</summary>
    public OpenEnds Ends { get; }

    /// <summary>What it has done since the last call, in steps timed.</summary>
    public long TakeWork()
    {
        var done = work;
        work = 0;
        return done;
    }

    /// <summary>Returns when the order completes, and what the tariff asks for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Completion, double Charge) Place(int order)
    {
        var pricesSetups = tariff.CostSlope > 0 && problem.Model.Network.HasSetups;
        return !Table.FillsGaps && !pricesSetups && chains[order] is { } chain ? Append(order, chain) : PlaceSteps(order);
    }

    /// <summary>Its options' prices are the same in every list, and are left out.</summary>
    private (double Completion, double Charge) Append(int order, ChainLink[] chain)
    {
        var (first, last) = (problem.FirstStep[order], problem.FirstStep[order + 1] - 1);
        Table.Append(chain, Ends.Open.AsSpan(first));
        work += 2 + chain.Length / 6;
        var delivery = Ends.ClockEnd(last) + figures.Exit[options[last]];
        var completion = Ticks.Later(figures.FixedCompletion[order], delivery);
        return (completion, tariff.ChargeFor(order, completion));
    }

    private (double Completion, double Charge) PlaceSteps(int order)
    {
        var (completion, charge) = (figures.FixedCompletion[order], 0.0);
        var (first, until) = (problem.FirstStep[order], problem.FirstStep[order + 1]);
        var slope = SlopeOf(order);
        var isDeclined = first < until;
        for (var step = first; step < until; step++)
        {
            if (problem.Choices.Count > 0 && !problem.Choices.Takes(Routes, step))
            {
                options[step] = problem.SkipOf(step);
                Ends.TimeWithoutUnit(step);
                continue;
            }

            isDeclined = false;
            charge += problem.IsFrozen(step) ? KeepFrozen(step) : PlaceStep(step, slope);
            var exit = figures.Exit[options[step]];
            if (exit != Figures.NoExit)
                completion = Ticks.Later(completion, Ends.ClockEnd(step) + exit);
        }

        work += 2 * (problem.FirstOption[until] - problem.FirstOption[first]);
        if (isDeclined && problem.Orders[order].Order.Terms.DeclineCost is { } fee)
            return (0, tariff.CostSlope * fee);
        return (completion, charge + tariff.ChargeFor(order, completion) + PinCharge(order));
    }

    /// <summary>The plan of a list, all of whose orders have just been placed.</summary>
    public void Export(ReadOnlySpan<int> list, Solution solution)
    {
        Routes.Branches.CopyTo(solution.Branches, 0);
        var position = 0;
        foreach (var order in list)
        {
            for (var step = problem.FirstStep[order]; step < problem.FirstStep[order + 1]; step++)
            {
                var option = options[step];
                var start = Ends.ClockStart(step);
                turns[step] = Timetable.TurnOf(start, start + figures.Duration[option]);

                // Far out in time, rounding could put a step's start before that of one that it waits for.
                foreach (var predecessor in problem.Arcs.Before(step))
                    turns[step] = Ticks.Later(turns[step], turns[predecessor]);
                solution.Options[step] = problem.IsSkip(option) ? problem.FirstOption[step] : option;
                solution.Sequence[position++] = step;
            }
        }

        Solution.SortBy(turns, solution.Sequence);
    }

    /// <summary>What a tick is worth while the order's completion is not known. It is never 0, so that time breaks ties.</summary>
    private double SlopeOf(int order)
    {
        var isUrgent = problem.Orders[order].Order.IsUrgent;
        var slope = isUrgent ? tariff.SlopeAt(order, Ticks.Never) : tariff.UsualSlopeOf(order) / 2;
        return slope + tariff.MakespanSlope / Math.Max(1, problem.Orders.Length / 2) + Tariff.LeastSlope;
    }

    private double KeepFrozen(int step)
    {
        options[step] = problem.FirstOption[step];
        Ends.TimeWithoutUnit(step);
        return 0;
    }

    /// <summary>Returns the price of its option and set-ups.</summary>
    private double PlaceStep(int step, double slope)
    {
        var (first, until) = (problem.FirstOption[step], problem.FirstOption[step + 1]);
        var (best, bestSlot, bestPrice, least) = (first, default(Slot), 0.0, double.PositiveInfinity);
        var ready = 0.0;
        for (var option = first; option < until; option++)
        {
            if (option == first || !times.AreAlike(option, option - 1))
                ready = Ends.ReadyTime(step, option);
            var slot = Table.Find(step, option, ready, Thrift);
            var price = tariff.PriceOf(step, option, options);
            if (tariff.CostSlope > 0 && problem.Model.Network.HasSetups)
                price += tariff.CostSlope * Table.AddedSetupCost(step, slot);
            var score = until - first == 1 ? 0 : price + slope * TimeUnder(step, option, slot);
            if (score < least)
                (best, bestSlot, bestPrice, least) = (option, slot, price, score);
        }

        options[step] = best;
        Table.Take(step, best, bestSlot, Ends);
        return bestPrice;
    }

    private double TimeUnder(int step, int option, in Slot slot)
    {
        var duration = figures.Duration[option];
        var end = Ends.ClockEndUnder(step, option, slot.Start + duration, Table.LastInstantBefore(slot));
        var delivery = end + Ticks.Later(0, figures.Exit[option]);
        return delivery + Thrift * times.Stretch[option] * (duration + slot.AddedSetup);
    }

    private double PinCharge(int order)
    {
        var charge = 0.0;
        for (var step = problem.FirstStep[order]; problem.Pinned.Length > 0 && step < problem.FirstStep[order + 1]; step++)
        {
            var option = options[step];
            if (!problem.IsSkip(option) && problem.Steps[step].Step.Pin is { } pin)
                charge += tariff.PinSlope(pin) * (Ends.ClockStart(step) - pin.Start);
        }

        return charge;
    }
}
