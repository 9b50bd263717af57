namespace CMfgTwin.Core;

/// <summary>All that is known of the shop at one instant: the fold of the events so far.</summary>
internal sealed class ShopState
{
    private readonly List<OrderState> orders = [];
    private readonly List<OrderState> openOrders = [];
    private Totals completed;
    private (double Sum, int Count) startShifts;

    /// <summary>The shop as its scenario states it: the ordinary orders are known, and nothing is planned.</summary>
    public ShopState(ShopModel model)
    {
        Model = model;
        var network = model.Network;
        Units = new UnitState[network.UnitCount];
        foreach (var lane in network.Lanes)
            for (var unit = lane.FirstUnit; unit < lane.FirstUnit + lane.UnitCount; unit++) Units[unit] = new UnitState(unit, lane) { Family = network.FamilyOf(network.Services[lane.Service].Family) };
        foreach (var order in model.Orders) Admit(new OrderState(order, network.Origin));
        ReportedWork.Replay(this);
    }

    /// <summary>Orders that are closed never change, and are shared.</summary>
    private ShopState(ShopState other)
    {
        (Model, Now, OpenOrderCount, completed, startShifts) = (other.Model, other.Now, other.OpenOrderCount, other.completed, other.startShifts);
        (FirstPlan, Reschedules, Changes, LastWork, HasMissedOrderLimit) = (other.FirstPlan, other.Reschedules, other.Changes, other.LastWork, other.HasMissedOrderLimit);
        orders = other.orders.ConvertAll(order => order.IsOpen ? order.Copy() : order);
        openOrders = orders.FindAll(order => order.IsOpen);
        var twins = other.orders.Where(order => order.IsOpen).SelectMany(order => order.Steps).Zip(openOrders.SelectMany(order => order.Steps)).ToDictionary();
        Units = Array.ConvertAll(other.Units, unit => unit.Copy(step => twins.GetValueOrDefault(step, step)));
        foreach (var step in twins.Values) step.Start = (step.Start.At, step.Start.Unit is { } unit ? Units[unit.Number] : null);
        (Sequence, Outages) = ([.. other.Sequence.Where(twins.ContainsKey).Select(step => twins[step])], [.. other.Outages]);
    }

    public ShopModel Model { get; }

    public double Now { get; private set; }

    public UnitState[] Units { get; }

    /// <summary>The scenario's orders, then the urgent ones as they arrived.</summary>
    public IReadOnlyList<OrderState> Orders => orders;

    public int OpenOrderCount { get; private set; }

    public ref readonly Totals Completed => ref completed;

    /// <summary>The outages that are going on.</summary>
    public List<Downtime> Outages { get; } = [];

    /// <summary>The steps of the plan in force, each after those that it waits for. Some may have started since.</summary>
    public StepState[] Sequence { get; private set; } = [];

    /// <summary>From when the first plan was taken up to its planned end. Null before there is one.</summary>
    public (double From, double To)? FirstPlan { get; private set; }

    /// <summary>How often a new plan has been made, beyond fitting new steps into the old one.</summary>
    public int Reschedules { get; private set; }

    /// <summary>How often a step has been moved to another service.</summary>
    public int Changes { get; private set; }

    /// <summary>When work last stopped on any unit.</summary>
    public double LastWork { get; private set; }

    /// <summary>In ticks: how far the first plan's steps that are done started from their planned starts.</summary>
    public double MeanStartShift => startShifts.Sum / Math.Max(1, startShifts.Count);

    /// <summary>Whether a complete order has missed its deadline, its budget or a least rating.</summary>
    public bool HasMissedOrderLimit { get; private set; }

    /// <summary>It only reads this state, so many threads may copy at once.</summary>
    public ShopState Copy() => new(this);

    /// <summary>Puts in force a sequence whose steps have their options.</summary>
    public void Follow(StepState[] sequence, bool isReplan, double plannedEnd) =>
        (Sequence, Reschedules, FirstPlan) = (sequence, Reschedules + (isReplan ? 1 : 0), FirstPlan ?? (Now, Ticks.Later(Now, plannedEnd)));

