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
    private readonly Level level;

    public Figures(Problem problem, ShopState state, Level level)
    {
        (network, this.level) = (state.Model.Network, level);
        Travel = network.TravelAt(level);
        (Duration, Cost) = (new double[problem.OptionCount], new double[problem.OptionCount]);
        (Ready, Exit) = (new double[problem.OptionCount], new double[problem.OptionCount]);
        (ServiceFree, FixedBusy) = (new double[problem.LaneCount], new double[problem.LaneCount]);
        Array.Fill(Exit, NoExit);
        (FixedCompletion, FixedCost) = (new double[problem.Orders.Length], new double[problem.Orders.Length]);
        FixedRatings = new Ratings[problem.Orders.Length];

        var currentEnds = new double[problem.ServiceCount];
        for (var service = 0; service < currentEnds.Length; service++) currentEnds[service] = AddService(service, state.Services[service], state.Now);
        for (var order = 0; order < problem.Orders.Length; order++) AddOrder(order, problem.Orders[order], currentEnds, state.Now);
        for (var step = 0; step < problem.StepCount; step++) AddStep(problem, step, currentEnds, state.Now);
    }

    public TravelTable Travel { get; }

    public double[] Duration { get; }

    /// <summary>Per option, with the trips that depend on it alone: of parts that need no more planning, and to the destination.</summary>
    public double[] Cost { get; }

    /// <summary>Per option, when the parts that need no more planning can be at its provider.</summary>
    public double[] Ready { get; }

    /// <summary>Per option of a last step, the trip to the destination.</summary>
    public double[] Exit { get; }

    public double[] ServiceFree { get; }

    public double[] FixedBusy { get; }

    /// <summary>Per order, when the last of the parts that need no more planning reaches the destination.</summary>
    public double[] FixedCompletion { get; }

    public double[] FixedCost { get; }

    public Ratings[] FixedRatings { get; }

    /// <summary>Returns when the service's current step is expected to end.</summary>
    private double AddService(int number, ServiceState service, double now)
    {
        var (back, workLeft) = (service.ExpectedBack(now), service.ExpectedWorkLeft(now));
        var end = (service.Current?.Status == StepStatus.Paused ? back : now) + workLeft;
        ServiceFree[number] = Ticks.Later(back, end);
        FixedBusy[number] = service.Busy + workLeft + (service.Current is { } step ? step.WorkedBy(now) - step.Worked : 0);
        return end;
    }

    private void AddOrder(int number, OrderState order, double[] currentEnds, double now)
    {
        (FixedCost[number], FixedCompletion[number]) = (order.Cost, Ticks.Later(order.LastDelivery, order.Order.Release));
        foreach (var step in order.Steps)
        {
            if (step.IsUnderWay) FixedCost[number] += step.Planned.Offer.Cost.At(level) * order.Order.Terms.Quantity;
            if (step.IsUnderWay || step.Status == StepStatus.Done) FixedRatings[number] += Ratings.ShareOf(step.Planned.Offer, order.Steps.Length);
        }

        foreach (var part in order.Parts)
        {
            if (part.Status == PartStatus.Travelling) FixedCost[number] += Travel.Cost(part.Departure.Place, part.Place);
            var isDelivered = part.Status == PartStatus.Waiting && !Network.NeedsTrip(part.Place, network.Destination);
            if (order.IsAbandoned || part.Consumer is not null || isDelivered || Whereabouts(part, currentEnds, now) is not { } at) continue;
            FixedCompletion[number] = Ticks.Later(FixedCompletion[number], at.Time + Travel.Time(at.Place, network.Destination));
            FixedCost[number] += Travel.Cost(at.Place, network.Destination);
        }
    }

    private void AddStep(Problem problem, int number, double[] currentEnds, double now)
    {
        var (step, order) = (problem.Steps[number].Step, problem.Steps[number].Order);
        var (first, end) = (problem.FirstOption[number], problem.FirstOption[number + 1]);
        var isLast = !order.IsAbandoned && order.Parts[step.Outbound[0]].Consumer is null;
        for (var option = first; option < end; option++)
        {
            var (_, place, offer) = step.Options[problem.RecipeOptionOf[option]];
            Duration[option] = Ticks.From(offer.Time.At(level), order.Order.Terms.Quantity);
            Cost[option] = offer.Cost.At(level) * order.Order.Terms.Quantity + (isLast ? Travel.Cost(place, network.Destination) : 0);
            Ready[option] = now;
            Exit[option] = isLast ? Travel.Time(place, network.Destination) : NoExit;
        }

        foreach (var link in step.Inbound)
        {
            if (Whereabouts(order.Parts[link], currentEnds, now) is not { } at) continue;
            for (var option = first; option < end; option++)
            {
                var target = problem.PlaceOf[option];
                var stop = network.NextStop(at.Place, target, at.Source);
                Ready[option] = Ticks.Later(Ready[option], at.Time + Travel.Time(at.Place, stop) + Travel.Time(stop, target));
                Cost[option] += Travel.Cost(at.Place, stop) + Travel.Cost(stop, target);
            }
        }
    }

    /// <summary>Where and when a part is free to travel, or null if the step that makes it is still to be planned.</summary>
    private (int Place, double Time, int Source)? Whereabouts(PartState part, double[] currentEnds, double now)
    {
        if (part.Status == PartStatus.Waiting) return (part.Place, now, part.Source);
        if (part.Status == PartStatus.Travelling)
        {
            var left = network.TripBetween(part.Departure.Place, part.Place)?.Time.MeanRemaining(Ticks.ToUnits(now - part.Departure.At)) ?? 0;
            return (part.Place, now + Ticks.From(left), part.Source);
        }

        if (part.Link.From == Link.Outside) return (part.Place, part.Order.Order.Release, part.Source);
        var maker = part.Order.Steps[part.Link.From];
        return maker.IsUnderWay ? (maker.Planned.Place, currentEnds[maker.Planned.Service], maker.Planned.Place) : null;
    }
}
