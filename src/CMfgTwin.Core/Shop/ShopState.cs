namespace CMfgTwin.Core;

/// <summary>All that is known of the shop at one instant: the fold of the events so far.</summary>
internal sealed class ShopState
{
    private readonly List<OrderState> orders = [];
    private readonly List<OrderState> openOrders = [];
    private Totals completed;

    /// <summary>The shop before anything has happened: the ordinary orders are known, and nothing is planned.</summary>
    public ShopState(ShopModel model)
    {
        Model = model;
        Services = [.. model.Network.Services.Select(_ => new ServiceState())];
        foreach (var order in model.Orders) Admit(new OrderState(order, model.Network.Origin));
    }

    public ShopModel Model { get; }

    public double Now { get; private set; }

    public ServiceState[] Services { get; }

    /// <summary>The scenario's orders, then the urgent ones as they arrived.</summary>
    public IReadOnlyList<OrderState> Orders => orders;

    public int OpenOrderCount { get; private set; }

    public ref readonly Totals Completed => ref completed;

    /// <summary>The steps of the plan in force, each after those that it waits for. Some may have started since.</summary>
    public StepState[] Sequence { get; private set; } = [];

    public bool HasPlan { get; private set; }

    /// <summary>How often a new plan has moved a step to another service.</summary>
    public int Changes { get; private set; }

    public List<OrderState> OpenOrders()
    {
        if (openOrders.Count > OpenOrderCount) openOrders.RemoveAll(order => !order.IsOpen);
        return openOrders;
    }

    /// <summary>Where the plan in force wants a part.</summary>
    public int TargetOf(PartState part) => part.Consumer?.Planned.Place ?? Model.Network.Destination;

    public bool IsInPlace(PartState part) => part.Status == PartStatus.Waiting && !Network.NeedsTrip(part.Place, TargetOf(part));

    public bool HasItsParts(StepState step)
    {
        foreach (var link in step.Step.Inbound)
            if (!IsInPlace(step.Order.Parts[link])) return false;
        return true;
    }

    /// <summary>Takes up a plan that was made for another state in the same condition, such as another replication's start.</summary>
    public void Adopt(Plan plan)
    {
        var (problem, solution) = (plan.Problem, plan.Solution);
        var open = OpenOrders();
        Sequence = new StepState[plan.StepsTaken.Length];
        for (var position = 0; position < Sequence.Length; position++)
        {
            var number = plan.StepsTaken[position];
            var step = Sequence[position] = open[problem.OrderOf[number]].Steps[problem.RecipeStepOf[number]];
            Changes += problem.IsChange(solution.Options[number]) ? 1 : 0;
            step.Option = problem.RecipeOptionOf[solution.Options[number]];
        }

        foreach (var id in plan.Declined) Decline(open.First(order => order.Order.Id == id));
        HasPlan = true;
    }

    public void Apply(in ShopEvent happened)
    {
        Now = happened.At;
        switch (happened)
        {
            case { Kind: EventKind.OrderArrived, Order: { } order }: Admit(order); break;
            case { Kind: EventKind.OrderReleased, Order: { } order }: Release(order); break;
            case { Kind: EventKind.StepStarted, Step: { } step }: Start(step); break;
            case { Kind: EventKind.StepPaused, Step: { } step }: Stop(step, StepStatus.Paused); break;
            case { Kind: EventKind.StepResumed, Step: { } step }: (step.Status, step.RunningSince) = (StepStatus.Running, Now); break;
            case { Kind: EventKind.StepSpoilt, Step: { } step }: Spoil(step); break;
            case { Kind: EventKind.StepEnded, Step: { } step }: End(step, happened.Cost); break;
            case { Kind: EventKind.StepAbandoned, Step: { } step }: Abandon(step); break;
            case { Kind: EventKind.PartLeft, Part: { } part }: Leave(part, happened.Place); break;
            case { Kind: EventKind.PartArrived, Part: { } part }: Arrive(part, happened.Cost); break;
            case { Kind: EventKind.ServiceDown, Downtime: { } downtime }: Fail(downtime); break;
            case { Kind: EventKind.ServiceUp, Downtime: { } downtime }: Services[downtime.Service].Outages.Remove(downtime); break;
            case { Kind: EventKind.PlanAdopted, Plan: { } plan }: Adopt(plan); break;
            default: throw new ArgumentException($"The event {happened.Kind} lacks its subject.", nameof(happened));
        }
    }

    private void Admit(OrderState order)
    {
        orders.Add(order);
        openOrders.Add(order);
        OpenOrderCount++;
    }

    private void Decline(OrderState order)
    {
        order.IsDeclined = true;
        completed.Cost += order.Order.Terms.DeclineCost ?? 0;
        OpenOrderCount--;
    }

    private static void Release(OrderState order)
    {
        foreach (var link in order.Order.Recipe.Entries) order.Parts[link].Status = PartStatus.Waiting;
    }

    private void Start(StepState step)
    {
        (step.Status, step.Start, step.RunningSince, step.Worked) = (StepStatus.Running, Now, Now, 0);
        Services[step.Planned.Service].Current = step;
    }

    private void Stop(StepState step, StepStatus status)
    {
        var service = Services[step.Planned.Service];
        var worked = step.WorkedBy(Now);
        service.Busy += worked - step.Worked;
        (step.Worked, step.Status) = (worked, status);
        if (status != StepStatus.Paused) service.Current = null;
    }

    private void Spoil(StepState step)
    {
        Stop(step, StepStatus.Pending);
        step.TimesSpoilt++;
        // A plan made while the step ran does not hold it. It is next on its service, and waits for nothing.
        if (!Sequence.Contains(step)) Sequence = [step, .. Sequence];
    }

    private void End(StepState step, double cost)
    {
        Stop(step, StepStatus.Done);
        var order = step.Order;
        order.Cost += cost;
        if (--order.StepsLeft == 0 && order.IsAbandoned) OpenOrderCount--;
        foreach (var link in step.Step.Outbound)
        {
            var part = order.Parts[link];
            part.Source = part.Place = step.Planned.Place;
            Arrive(part, cost: 0);
        }
    }

    private void Abandon(StepState step)
    {
        if (step.IsUnderWay) Stop(step, StepStatus.Abandoned);
        (step.Status, step.Order.IsAbandoned) = (StepStatus.Abandoned, true);
        if (--step.Order.StepsLeft == 0) OpenOrderCount--;
    }

    private void Leave(PartState part, int place)
    {
        (part.Departure, part.Place, part.Status) = ((part.Place, Now), place, PartStatus.Travelling);
        part.TripsStarted++;
    }

    private void Arrive(PartState part, double cost)
    {
        var order = part.Order;
        part.Status = PartStatus.Waiting;
        order.Cost += cost;
        if (part.Consumer is not null || !IsInPlace(part)) return;
        order.LastDelivery = Now;
        if (--order.PartsToDeliver == 0) Complete(order);
    }

    private void Complete(OrderState order)
    {
        var ratings = default(Ratings);
        foreach (var step in order.Steps) ratings += Ratings.ShareOf(step.Planned.Offer, order.Steps.Length);
        completed.Add(order.Order, Now, order.Cost, ratings);
        OpenOrderCount--;
    }

    private void Fail(Downtime downtime)
    {
        var service = Services[downtime.Service];
        service.Outages.Add(downtime);
        service.IsGone |= downtime.ExpectedEnd(Now) == Ticks.Never;
    }
}