    public List<OrderState> OpenOrders()
    {
        if (openOrders.Count > OpenOrderCount) openOrders.RemoveAll(order => !order.IsOpen);
        return openOrders;
    }

    public ReadOnlySpan<UnitState> UnitsOf(int service) => Units.AsSpan(Model.Network.LaneOf(service).FirstUnit, Model.Network.Services[service].Capacity);

    /// <summary>The units that an outage of so many takes: those that are up before those that are down, and the highest numbers first.</summary>
    public int[] UnitsToFail(int service, int? count) =>
        [.. UnitsOf(service).ToArray().OrderBy(unit => (unit.IsDown, -unit.Number)).Take(count ?? int.MaxValue).Select(unit => unit.Number).Order()];

    /// <summary>Whether a plan may take an option: it is not barred, and some unit of its lane is not gone.</summary>
    public bool IsOnOffer(RecipeOption option)
    {
        if (option.IsBarred || Outages.Count == 0) return !option.IsBarred;
        var lane = Model.Network.Lanes[option.Lane];
        foreach (var unit in Units.AsSpan(lane.FirstUnit, lane.UnitCount))
            if (!unit.IsGone) return true;
        return false;
    }

    public bool CanBeDone(RecipeStep step) => Array.Exists(step.Options, IsOnOffer);

    /// <summary>Where the plan in force wants a part.</summary>
    public int TargetOf(PartState part) => part.Consumer?.Planned.Place ?? Model.Network.Destination;

    public bool IsInPlace(PartState part) => part is { Status: PartStatus.Waiting, IsHeld: false } && !Network.NeedsTrip(part.Place, TargetOf(part));

    public bool HasItsParts(StepState step)
    {
        foreach (var link in step.Step.Inbound)
            if (step.Order.Parts[link] is { IsNeeded: true } part && !IsInPlace(part)) return false;
        return true;
    }

    public void Apply(in ShopEvent happened)
    {
        Now = happened.At;
        switch (happened.Kind, happened.Subject)
        {
            case (EventKind.StepStarted, StepState step) when happened.Detail is UnitState unit: Start(step, unit); break;
            case (EventKind.StepEnded, StepState step): End(step, happened.Amount); break;
            case (EventKind.StepFailed, StepState step): Fail(step, happened.Amount); break;
            case (EventKind.StepAbandoned, StepState step): Abandon(step); break;
            case (EventKind.StepAssigned, StepState step): Assign(step, happened.Number); break;
            case (EventKind.SetupStarted, StepState step) when happened.Detail is UnitState unit: SetUp(step, unit, happened.Amount); break;
            case (EventKind.PartLeft, PartState part): Leave(part, happened.Number); break;
            case (EventKind.PartArrived, PartState part): Arrive(part, happened.Amount); break;
            case (_, UnitState { Step: { } step } unit): ApplyToWork(happened.Kind, unit, step); break;
            case (_, OrderState order): ApplyToOrder(happened, order); break;
            case (_, Downtime downtime): ApplyToUnits(downtime, happened.Kind == EventKind.ServiceDown); break;
            case (EventKind.PlanAdopted, Plan plan): Adopt(plan); break;
            case (EventKind.PlanDropped, _): DropPlan(); break;
            case (EventKind.TimePassed, _): break;
            default: throw new ArgumentException($"The event {happened.Kind} lacks its subject.", nameof(happened));
        }
    }

