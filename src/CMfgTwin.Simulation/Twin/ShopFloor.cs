namespace CMfgTwin.Simulation;

/// <summary>The shop in one future: its state, its clock, and those who move parts and run operations. They alone know how long each will take.</summary>
internal sealed class ShopFloor
{
    private readonly ITwinObserver[] observers;
    private readonly Carrier carrier;
    private readonly Dispatcher? dispatcher;
    private readonly JobBoard? jobBoard;
    private readonly Supplier? supplier;
    private readonly List<Station> stationsToCheck = [];
    private readonly List<OrderState> ordersAtForks = [];
    private bool hasBarredAny;
    private bool hasClearedAll;
    private Triggers news;

    public ShopFloor(ShopState state, Plan plan, DispatchRule? rule, Future future, ITwinObserver[] observers)
    {
        State = state;
        Future = future;
        this.observers = observers;
        Clock = new Clock(state.Now);
        carrier = new Carrier(this);
        Overlaps = new Overlaps(this, carrier);
        Readiness = new Readiness(this);
        IsCoupled = ((state.Model.Traits | plan.Problem.Traits) & Traits.Coupling & ~Traits.Links) != 0;
        if (rule is not null)
        {
            dispatcher = new Dispatcher(this, rule);
            Stations = [.. dispatcher.Stations];
        }
        else if (IsCoupled)
        {
            jobBoard = new JobBoard(this);
            Stations = [.. jobBoard.Stations];
        }
        else
        {
            PlannedStations = Array.ConvertAll(state.Model.Network.Lanes, lane => new PlannedStation(this, lane));
            Stations = [.. PlannedStations];
        }

        Machines = [.. Stations.SelectMany(station => station.Machines)];
        Emit(EventKind.PlanAdopted, plan);
        if (rule is not null)
            Emit(EventKind.PlanDropped, null);
        FollowSequence();
        carrier.TakeOver();
        foreach (var machine in Machines)
            machine.TakeOver();
        supplier = state.Stockroom.IsInUse ? new Supplier(this) : null;
    }

    public ShopState State { get; }

    public Clock Clock { get; }

    public Future Future { get; }

    public Overlaps Overlaps { get; }

    public Readiness Readiness { get; }

    /// <summary>Whether steps may hold helpers, share batches, overlap, or have longest waits.</summary>
    public bool IsCoupled { get; }

    /// <summary>One for each lane.</summary>
    public Station[] Stations { get; }

    /// <summary>The same stations under a plan. None under a rule, or in a coupled shop.</summary>
    public PlannedStation[] PlannedStations { get; } = [];

    /// <summary>One for each unit.</summary>
    public Machine[] Machines { get; }

    /// <summary>The orders that have come since the shop last reacted.</summary>
    public List<OrderState> Arrivals { get; } = [];

    public void Tell(Triggers trigger) => news |= trigger;

    /// <summary>What has happened since the last call that a policy may want to react to.</summary>
    public Triggers TakeNews()
    {
        var taken = news;
        news = Triggers.None;
        return taken;
    }

    public void Emit(EventKind kind, object? subject) => Emit(new ShopEvent(kind, Clock.Now, subject));

    public void Emit(in ShopEvent happened)
    {
        dispatcher?.Hear(happened);
        State.Apply(happened);
        supplier?.Hear(happened);
        foreach (var observer in observers)
            observer.Hear(happened, State);
    }

    public void Adopt(Plan plan)
    {
        Emit(EventKind.PlanAdopted, plan);
        FollowSequence();
    }

    /// <summary>Some of an order's parts have been made, and may be free to go.</summary>
    public void Made(OrderState order, int[] links)
    {
        foreach (var link in links)
        {
            if (order.Parts[link] is { IsAhead: false } part)
                carrier.Take(part);
        }

        if (order.Routes is not null)
            ordersAtForks.Add(order);
        dispatcher?.LookAt(order);
    }

    public void Check(Station station)
    {
        if (!station.IsToBeChecked)
            stationsToCheck.Add(station);
        station.IsToBeChecked = true;
    }

    public void CheckAll() => Array.ForEach(Stations, Check);

    /// <summary>Outages will never let a step finish on a service. It must go elsewhere, if it can.</summary>
    public void GiveUp(StepState step, int service)
    {
        hasBarredAny = true;
        Emit(new ShopEvent(EventKind.StepBarred, Clock.Now, step) { Number = service });
        Tell(Triggers.ExtraWork);
    }

    public void ClearStranded(bool canMove, Triggers disruptions)
    {
        if (!hasBarredAny && !State.IsAnyUnitGone && !State.Stockroom.MayStrand)
            return;

        // A new order strands no work but its own.
        var isLocal = hasClearedAll && disruptions == Triggers.UrgentOrder;
        var orders = isLocal ? Arrivals.FindAll(order => order.IsOpen) : State.Book.Open();
        hasClearedAll = true;
        Stranding.Clear(State, orders, canMove, happened => Emit(happened));
        foreach (var order in orders.Where(order => order.IsOpen))
            Review(order);
        CheckAll();
    }

    /// <summary>Lets chance pick wherever an order has reached a fork.</summary>
    public void DrawRoutes()
    {
        for (var index = 0; index < ordersAtForks.Count; index++)
        {
            var order = ordersAtForks[index];
            while (
                order.Routes is { } routes
                && routes.NextToDraw(isPlanned: order.Promised is not null || dispatcher is not null) is >= 0 and var number
            )
            {
                var fork = order.Order.Recipe.Forks[number];
                var route = Future.Pick(fork.Chances ?? [], DrawKey.Route(order.Order, fork));
                if (route != routes[number])
                    Tell(Triggers.ExtraWork);
                Emit(new ShopEvent(EventKind.RouteTaken, Clock.Now, order) { Detail = new Branch(number, route) });
                Review(order);
                CheckAll();
            }
        }

        ordersAtForks.Clear();
    }

    /// <summary>The last things at each instant: parts leave, and operations start.</summary>
    public void MoveOn()
    {
        dispatcher?.Route();
        carrier.SendParts();

        // Work that resumes adds the stations of the steps that overlap it to the list.
        for (var index = 0; index < stationsToCheck.Count; index++)
        {
            stationsToCheck[index].IsToBeChecked = false;
            stationsToCheck[index].StartWork();
        }

        stationsToCheck.Clear();
        dispatcher?.StartWork();
    }

    /// <summary>Looks again at all of an order's parts that wait.</summary>
    public void Review(OrderState order)
    {
        foreach (var part in order.Parts)
        {
            if (part.Status == PartStatus.Waiting)
                carrier.Offer(part);
        }

        if (order.Routes is not null)
            ordersAtForks.Add(order);
        dispatcher?.LookAt(order);
    }

    private void FillQueues()
    {
        foreach (var station in PlannedStations)
            station.ClearQueue();
        foreach (var step in State.Plan.Sequence)
            PlannedStations[step.Planned.Lane].Enqueue(step);
    }

    private void FollowSequence()
    {
        if (jobBoard is null)
            FillQueues();
        else
            jobBoard.FollowSequence();
        foreach (var order in State.Book.Open())
        {
            // Where parts never travel, a plan matters to them only by the routes that it takes.
            if (State.Model.Network.HasTransport || order.Routes is not null || dispatcher is not null)
                Review(order);
        }

        CheckAll();
    }
}
