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
        expected = new Expectations(state, level);
        Level = level;
        now = state.Now;
        Travel = network.TravelAt(level);
        Duration = new double[problem.OptionCount];
        Cost = new double[problem.OptionCount];
        Ready = new double[problem.OptionCount];
        Exit = new double[problem.OptionCount];
        Array.Fill(Exit, NoExit);
        Arcs = new ArcTimes(problem, level, Exit);
        LastPieces = problem.Traits.HasFlag(Traits.Overlap) ? new double[problem.OptionCount] : [];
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
            var delivery = DeliveryOf(problem.Steps[step]);
            if (delivery is not null)
                lastSteps.Add(step);
            AddOptions(step, delivery);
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

    /// <summary>Per option, when the last pieces of those parts are there. Empty in a shop without overlap.</summary>
    public double[] LastPieces { get; }

    /// <summary>The longest waits that have begun, or will when the work under way ends.</summary>
    public List<RunningWait> RunningWaits { get; } = [];

    /// <summary>Per option of a last step, its wait and the trip to the destination.</summary>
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

    /// <summary>The part that a step sends to the destination, or null if its end bears on no completion.</summary>
    public static PartState? DeliveryOf(StepState step)
    {
        foreach (var link in step.Step.Outbound)
        {
            if (step.Order.Parts[link] is { Consumer: null, MayBeNeeded: true } part)
                return step.Order.IsAbandoned ? null : part;
        }

        return null;
    }

    /// <summary>Every start and end is a sum of some of these, set-ups and calendars apart.</summary>
    public IEnumerable<double> AllTimes() =>
        [.. Duration, .. Ready, .. Exit, .. UnitFree, .. FixedCompletion, .. Travel.AllTimes, .. HandoverTimes()];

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

    private List<double> HandoverTimes()
    {
        var times = new List<double>([.. Arcs.AllWaits, .. LastPieces, .. RunningWaits.Select(wait => wait.Until)]);
        for (var step = 0; step < problem.StepCount; step++)
        {
            foreach (var arc in problem.Arcs.OutOf(step))
            {
                var handover = problem.HandoverOf(arc);
                times.Add(handover.MaxWait);
                if (handover.Overlaps)
                    times.AddRange(problem.OptionsOf(step).Select(option => handover.FirstWorkOf(Duration[option])));
            }
        }

        return times;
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

    private void AddOptions(int number, PartState? delivery)
    {
        var step = problem.Steps[number];
        var candidates = step.Step.Options;
        var pieces = step.Pieces;
        var changeCost = problem.Scenario.Study.ChangeCost;
        var ready = Ticks.Later(now, step.Step.NotBefore);
        if (step.Order.Order.Traits.HasFlag(Traits.Supplies))
            ready = Ticks.Later(ready, SuppliesFor(step));
        var end = problem.FirstOption[number + 1];
        for (var option = problem.FirstOption[number]; option < end; option++)
        {
            var candidate = candidates[problem.RecipeOptionOf[option]];
            var offer = candidate.Offer;
            var cost = offer.CostFor(offer.Cost.At(Level), pieces);
            if (delivery is not null)
            {
                cost += Travel.Cost(candidate.Place, network.Destination);
                Exit[option] = delivery.Handover.WaitAt(Level) + Travel.Time(candidate.Place, network.Destination);
            }

            Duration[option] = offer.TicksAt(Level, pieces);
            Cost[option] = problem.IsChange(option) ? cost + changeCost : cost;
            Ready[option] = ready;
        }
    }

    /// <summary>When its deliveries are there, and the parts of awaited orders that need no more planning.</summary>
    private double SuppliesFor(StepState step)
    {
        var stockroom = problem.State.Stockroom;
        var time = stockroom.ExpectedDeliveries(step, Level);
        foreach (var order in stockroom.OrdersAwaitedBy(step))
            time = Ticks.Later(time, FixedCompletion[order.OpenPosition]);
        return time;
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

            if (part.Handover.Overlaps && expected.LastPiecesOf(part) is { } last)
                AddLastPieces(number, last);

            // A step that goes again has had its start.
            if (part is { Handover.MaxWait: < Ticks.Never, Maker: { } maker } && step.Start.Unit is null)
                RunningWaits.Add(new RunningWait(maker, number, expected.EndOf(maker) ?? now, part.Handover.MaxWait));
        }
    }

    private void AddLastPieces(int step, Whereabouts last)
    {
        foreach (var option in problem.OptionsOf(step))
        {
            var bound = problem.IsOnBatchService(option) ? Ready : LastPieces;
            bound[option] = Ticks.Later(bound[option], last.JourneyTo(problem.PlaceOf[option], network, Travel).Arrival);
        }
    }
}

/// <summary>The longest wait of a part for the step that needs it. Times are in ticks.</summary>
internal readonly record struct RunningWait(StepState Maker, int Step, double Since, double MaxWait)
{
    public double Until => Since + MaxWait;
}