    /// <summary>The plan may have been made for another state in the same condition, such as another replication's start.</summary>
    private void Adopt(Plan plan)
    {
        var (problem, solution, open) = (plan.Problem, plan.Solution, OpenOrders());
        for (var choice = 0; choice < problem.Choices.Count; choice++)
        {
            if (problem.Choices[choice] is { Fork: not Problem.None } fork) open[fork.Order].Routes?.Take(new Branch(fork.Fork, fork.Routes[solution.Branches[choice]]), settles: false);
        }

        var sequence = new StepState[plan.StepsTaken.Length];
        for (var position = 0; position < sequence.Length; position++)
        {
            var number = plan.StepsTaken[position];
            var step = sequence[position] = open[problem.OrderOf[number]].Steps[problem.RecipeStepOf[number]];
            step.PlannedStart = plan.Times.Start[number];
            if (FirstPlan is null) step.FirstPlannedStart = step.PlannedStart;
            Assign(step, problem.RecipeOptionOf[solution.Options[number]]);
        }

        for (var order = 0; order < open.Count; order++)
        {
            if (!plan.IsKept || open[order].Promised is null) open[order].Promised = plan.Nominal.Completion[order];
            if (plan.Nominal.Declines(order)) Decline(open[order]);
        }

        Follow(sequence, problem.IsReplan && !plan.IsKept, plan.Nominal.Totals.Makespan);
    }

    private void DropPlan()
    {
        foreach (var step in Sequence.Where(step => step.Status == StepStatus.Pending)) step.Option = StepState.Unplanned;
        Sequence = [];
    }

    private void Assign(StepState step, int option)
    {
        if (step.Option != StepState.Unplanned && step.Planned.Service != step.Step.Options[option].Service)
            (Changes, step.Order.Cost) = (Changes + 1, step.Order.Cost + Model.Scenario.Study.ChangeCost);
        step.Option = option;
    }

    private void ApplyToOrder(in ShopEvent happened, OrderState order)
    {
        switch (happened.Kind, happened.Detail)
        {
            case (EventKind.OrderArrived, _): Admit(order); break;
            case (EventKind.OrderReleased, _): Release(order); break;
            case (EventKind.OrderDeclined, _): Decline(order); break;
            case (EventKind.OrderDelayed, Wait wait): order.Delay = wait; break;
            case (EventKind.DueChanged, _): order.Order = order.Order.DueAt(happened.Amount); break;
            case (EventKind.OrderCancelled, _): order.IsCancelled = order.IsAbandoned = true; break;
            case (_, Branch route): order.Routes?.Take(route, settles: happened.Kind == EventKind.RouteTaken); break;
        }

        if (happened.Detail is Branch) Array.ForEach(order.Parts, Deliver);
        CloseIfOver(order);
    }

    private void ApplyToWork(EventKind kind, UnitState unit, StepState step)
    {
        var isStep = unit.Setup is null;
        if (kind == EventKind.WorkPaused) unit.Pause(Now);
        else if (kind == EventKind.WorkResumed) unit.Resume(Now);
        else Stop(unit);

        if (kind == EventKind.SetupEnded) unit.Family = -step.Step.Family;
        else if (isStep && kind == EventKind.WorkSpoilt) Requeue(step).TimesSpoilt++;
        else if (isStep) step.Status = unit.IsPaused ? StepStatus.Paused : StepStatus.Running;
    }

    private void ApplyToUnits(Downtime downtime, bool begins)
    {
        if (begins) Outages.Add(downtime);
        else Outages.Remove(downtime);
        foreach (var unit in downtime.Units) Units[unit].Outages = begins ? [.. Units[unit].Outages, downtime] : Array.FindAll(Units[unit].Outages, other => other != downtime);
    }

    private void Admit(OrderState order)
    {
        orders.Add(order);
        openOrders.Add(order);
        OpenOrderCount++;
    }

    private void Decline(OrderState order)
    {
        (order.IsDeclined, order.IsOpen) = (true, false);
        completed.Cost += order.Order.Terms.DeclineCost ?? 0;
        OpenOrderCount--;
    }

    private void Release(OrderState order)
    {
        order.IsReleased = true;
        foreach (var link in order.Order.Recipe.Entries) (order.Parts[link].Status, order.Parts[link].Since) = (PartStatus.Waiting, Now);
    }

