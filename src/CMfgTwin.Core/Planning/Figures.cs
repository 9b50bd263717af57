namespace CMfgTwin.Core;

/// <summary>
/// A problem's times, in ticks, and costs at one level of the estimates. All that the shop has done, or has under way,
/// is folded into them, so a solver needs to know nothing of it. What is under way lasts its mean remaining time.
/// </summary>
internal sealed class Figures
{
    /// <summary>The exit of a step whose end does not bear on any order's completion.</summary>
    public const double NoExit = double.NegativeInfinity;

    private readonly Problem problem;
    private readonly Network network;
    private readonly Expectations expected;
    private readonly double now;

    public Figures(Problem problem, ShopState state, Level level)
    {
        this.problem = problem;
        network = state.Model.Network;
        expected = new Expectations(state);
        Level = level;
        now = state.Now;
        Travel = network.TravelAt(level);
        Arcs = new ArcTimes(problem.PlaceOf, Travel);
        Duration = new double[problem.OptionCount];
        Cost = new double[problem.OptionCount];
        Ready = new double[problem.OptionCount];
        Exit = new double[problem.OptionCount];
        Array.Fill(Exit, NoExit);
        UnitFree = new double[network.UnitCount + problem.LaneCount - network.Lanes.Length];
        Families = new int[network.UnitCount];
        FixedBusy = new double[problem.ServiceCount];
        FixedCompletion = new double[problem.Orders.Length];
        FixedCost = new double[problem.Orders.Length];
        FixedRatings = new Ratings[problem.Orders.Length];

        foreach (var unit in state.Units)
            AddUnit(unit);
        LaneFree = network.HasPools ? ListLaneFree() : UnitFree;
        for (var order = 0; order < problem.Orders.Length; order++)
            AddOrder(order, problem.Orders[order], problem.RatedSteps[order]);
        var lastSteps = new List<int>(problem.Orders.Length);
        for (var step = 0; step < problem.StepCount; step++)
        {
            var isLast = IsLast(problem.Steps[step]);
            if (isLast)
                lastSteps.Add(step);
            AddOptions(step, isLast);
            AddParts(step);
        }

        LastSteps = [.. lastSteps];
    }

    public Level Level { get; }

    public TravelTable Travel { get; }

    public ArcTimes Arcs { get; }

    public double[] Duration { get; }

    /// <summary>Per option, with the trips that depend on it alone: of parts that need no more planning, and to the destination.</summary>
    public double[] Cost { get; }

    /// <summary>Per option, when the parts that need no more planning can be at its provider.</summary>
    public double[] Ready { get; }

    /// <summary>Per option of a last step, the trip to the destination.</summary>
    public double[] Exit { get; }

    /// <summary>The steps whose parts go to the destination.</summary>
    public int[] LastSteps { get; }

    /// <summary>Per unit, and then for each stand-in lane.</summary>
    public double[] UnitFree { get; }

    /// <summary>Per lane, when the first of its units is free.</summary>
    public double[] LaneFree { get; }

    /// <summary>Per unit, what it will be set up for by then.</summary>
    public int[] Families { get; }

    /// <summary>Per service.</summary>
    public double[] FixedBusy { get; }

    /// <summary>Per order, when the last of the parts that need no more planning reaches the destination.</summary>
    public double[] FixedCompletion { get; }

    public double[] FixedCost { get; }

    public Ratings[] FixedRatings { get; }

    /// <summary>Every start and end is a sum of some of these, set-ups and calendars apart.</summary>
    public IEnumerable<double> AllTimes() =>
        Duration.Concat(Ready).Concat(Exit).Concat(UnitFree).Concat(FixedCompletion).Concat(Travel.AllTimes);

    /// <summary>Fills in each order's completion, given the options in force and the steps' ends.</summary>
    public void FindCompletions(int[] options, double[] ends, Span<double> completions)
    {
        FixedCompletion.CopyTo(completions);
        foreach (var step in LastSteps)
        {
            ref var completion = ref completions[problem.OrderOf[step]];
            completion = Ticks.Later(completion, ends[step] + Exit[options[step]]);
        }
    }

