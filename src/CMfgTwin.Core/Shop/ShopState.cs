using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>All that is known of the shop at one instant: the fold of the events so far.</summary>
internal sealed class ShopState
{
    private readonly WorkLedger work;
    private readonly PartLedger parts;

    /// <summary>The shop as its scenario states it: the ordinary orders are known, and nothing is planned.</summary>
    public ShopState(ShopModel model)
        : this(model, UnitState.AllOf(model.Network))
    {
        foreach (var order in model.Orders)
            Book.Admit(new OrderState(order, model.Network.Origin));
        PastEvents.ApplyTo(this);
    }

    private ShopState(ShopModel model, UnitState[] units)
    {
        Model = model;
        Beginning = Ticks.From(model.Scenario.State.Now);
        Units = units;
        parts = new PartLedger(this);
        work = new WorkLedger(this, parts);
        Plan = new StandingPlan(model.Scenario.Study.ChangeCost);
        Stockroom = new Stockroom(this);
    }

    public ShopModel Model { get; }

    /// <summary>The instant from which its scenario starts.</summary>
    public double Beginning { get; }

    public bool IsAtBeginning => Now == Beginning;

    public double Now { get; private set; }

    public UnitState[] Units { get; }

    public OrderBook Book { get; } = new();

    /// <inheritdoc cref="OrderBook.All"/>
    public IReadOnlyList<OrderState> Orders => Book.All;

    public StandingPlan Plan { get; }

    public Stockroom Stockroom { get; }

    /// <summary>The outages that are going on.</summary>
    public List<Downtime> Outages { get; } = [];

    public RepairLog Repairs { get; private set; } = RepairLog.Empty;

    /// <summary>Whether some unit is down with no end in sight.</summary>
    public bool IsAnyUnitGone { get; private set; }

    /// <inheritdoc cref="WorkLedger.LastWork"/>
    public double LastWork => work.LastWork;

    /// <inheritdoc cref="WorkLedger.WaitsExceeded"/>
    public int WaitsExceeded => work.WaitsExceeded;

    /// <summary>It only reads this state, so many threads may copy at once.</summary>
    public ShopState Copy()
    {
        var copy = new ShopState(Model, UnitState.AllOf(Model.Network));
        copy.ReturnTo(this);
        return copy;
    }

    /// <summary>Undoes all that has happened in a copy, and keeps its objects. The original must not have changed.</summary>
    public void ReturnTo(ShopState original)
    {
        Now = original.Now;
        work.CopyFrom(original.work);
        Book.CopyFrom(original.Book, Units);
        foreach (var unit in Units)
            unit.CopyFrom(original.Units[unit.Number], Book, Units);
        Plan.CopyFrom(original.Plan, Book);
        Stockroom.CopyFrom(original.Stockroom);
        Outages.Clear();
        Outages.AddRange(original.Outages);
        Repairs = original.Repairs;
        IsAnyUnitGone = original.IsAnyUnitGone;
    }

    public ReadOnlySpan<UnitState> UnitsOf(int service) =>
        Units.AsSpan(Model.Network.LaneOf(service).FirstUnit, Model.Network.Services[service].Capacity);

    /// <summary>The units that an outage of so many takes: those that are up before those that are down, and the highest numbers first.</summary>
    public int[] UnitsToFail(int service, int? count)
    {
        var units = UnitsOf(service);
        if (count is not { } some)
            return [.. Enumerable.Range(units[0].Number, units.Length)];
        var failing = units.ToArray().OrderBy(unit => (unit.IsDown, -unit.Number)).Take(some);
        return [.. failing.Select(unit => unit.Number).Order()];
    }

    /// <summary>Whether a plan may take an option: it is not barred, and the units that it needs are not gone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOnOffer(RecipeOption option) => !option.IsBarred && !(IsAnyUnitGone && LacksUnits(option));

    /// <summary>Those that are not gone.</summary>
    public int UnitsLeftIn(int laneNumber)
    {
        var (lane, count) = (Model.Network.Lanes[laneNumber], 0);
        foreach (var unit in Units.AsSpan(lane.FirstUnit, lane.UnitCount))
            count += unit.IsGone ? 0 : 1;
        return count;
    }

    public bool CanBeDone(RecipeStep step) => Array.Exists(step.Options, IsOnOffer) && !Stockroom.NeverSupplies(step);

    /// <summary>Where the plan in force wants a part.</summary>
    public int TargetOf(PartState part) => part.Consumer?.Planned.Place ?? Model.Network.Destination;

    /// <summary>When a waiting part sets out. One that was ready before the beginning has been on its way since then.</summary>
    public double DepartureOf(PartState part) => IsAtBeginning && part.TripsStarted == 0 ? part.Since : Now;

    public bool IsInPlace(PartState part) =>
        part is { Status: PartStatus.Waiting, IsHeld: false } && !Network.NeedsTrip(part.Place, TargetOf(part));

    public bool HasItsParts(StepState step)
    {
        foreach (var link in step.Step.Inbound)
        {
            if (step.Order.Parts[link] is { IsNeeded: true } part && !IsInPlace(part))
                return false;
        }

        return Stockroom.HasAllFor(step);
    }

