namespace CMfgTwin.Core;

/// <summary>
/// A problem's times, in ticks, and costs at one level of the estimates. All that the shop has done, or has under way,
/// is folded into them, so a solver needs to know nothing of it. What is under way lasts its mean remaining time.
/// </summary>
internal sealed class Figures
{
    /// <summary>The exit of a step whose end does not bear on any order's completion.</summary>
    public const double NoExit = double.NegativeInfinity;

    private readonly Network network;
    private readonly double now;

    /// <summary>Per unit, when its work is expected to end.</summary>
    private readonly double[] currentEnds;

    public Figures(Problem problem, ShopState state, Level level)
    {
        network = state.Model.Network;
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
        currentEnds = new double[network.UnitCount];
        FixedCompletion = new double[problem.Orders.Length];
        FixedCost = new double[problem.Orders.Length];
        FixedRatings = new Ratings[problem.Orders.Length];

        foreach (var unit in state.Units)
            AddUnit(unit);
        LaneFree = !network.HasPools
            ? UnitFree
            :
            [
                .. network.Lanes.Select(lane => UnitFree[lane.FirstUnit..(lane.FirstUnit + lane.UnitCount)].Min()),
                .. UnitFree[network.UnitCount..],
            ];
        for (var order = 0; order < problem.Orders.Length; order++)
            AddOrder(order, problem.Orders[order], problem.RatedSteps[order]);
        for (var step = 0; step < problem.StepCount; step++)
            AddStep(problem, step);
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

    private void AddUnit(UnitState unit)
    {
        currentEnds[unit.Number] = unit.ExpectedEnd(now);
        UnitFree[unit.Number] = Ticks.Later(unit.ExpectedBack(now), currentEnds[unit.Number]);
        Families[unit.Number] = unit is { Setup: not null, Step: { } next } ? -next.Step.Family : unit.Family;
        FixedBusy[unit.Lane.Service] += unit.BusyBy(now) + unit.ExpectedWorkLeft(now);
    }

    private void AddOrder(int number, OrderState order, int ratedSteps)
    {
        FixedCost[number] = order.Cost;
        FixedCompletion[number] = Ticks.Later(order.LastDelivery, order.Order.Release);
        foreach (var step in order.Steps)
        {
            if (step.IsUnderWay)
                FixedCost[number] += step.Planned.Offer.CostFor(step.Planned.Offer.Cost.At(Level), order.Order.Terms.Quantity);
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
                || Whereabouts(part) is not { } at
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

    private void AddStep(Problem problem, int number)
    {
        var (step, order) = (problem.Steps[number].Step, problem.Steps[number].Order);
        var first = problem.FirstOption[number];
        var end = problem.FirstOption[number + 1];
        var pieces = order.Order.Terms.Quantity;
        var (isLast, changeCost) = (false, problem.Scenario.Study.ChangeCost);
        foreach (var link in step.Outbound)
            isLast |= !order.IsAbandoned && order.Parts[link] is { Consumer: null, MayBeNeeded: true };
        for (var option = first; option < end; option++)
        {
            var offer = step.Options[problem.RecipeOptionOf[option]].Offer;
            var place = problem.PlaceOf[option];
            Duration[option] = offer.TicksFor(offer.Time.At(Level), pieces);
            Cost[option] =
                offer.CostFor(offer.Cost.At(Level), pieces)
                + (isLast ? Travel.Cost(place, network.Destination) : 0)
                + (problem.IsChange(option) ? changeCost : 0);
            Ready[option] = Ticks.Later(now, step.Pin?.Start ?? 0);
            Exit[option] = isLast ? Travel.Time(place, network.Destination) : NoExit;
        }

        foreach (var link in step.Inbound)
        {
            if (!order.Parts[link].MayBeNeeded || Whereabouts(order.Parts[link]) is not { } at)
                continue;
            for (var option = first; option < end; option++)
            {
                var target = problem.PlaceOf[option];
                var stop = at.Place == at.Source ? target : network.NextStop(at.Place, target, at.Source);
                Ready[option] = Ticks.Later(Ready[option], at.Time + Travel.Time(at.Place, stop) + Travel.Time(stop, target));
                Cost[option] += Travel.Cost(at.Place, stop) + Travel.Cost(stop, target);
            }
        }
    }

    /// <summary>Where and when a part is free to travel, or null if the step that makes it is still to be planned.</summary>
    private (int Place, double Time, int Source)? Whereabouts(PartState part)
    {
        if (part.Status == PartStatus.Waiting)
            return (part.Place, now, part.Source);
        if (part.Status == PartStatus.Travelling)
        {
            var left = network
                .TripBetween(part.Departure.Place, part.Place)
                ?.Time.MeanRemaining(Ticks.ToUnits(now - part.Departure.At))
                ?? 0;
            return (part.Place, now + Ticks.From(left), part.Source);
        }

        return part.Maker is not { } maker ? (part.Place, Ticks.Later(now, part.Order.ExpectedRelease(now)), part.Source)
            : maker is { IsUnderWay: true, Start.Unit: { } unit }
                ? (maker.Planned.Place, currentEnds[unit.Number], maker.Planned.Place)
            : null;
    }
}