    private static bool IsLast(StepState step)
    {
        foreach (var link in step.Step.Outbound)
        {
            if (step.Order.Parts[link] is { Consumer: null, MayBeNeeded: true })
                return !step.Order.IsAbandoned;
        }

        return false;
    }

    private double[] ListLaneFree()
    {
        var free = new double[problem.LaneCount];
        for (var number = 0; number < network.Lanes.Length; number++)
        {
            var lane = network.Lanes[number];
            free[number] = Ticks.Never;
            foreach (var time in UnitFree.AsSpan(lane.FirstUnit, lane.UnitCount))
                free[number] = Math.Min(free[number], time);
        }

        return free;
    }

    private void AddUnit(UnitState unit)
    {
        UnitFree[unit.Number] = expected.FreeTimeOf(unit);
        Families[unit.Number] = Expectations.FamilyOf(unit);
        FixedBusy[unit.Lane.Service] += unit.BusyBy(now) + unit.ExpectedWorkLeft(now);
    }

    private void AddOrder(int number, OrderState order, int ratedSteps)
    {
        FixedCost[number] = order.Cost;
        FixedCompletion[number] = Ticks.Later(order.LastDelivery, order.Order.Release);
        foreach (var step in order.Steps)
        {
            if (step.IsUnderWay)
                FixedCost[number] += step.Planned.Offer.CostFor(step.Planned.Offer.Cost.At(Level), step.Pieces);
            if (step.IsUnderWay || step.Status == StepStatus.Done)
                FixedRatings[number] += Ratings.ShareOf(step.Planned.Offer, ratedSteps);
        }

        foreach (var part in order.Parts)
        {
            if (part.Status == PartStatus.Travelling)
                FixedCost[number] += Travel.Cost(part.Departure.Place, part.Place);
            if (
                order.IsAbandoned
                || part is not { Consumer: null, IsNeeded: true, Status: not PartStatus.Delivered }
                || expected.Of(part) is not { } at
            )
            {
                continue;
            }

            var isThere = part.Status == PartStatus.Waiting && !Network.NeedsTrip(at.Place, network.Destination);
            FixedCompletion[number] = Ticks.Later(
                FixedCompletion[number],
                isThere ? part.Since : at.Time + Travel.Time(at.Place, network.Destination)
            );
            FixedCost[number] += Travel.Cost(at.Place, network.Destination);
        }
    }

    private void AddOptions(int number, bool isLast)
    {
        var step = problem.Steps[number];
        var candidates = step.Step.Options;
        var pieces = step.Pieces;
        var changeCost = problem.Scenario.Study.ChangeCost;
        var ready = Ticks.Later(now, step.Step.Pin?.Start ?? 0);
        var end = problem.FirstOption[number + 1];
        for (var option = problem.FirstOption[number]; option < end; option++)
        {
            var candidate = candidates[problem.RecipeOptionOf[option]];
            var offer = candidate.Offer;
            var cost = offer.CostFor(offer.Cost.At(Level), pieces);
            if (isLast)
            {
                cost += Travel.Cost(candidate.Place, network.Destination);
                Exit[option] = Travel.Time(candidate.Place, network.Destination);
            }

            Duration[option] = offer.TicksAt(Level, pieces);
            Cost[option] = problem.IsChange(option) ? cost + changeCost : cost;
            Ready[option] = ready;
        }
    }

    /// <summary>Adds the trips of the parts that need no more planning.</summary>
    private void AddParts(int number)
    {
        var step = problem.Steps[number];
        foreach (var link in step.Step.Inbound)
        {
            var part = step.Order.Parts[link];
            if (!part.MayBeNeeded || expected.Of(part) is not { } at)
                continue;
            for (var option = problem.FirstOption[number]; option < problem.FirstOption[number + 1]; option++)
            {
                var (arrival, cost) = at.JourneyTo(problem.PlaceOf[option], network, Travel);
                Ready[option] = Ticks.Later(Ready[option], arrival);
                Cost[option] += cost;
            }
        }
    }
}