    public void Apply(in ShopEvent happened)
    {
        Now = happened.At;
        switch (happened.Kind, happened.Subject)
        {
            case (EventKind.StepStarted, StepState step) when happened.Detail is UnitState unit:
                work.Start(step, unit, happened.Team);
                break;
            case (EventKind.TeamChanged, StepState { Start.Unit: { } unit } step) when happened.Team is { } team:
                unit.ChangeTeam(step, team, Now);
                break;
            case (EventKind.PiecesStated, StepState step):
                work.NotePiecesDone(step, happened.Amount);
                break;
            case (EventKind.StepEnded, StepState step):
                work.End(step, happened.Amount);
                break;
            case (EventKind.StepFailed, StepState step):
                work.Fail(step, happened.Amount);
                break;
            case (EventKind.StepAbandoned, StepState step):
                work.Abandon(step);
                break;
            case (EventKind.StepBarred, StepState step):
                step.Bar(happened.Number);
                break;
            case (EventKind.StepAssigned, StepState step):
                Plan.Assign(step, happened.Number);
                break;
            case (EventKind.SetupStarted, StepState step) when happened.Detail is UnitState unit:
                step.Order.Routes?.Commit(step.Step.Needs);
                work.SetUp(step, unit, happened.Team, happened.Amount);
                if (unit.Setup?.Ban is not null)
                    Book.MissLimit();
                break;
            case (EventKind.SetupStated, StepState step) when happened.Detail is UnitState unit:
                work.SetUp(step, unit, happened.Team, cost: 0);
                break;
            case (EventKind.FirstPiecesMade, PartState part):
                parts.MakeFirstPieces(part, Now - happened.Ago);
                break;
            case (EventKind.WaitEnded, PartState part):
                parts.EndWait(part, Now - happened.Ago);
                break;
            case (EventKind.PartLeft, PartState part):
                parts.Leave(part, happened.Number);
                break;
            case (EventKind.PartArrived, PartState part):
                parts.Arrive(part, happened.Amount, Now - happened.Ago);
                break;
            case (EventKind.OvertimeBegan or EventKind.OvertimeEnded, UnitState unit):
                unit.OvertimeUntil = happened.Kind == EventKind.OvertimeBegan ? unit.WorkLane.NextOpen(Now) : Now;
                break;
            case (EventKind.UnitWorn, UnitState unit):
                unit.ExtraWear += happened.Amount;
                break;
            case (EventKind.FamilyKept, UnitState unit):
                unit.Family = happened.Number;
                break;
            case (_, UnitState { Step: { } step } unit):
                work.Apply(happened.Kind, unit, step);
                break;
            case (_, OrderState order):
                ApplyToOrder(happened, order);
                break;
            case (_, Downtime downtime):
                ApplyToUnits(downtime, happened.Kind == EventKind.ServiceDown);
                break;
            case (EventKind.PlanAdopted, Plan plan):
                Plan.Adopt(plan, Book, Now);
                break;
            case (EventKind.PlanDropped, _):
                Plan.Drop();
                break;
            case (EventKind.Began, _):
                work.EndPast();
                break;
            case (EventKind.DeliveryCame, Delivery delivery):
                Stockroom.Receive(delivery, Now - happened.Ago);
                break;
            case (EventKind.TimePassed or EventKind.DeliveryLate, _):
                break;
            default:
                throw new ArgumentException($"The event {happened.Kind} lacks its subject.", nameof(happened));
        }
    }

    private bool LacksUnits(RecipeOption option)
    {
        foreach (var helper in option.Helpers)
        {
            if (UnitsLeftIn(helper.Lane) < Team.CountIn(helper.Lane, option, isSetup: true))
                return true;
        }

        return UnitsLeftIn(option.Lane) == 0;
    }

    private void ApplyToOrder(in ShopEvent happened, OrderState order)
    {
        switch (happened.Kind, happened.Detail)
        {
            case (EventKind.OrderArrived, _):
                Book.Admit(order);
                break;
            case (EventKind.OrderReleased, _):
                order.Release(Now - happened.Ago);
                break;
            case (EventKind.OrderDeclined, _):
                Book.Decline(order);
                break;
            case (EventKind.OrderDelayed, Wait wait):
                order.Delay = wait;
                break;
            case (EventKind.DueChanged, _):
                order.Order = order.Order.DueAt(happened.Amount);
                break;
            case (EventKind.OrderCancelled, _):
                order.IsCancelled = order.IsAbandoned = true;
                order.IsShelved = false;
                break;
            case (EventKind.OrderShelved, _):
                order.IsShelved = true;
                break;
            case (EventKind.OrderRevived, _):
                order.Revive();
                break;
            case (_, Branch route):
                order.Routes?.Take(route, settles: happened.Kind == EventKind.RouteTaken);
                break;
        }

        foreach (var part in happened.Detail is Branch ? order.Parts : [])
            parts.Deliver(part);
        Book.CloseIfOver(order);
    }

    private void ApplyToUnits(Downtime downtime, bool begins)
    {
        if (begins)
            Outages.Add(downtime);
        else
            Outages.Remove(downtime);
        if (downtime.Duration is null)
            IsAnyUnitGone = Outages.Exists(outage => outage.Duration is null);
        foreach (var unit in downtime.Units)
        {
            Units[unit].Outages = begins
                ? [.. Units[unit].Outages, downtime]
                : Array.FindAll(Units[unit].Outages, other => other != downtime);
            if (!begins && downtime.Source is { } source)
                Repairs = Repairs.With(source, Units[unit], Now);
        }
    }
}