    private void SetUp(StepState step, UnitState unit, double cost)
    {
        step.Order.Routes?.Commit(step.Step.Needs);
        step.Order.Cost += cost;
        unit.Begin(step, unit.Lane.Setups?.Between(unit.Family, step.Step.Family), Now);
    }

    private void Start(StepState step, UnitState unit)
    {
        step.Order.Routes?.Commit(step.Step.Needs);
        (step.Status, step.Start, unit.Family) = (StepStatus.Running, (Now, unit), step.Step.Family);
        unit.Begin(step, null, Now);
    }

    private void Stop(UnitState? unit)
    {
        unit?.Stop(Now);
        LastWork = Ticks.Later(LastWork, Now);
    }

    private StepState Requeue(StepState step)
    {
        (step.Status, step.PlannedStart) = (StepStatus.Pending, double.NegativeInfinity);

        // A plan made while the step ran does not hold it. It is next on its service, and waits for nothing.
        if (!Sequence.Contains(step)) Sequence = [step, .. Sequence];
        return step;
    }

    private void Fail(StepState step, double cost)
    {
        Stop(step.Start.Unit);
        step.Order.Cost += cost;
        Requeue(step).TimesFailed++;
    }

    private void End(StepState step, double cost)
    {
        Stop(step.Start.Unit);
        var order = step.Order;
        (step.Status, step.End, order.Cost) = (StepStatus.Done, Now, order.Cost + cost);
        order.StepsLeft--;
        if (step.FirstPlannedStart >= 0) startShifts = (startShifts.Sum + Math.Abs(step.Start.At - step.FirstPlannedStart), startShifts.Count + 1);
        foreach (var link in step.Step.Outbound)
        {
            var part = order.Parts[link];
            (part.Source, part.Place, part.Status, part.Since) = (step.Planned.Place, step.Planned.Place, PartStatus.Waiting, Now);
            Deliver(part);
        }

        CloseIfOver(order);
    }

    private void Abandon(StepState step)
    {
        step.Order.Routes?.CommitAll();
        if (step.IsUnderWay) Stop(step.Start.Unit);
        (step.Status, step.Order.IsAbandoned) = (StepStatus.Abandoned, true);
        step.Order.StepsLeft--;
        CloseIfOver(step.Order);
    }

    private void Leave(PartState part, int place)
    {
        part.Order.Routes?.Commit(part.Link.Needs);
        (part.Departure, part.Place, part.Status) = ((part.Place, Now), place, PartStatus.Travelling);
        part.TripsStarted++;
    }

    private void Arrive(PartState part, double cost)
    {
        (part.Status, part.Since, part.Order.Cost) = (PartStatus.Waiting, Now, part.Order.Cost + cost);
        Deliver(part);
        CloseIfOver(part.Order);
    }

    private void Deliver(PartState part)
    {
        if (part.Consumer is not null || !IsInPlace(part)) return;
        (part.Status, part.Order.LastDelivery) = (PartStatus.Delivered, Ticks.Later(part.Order.LastDelivery, part.Since));
        part.Order.PartsToDeliver--;
    }

    private void CloseIfOver(OrderState order)
    {
        if (!order.IsOpen || (order.IsAbandoned ? order.StepsLeft > 0 : order.PartsToDeliver > 0)) return;
        if (order.IsCancelled && Array.Exists(order.Parts, part => part.Status == PartStatus.Travelling)) return;
        order.IsOpen = false;
        OpenOrderCount--;
        if (order.IsCancelled) completed.Cost += order.Cost;
        if (order.IsAbandoned) return;

        var (ratings, count) = (default(Ratings), order.Routes is null ? order.Steps.Length : order.Steps.Count(step => step.Status == StepStatus.Done));
        foreach (var step in order.Steps)
            if (step.Status == StepStatus.Done) ratings += Ratings.ShareOf(step.Planned.Offer, count);
        completed.Add(order.Order, order.LastDelivery, order.Cost, ratings);
        HasMissedOrderLimit |= order.Order.MissesLimit(order.LastDelivery, order.Cost, ratings);
    }
}
