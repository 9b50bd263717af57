using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>Moves parts and runs operations as the plan in force says. It alone knows how long each will take.</summary>
internal sealed class ShopFloor
{
    private readonly Clock clock;
    private readonly Future future;
    private readonly ITwinObserver[] observers;
    private readonly Network network;
    private readonly Station[] stations;
    private readonly List<Station> stationsToCheck = [];
    private readonly List<PartState> partsToSend = [];
    private readonly HashSet<StepState> givenUp = [];
    private int tripCount;

    public ShopFloor(Plan plan, Clock clock, Future future, ITwinObserver[] observers)
    {
        (this.clock, this.future, this.observers) = (clock, future, observers);
        State = new ShopState(plan.Problem.Model);
        network = State.Model.Network;
        stations = [.. State.Services.Select((service, number) => new Station(number, service, EndOperation))];
        Adopt(plan);
        foreach (var (turn, order) in State.OpenOrders().Index())
        {
            if (order.Order.Release == 0) Release(order);
            else clock.After(order.Order.Release, Phase.OrdersArrive, turn).AddCallback(_ => Release(order));
        }
    }

    public ShopState State { get; }

    public void Adopt(Plan plan)
    {
        Emit(new ShopEvent(EventKind.PlanAdopted, clock.Now) { Plan = plan });
        foreach (var station in stations)
        {
            station.ClearQueue();
            Check(station);
        }

        foreach (var step in State.Sequence) stations[step.Planned.Service].Enqueue(step);
        foreach (var order in State.OpenOrders())
            foreach (var part in order.Parts)
                if (part.Status == PartStatus.Waiting) partsToSend.Add(part);
    }

    public void Admit(ShopOrder urgent)
    {
        var order = new OrderState(urgent, network.Origin);
        Emit(new ShopEvent(EventKind.OrderArrived, clock.Now) { Order = order });
        Release(order);
    }

    public void Fail(Downtime downtime, Interruption rule)
    {
        Emit(new ShopEvent(EventKind.ServiceDown, clock.Now) { Downtime = downtime });
        var station = stations[downtime.Service];
        if (station.State.Current is not { } step || rule == Interruption.Finish) return;
        station.End = null;
        if (rule == Interruption.Restart) Emit(EventKind.StepSpoilt, step);
        else if (step.Status == StepStatus.Running) Emit(EventKind.StepPaused, step);
    }

    public void Return(Downtime downtime)
    {
        Emit(new ShopEvent(EventKind.ServiceUp, clock.Now) { Downtime = downtime });
        Check(stations[downtime.Service]);
    }

    public double DurationOf(StepState step) =>
        Ticks.From(future.Draw(step.Planned.Offer.Time, DrawKey.StepTime(step.Order.Order, step.Step)), step.Order.Order.Terms.Quantity);

    /// <summary>Marks a step that outages will never let finish.</summary>
    public void GiveUp(StepState step) => givenUp.Add(step);

    /// <summary>Abandons the steps that can never be done, and all that wait for them, so that their services go on.</summary>
    public void AbandonStranded(bool canMove)
    {
        foreach (var order in State.OpenOrders())
        {
            foreach (var step in order.Steps.Where(step => IsStranded(step, canMove)))
                Emit(EventKind.StepAbandoned, step);
        }

        Array.ForEach(stations, Check);
    }

    public void SendParts()
    {
        // A trip that takes no time adds its part to the list again.
        for (var index = 0; index < partsToSend.Count; index++)
        {
            var part = partsToSend[index];
            if (part.Status != PartStatus.Waiting || part.Consumer is { Status: not StepStatus.Pending }) continue;
            if (!State.IsInPlace(part)) Send(part);
            else if (part.Consumer is { } step) Check(stations[step.Planned.Service]);
        }

        partsToSend.Clear();
    }

    public void StartOperations()
    {
        foreach (var station in stationsToCheck)
        {
            station.IsToBeChecked = false;
            if (station.State.IsDown || station.Next() is not { } step) continue;
            if (step.Status == StepStatus.Paused) Run(station, step, EventKind.StepResumed);
            else if (step.Status == StepStatus.Pending && State.HasItsParts(step)) Run(station, step, EventKind.StepStarted);
        }

        stationsToCheck.Clear();
    }

    private bool IsStranded(StepState step, bool canMove) => step.Status switch
    {
        StepStatus.Paused => State.Services[step.Planned.Service].IsGone,
        StepStatus.Pending => givenUp.Contains(step)
            || step.Step.Inbound.Select(link => step.Order.Parts[link].Link.From).Any(from => from != Link.Outside && step.Order.Steps[from].Status == StepStatus.Abandoned)
            || (canMove || step.Option == StepState.Unplanned ? step.Step.Options : [step.Planned]).All(option => State.Services[option.Service].IsGone),
        _ => false,
    };

    private void Release(OrderState order)
    {
        Emit(new ShopEvent(EventKind.OrderReleased, clock.Now) { Order = order });
        foreach (var link in order.Order.Recipe.Entries) partsToSend.Add(order.Parts[link]);
    }

    private void Send(PartState part)
    {
        var stop = network.NextStop(part.Place, State.TargetOf(part), part.Source);
        var trip = network.TripBetween(part.Place, stop) ?? throw new InvalidOperationException("A valid scenario has a route for each trip.");
        var time = Ticks.From(future.Draw(trip.Time, DrawKey.TripTime(part.Order.Order, part.Link, part.TripsStarted)));
        var cost = future.Draw(trip.Cost, DrawKey.TripCost(part.Order.Order, part.Link, part.TripsStarted));
        Emit(new ShopEvent(EventKind.PartLeft, clock.Now) { Part = part, Place = stop });
        if (time == 0) Receive(part, cost);
        else clock.After(time, Phase.PartsArrive, tripCount++).AddCallback(_ => Receive(part, cost));
    }

    private void Receive(PartState part, double cost)
    {
        Emit(new ShopEvent(EventKind.PartArrived, clock.Now) { Part = part, Cost = cost });
        partsToSend.Add(part);
    }

    private void Run(Station station, StepState step, EventKind how)
    {
        Emit(how, step);
        station.EndAt(clock.After(DurationOf(step) - step.Worked, Phase.OperationsEnd, station.Number));
    }

    private void EndOperation(Station station, Event end)
    {
        if (end != station.End || station.State.Current is not { } step) return;
        var order = step.Order;
        var cost = future.Draw(step.Planned.Offer.Cost, DrawKey.StepCost(order.Order, step.Step)) * order.Order.Terms.Quantity;
        Emit(new ShopEvent(EventKind.StepEnded, clock.Now) { Step = step, Cost = cost });
        foreach (var link in step.Step.Outbound) partsToSend.Add(order.Parts[link]);
        Check(station);
    }

    private void Check(Station station)
    {
        if (!station.IsToBeChecked) stationsToCheck.Add(station);
        station.IsToBeChecked = true;
    }

    private void Emit(EventKind kind, StepState step) => Emit(new ShopEvent(kind, clock.Now) { Step = step });

    private void Emit(in ShopEvent happened)
    {
        State.Apply(happened);
        foreach (var observer in observers) observer.Hear(happened, State);
    }
}
