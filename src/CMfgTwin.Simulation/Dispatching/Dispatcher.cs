namespace CMfgTwin.Simulation;

/// <summary>
/// Stands in for a plan: once all of a step's parts are made, it sends the step to the queue in which it would end soonest.
/// </summary>
internal sealed class Dispatcher
{
    private readonly ShopFloor floor;
    private readonly Seating seating;
    private readonly QueueOutlook outlook;
    private readonly Foreman? foreman;
    private readonly List<OrderState> orders = [];
    private readonly List<Downtime> newOutages;

    public Dispatcher(ShopFloor floor, DispatchRule rule)
    {
        this.floor = floor;
        seating = new Seating(floor.State, rule);
        outlook = new QueueOutlook(seating, Network.UnitCount);
        newOutages = [.. floor.State.Outages];
        foreman = floor.IsCoupled ? new Foreman(floor, seating) : null;
        Stations = foreman is null
            ? Array.ConvertAll(Network.Lanes, lane => new RuledStation(floor, lane, seating))
            : [.. foreman.Stations];
        foreach (var unit in floor.State.Units.Where(unit => unit.Setup is null))
        {
            foreach (var step in unit.Steps)
                seating.Join(Stations[step.Planned.Lane].Queue, step);
        }
    }

    /// <summary>One for each lane.</summary>
    public RuledStation[] Stations { get; }

    private Network Network => floor.State.Model.Network;

    /// <summary>Some step of the order may be ready to be sent.</summary>
    public void LookAt(OrderState order)
    {
        if (orders.Count == 0 || orders[^1] != order)
            orders.Add(order);
    }

    /// <summary>Called before the state takes the event in, while a unit still names its step.</summary>
    public void Hear(in ShopEvent happened)
    {
        switch (happened.Subject)
        {
            case StepState step:
                seating.NoteChange(step.Order);
                break;
            case PartState part:
                seating.NoteChange(part.Order);
                break;
            case OrderState order:
                seating.NoteChange(order);
                break;
            case UnitState unit:
                foreach (var step in unit.Steps)
                    seating.NoteChange(step.Order);
                break;
            case Downtime outage when happened.Kind == EventKind.ServiceDown:
                newOutages.Add(outage);
                break;
        }
    }

    /// <summary>Called once all stations that were to be checked have been.</summary>
    public void StartWork() => foreman?.StartWork();

    public void Route()
    {
        foreach (var outage in newOutages)
        {
            if (floor.State.Outages.Contains(outage))
                SendAnew(outage.Service);
        }

        newOutages.Clear();

        // To send a step adds its order to the list again, with nothing more to be done.
        var count = orders.Count;
        for (var index = 0; index < count; index++)
        {
            foreach (var step in orders[index].Steps)
            {
                if (NeedsQueue(step))
                    Send(step);
            }
        }

        orders.Clear();
    }

    private bool IsSupplied(StepState step)
    {
        foreach (var link in step.Step.Inbound)
        {
            var part = step.Order.Parts[link];
            if (part.IsNeeded && (part.Status is PartStatus.NotMade or PartStatus.Resting || part.IsHeld))
                return false;
        }

        return floor.State.Stockroom.HasAllFor(step);
    }

    private bool NeedsQueue(StepState step)
    {
        if (step.Status != StepStatus.Pending)
            return false;
        return step.Option == StepState.Unplanned ? IsSupplied(step) : !floor.State.IsOnOffer(step.Planned);
    }

    /// <summary>
    /// Sends on the steps that wait for a service which has just failed, or for its help, but for one whose set-up goes on.
    /// All leave first and then go in the order in which they came, so that none reckons with those that were behind it.
    /// </summary>
    private void SendAnew(int service)
    {
        static bool Stays(StepState step, UnitState unit) => unit.Step == step && !unit.IsTeamDown;

        seating.Refresh();
        var stations = floor.IsCoupled ? Stations : Stations[Network.FirstLane[service]..Network.FirstLane[service + 1]];
        var waiting = stations
            .SelectMany(station => station.Queue.Waiting.Where(seat => !Stays(seat.Step, station.Machines[0].Unit)))
            .Where(seat => seat.Step.Planned.Holds(service))
            .OrderBy(seat => seat.Ticket)
            .Select(seat => seat.Step)
            .ToList();
        waiting.ForEach(seating.Leave);
        waiting.ForEach(Send);
    }

    private void Send(StepState step)
    {
        seating.Leave(step);
        seating.Refresh();
        floor.Emit(new ShopEvent(EventKind.StepAssigned, floor.Clock.Now, step) { Number = SoonestOption(step) });
        seating.Join(Stations[step.Planned.Lane].Queue, step);
        floor.Review(step.Order);
    }

    /// <summary>Of equals, the one that it has, and then the first.</summary>
    private int SoonestOption(StepState step)
    {
        var options = step.Step.Options;
        if (options.Length == 1)
            return 0;
        var (best, soonest) = (StepState.Unplanned, Ticks.Never);
        for (var option = 0; option < options.Length; option++)
        {
            if (!floor.State.IsOnOffer(options[option]))
                continue;
            var end = EndUnder(step, options[option]);
            if (end < soonest || (end == soonest && option == step.Option))
                (best, soonest) = (option, end);
        }

        return best;
    }

    private double EndUnder(StepState step, RecipeOption option)
    {
        var ready = Ticks.Later(ArrivalAt(option.Place, step), step.Step.Release);
        foreach (var helper in option.Helpers)
        {
            if (!helper.IsForSetup)
                ready = Ticks.Later(ready, FirstFreeIn(Stations[helper.Lane]));
        }

        return outlook.EndOf(step, option, Stations[option.Lane], ready, floor.Clock.Now);
    }

    /// <summary>By its present work alone, since nobody queues for a helper.</summary>
    private double FirstFreeIn(RuledStation station)
    {
        var (now, first) = (floor.Clock.Now, Ticks.Never);
        foreach (var machine in station.Machines)
            first = Math.Min(first, Ticks.Later(machine.Unit.ExpectedEnd(now), machine.Unit.ExpectedBack(now)));
        return first;
    }

    private double ArrivalAt(int place, StepState step)
    {
        var travel = Network.TravelAt(Level.Nominal);
        var longest = 0.0;
        foreach (var link in step.Step.Inbound)
        {
            if (step.Order.Parts[link] is { IsNeeded: true } part)
                longest = Ticks.Later(longest, travel.Time(part.Place, place));
        }

        return floor.Clock.Now + longest;
    }
}
