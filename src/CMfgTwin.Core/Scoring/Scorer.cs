using System.Runtime.InteropServices;

namespace CMfgTwin.Core;

/// <summary>Works out a plan's objectives from its options, its sequence and its steps' ends. It allocates nothing.</summary>
internal sealed class Scorer
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly bool hasTransport;
    private readonly int[] talliedOptions;
    private readonly double[] orderCost;
    private readonly Ratings[] orderRatings;
    private readonly double[] busy;
    private readonly bool[] isDeclined;

    /// <summary>With set-ups, helpers and batches. In a shop without them, these are the arrays above.</summary>
    private readonly double[] wholeCost;
    private readonly double[] wholeBusy;
    private readonly int[] families;
    private readonly List<(int Step, int Service, Setup Ban)> forbidden = [];
    private int changes;
    private Totals totals;

    /// <param name="problem">Whose plans it measures.</param>
    /// <param name="figures">At the level wanted.</param>
    /// <param name="measuresAll">Otherwise the ratings are left out, unless one is an objective or has a limit.</param>
    public Scorer(Problem problem, Figures figures, bool measuresAll = false)
    {
        MeasuresAll = measuresAll || problem.MeasuresRatings;
        (this.problem, this.figures) = (problem, figures);
        hasTransport = problem.Model.Network.HasTransport;
        talliedOptions = new int[problem.StepCount];
        Array.Fill(talliedOptions, Problem.None);
        orderCost = [.. figures.FixedCost];
        orderRatings = [.. figures.FixedRatings];
        busy = [.. figures.FixedBusy];
        (wholeCost, wholeBusy) = problem.Model.Network.HasSetups || SharesWork ? ([.. orderCost], [.. busy]) : (orderCost, busy);
        families = [.. figures.Families];
        Completion = new double[problem.Orders.Length];
        isDeclined = new bool[problem.Orders.Length];
    }

    /// <summary>Whether its ratings are valid.</summary>
    public bool MeasuresAll { get; }

    /// <summary>The steps whose parts go to the destination.</summary>
    public ReadOnlySpan<int> LastSteps => figures.LastSteps;

    /// <summary>Per order, in ticks.</summary>
    public double[] Completion { get; }

    public ref readonly Totals Totals => ref totals;

    /// <summary>Per service, in ticks.</summary>
    public ReadOnlySpan<double> Busy => wholeBusy;

    /// <summary>The steps that follow a forbidden change, each with the entry that forbids it.</summary>
    public ReadOnlySpan<(int Step, int Service, Setup Ban)> Forbidden => CollectionsMarshal.AsSpan(forbidden);

    private bool SharesWork => (problem.Traits & (Traits.Helpers | Traits.Batches)) != 0;

    public bool Declines(int order) => isDeclined[order];

    /// <param name="options">Those in force.</param>
    /// <param name="sequence">Of all steps.</param>
    /// <param name="ends">Of the last steps at least.</param>
    /// <param name="batches">In a shop with batches, a timetable of the plan, which says who is in which.</param>
    public void Measure(int[] options, int[] sequence, double[] ends, Timetable? batches = null)
    {
        TallyChangedOrders(options);
        if (wholeCost != orderCost)
            TallySetups(options, sequence, batches);
        if (SharesWork)
            TallySharedWork(options, batches);
        figures.FindCompletions(options, ends, Completion);

        var sums = problem.Completed;
        var orders = problem.Orders;
        for (var order = 0; order < orders.Length; order++)
        {
            if (isDeclined[order])
                sums.Cost += orders[order].Order.Terms.DeclineCost ?? 0;
            else if (!orders[order].IsAbandoned)
                sums.Add(orders[order].Order, Completion[order], wholeCost[order], orderRatings[order]);
            else if (orders[order].IsCancelled)
                sums.Cost += wholeCost[order];
        }

        totals = sums;
    }

    /// <summary>Of the plan last measured, in the scenario's units.</summary>
    public double ValueOf(Objective objective) =>
        objective switch
        {
            Objective.LoadBalance => LoadBalance.Of(problem.Model.Network.Services, wholeBusy, totals.Makespan),
            Objective.Changes => changes,
            _ => totals.ValueOf(objective),
        };

    public double ValueOf(in Limit limit)
    {
        if (limit.Order == Problem.None)
            return ValueOf(limit.Objective);
        if (isDeclined[limit.Order])
            return limit.Bound;
        var order = problem.Orders[limit.Order].Order;
        var completion = Completion[limit.Order];
        return limit.Objective switch
        {
            Objective.Makespan => Ticks.ToUnits(completion),
            Objective.Cost => wholeCost[limit.Order] + order.LatenessAt(completion) * order.LateCostPerTick,
            _ => orderRatings[limit.Order][limit.Objective],
        };
    }

    /// <summary>Sums are made afresh for each order that changed, so rounding does not depend on the plans measured before.</summary>
    private void TallyChangedOrders(int[] options)
    {
        var ratingsOf = MeasuresAll ? problem.RatingsOf : null;
        for (var step = 0; (step += options.AsSpan(step).CommonPrefixLength(talliedOptions.AsSpan(step))) < options.Length;)
        {
            var order = problem.OrderOf[step];
            var (cost, ratings) = (figures.FixedCost[order], figures.FixedRatings[order]);
            for (step = problem.FirstStep[order]; step < problem.FirstStep[order + 1]; step++)
            {
                var option = options[step];
                if (option != talliedOptions[step])
                    Replace(ref talliedOptions[step], option);
                cost += figures.Cost[option];
                if (ratingsOf is not null)
                    ratings += ratingsOf[option];
                if (!hasTransport)
                    continue;
                foreach (var predecessor in problem.Arcs.Before(step))
                {
                    if (predecessor >= problem.FirstStep[order])
                        cost += figures.Travel.Cost(problem.PlaceOf[options[predecessor]], problem.PlaceOf[option]);
                }
            }

            (orderCost[order], orderRatings[order]) = (cost, ratings);
            if (problem.Choices.Count > 0)
                LeaveOutSkipped(order, options.AsSpan(problem.FirstStep[order]..step));
        }
    }

    private void LeaveOutSkipped(int order, ReadOnlySpan<int> options)
    {
        var (all, taken) = (problem.RatedSteps[order], problem.RatedSteps[order]);
        foreach (var option in options)
            taken -= problem.IsSkip(option) ? 1 : 0;
        isDeclined[order] = taken == 0;
        if (taken > 0 && taken < all)
            orderRatings[order] *= (double)all / taken;
    }

    /// <summary>A set-up is charged to the order that it is made for.</summary>
    private void TallySetups(int[] options, int[] sequence, Timetable? batches)
    {
        orderCost.AsSpan().CopyTo(wholeCost);
        busy.AsSpan().CopyTo(wholeBusy);
        figures.Families.AsSpan().CopyTo(families);
        forbidden.Clear();
        foreach (var step in sequence)
        {
            if (problem.IsSkip(options[step]) || problem.LaneFor(options[step]) is not { Setups: { } setups } lane)
                continue;
            if (lane.HasBatches && batches?.HasJoined(step) == true)
                continue;
            var family = problem.FamilyOf[step];
            if (setups.Between(families[lane.FirstUnit], family) is { } setup)
            {
                wholeCost[problem.OrderOf[step]] += setup.CostAt(figures.Level);
                wholeBusy[lane.Service] += setup.TimeAt(figures.Level);
                foreach (var helper in problem.HelpersOf(options[step]))
                    wholeBusy[helper.Service] += setup.TimeAt(figures.Level);
                if (setup.Ban is { } ban)
                    forbidden.Add((step, lane.Service, ban));
            }

            families[lane.FirstUnit] = SetupTable.FamilyAfter(families[lane.FirstUnit], family);
        }
    }

    /// <summary>Helpers are busy for as long as the work lasts. A batch keeps its unit busy once.</summary>
    private void TallySharedWork(int[] options, Timetable? batches)
    {
        for (var step = 0; step < options.Length; step++)
        {
            var option = options[step];
            var work = figures.Duration[option];
            if (batches is not null && problem.IsOnBatchService(option))
            {
                work = batches.WorkOf(step, option);
                wholeBusy[problem.LaneFor(option).Service] += (batches.HasJoined(step) ? 0 : work) - figures.Duration[option];
            }

            foreach (var helper in problem.HelpersOf(option))
                wholeBusy[helper.Service] += helper.IsForSetup ? 0 : work;
        }
    }

    private void Replace(ref int tallied, int option)
    {
        if (tallied != Problem.None)
            Count(tallied, -1);
        Count(tallied = option, 1);
    }

    private void Count(int option, int times)
    {
        if (problem.IsSkip(option))
            return;
        busy[problem.LaneFor(option).Service] += times * figures.Duration[option];
        changes += problem.IsChange(option) ? times : 0;
    }
}
