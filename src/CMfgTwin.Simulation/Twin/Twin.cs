using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>Executes a plan in one future, and asks the policy what to do when something happens.</summary>
internal sealed class Twin
{
    private readonly Policy policy;
    private readonly long seed;
    private readonly ITwinObserver[] observers;
    private readonly ShopFloor floor;
    private readonly OrderDisruptor orders;
    private readonly int ordersKnown;
    private int firstOpen;
    private UrgentInserter? inserter;
    private double lastReplan = -1;

    public Twin(Plan plan, Policy policy, long seed, long replication, params ITwinObserver[] observers)
        : this(StartOf(plan), plan, policy, seed, replication, observers) { }

    /// <summary>Goes on from any state, which it changes. What is under way there is drawn given how long it has lasted.</summary>
    public Twin(ShopState state, Plan plan, Policy policy, long seed, long replication, params ITwinObserver[] observers)
    {
        this.policy = policy.ForReplication();
        this.seed = seed;
        this.observers = observers;
        ordersKnown = state.Orders.Count;
        foreach (var observer in observers)
            observer.Begin(state);
        floor = new ShopFloor(state, plan, policy as DispatchRule, new Future(seed, replication), observers);
        orders = new OrderDisruptor(floor);
        new OutageDisruptor(floor).Begin();
        if (policy.Heeds.HasFlag(Triggers.Period))
            floor.Clock.Begin(Periods());
        if (Array.Exists(observers, observer => observer.WatchesShifts))
        {
            foreach (var hours in state.Model.Network.Lanes.Select(lane => lane.Hours).OfType<OpenHours>().Distinct())
                floor.Clock.Begin(ShiftChanges(hours));
        }
    }

    public ShopState State => floor.State;

    /// <summary>
    /// Whether it stops once the orders that the shop knew at the start are closed. They fare just as they would otherwise,
    /// but the orders that came later may be left half done, and the KPIs mean nothing.
    /// </summary>
    public bool EndsWithKnownOrders { get; init; }

    /// <inheritdoc cref="OrderDisruptor.Spares"/>
    public SpareOrders? Spares
    {
        get => orders.Spares;
        init => orders.Spares = value;
    }

    /// <summary>The shop that a first plan was made for.</summary>
    public static ShopState StartOf(Plan plan) =>
        plan.Problem.IsReplan
            ? throw new ArgumentException("A replication starts from a first plan.", nameof(plan))
            : new ShopState(plan.Problem.Model);

    public KpiSheet Run(CancellationToken cancellationToken)
    {
        RunToEnd(cancellationToken);
        return KpiSheet.Of(State);
    }

    /// <summary>
    /// The same result, with urgent orders left to an <see cref="UrgentInserter"/>, which must serve the shop and the policy.
    /// Null where that cannot go on: the replication must then be run anew.
    /// </summary>
    public KpiSheet? TryRunWithInserter(CancellationToken cancellationToken)
    {
        inserter = new UrgentInserter(floor);
        return RunToEnd(cancellationToken) ? KpiSheet.Of(State) : null;
    }

    /// <summary>False if the inserter could not go on.</summary>
    private bool RunToEnd(CancellationToken cancellationToken)
    {
        while (true)
        {
            floor.Clock.FinishInstant();
            floor.DrawRoutes();
            while (floor.TakeNews() is not Triggers.None and var news && State.Book.OpenCount > 0)
            {
                if (!TryReact(news, cancellationToken))
                    return false;
                floor.Arrivals.Clear();
                floor.DrawRoutes();
            }

            floor.MoveOn();
            var isOver = IsOver();
            foreach (var observer in observers)
                observer.Settle(State, isOver ? null : floor.Clock.Next);
            if (isOver)
                return true;
            cancellationToken.ThrowIfCancellationRequested();
            floor.Clock.Advance();
        }
    }

    private bool IsOver()
    {
        if (!EndsWithKnownOrders)
            return State.Book.OpenCount == 0 && !orders.HasOrdersToCome;
        while (firstOpen < ordersKnown && !State.Orders[firstOpen].IsOpen)
            firstOpen++;
        return firstOpen == ordersKnown;
    }

    private bool TryReact(Triggers news, CancellationToken cancellationToken)
    {
        if ((news & (Triggers.Disruptions | policy.Heeds)) == 0)
            return true;
        if ((news & Triggers.Disruptions) != 0)
            floor.ClearStranded(policy.MovesWork, news & Triggers.Disruptions);
        if (policy is DispatchRule)
            return true;
        if (inserter is not null)
        {
            if (!MayHaveLostOption(news))
                return inserter.TryInsertArrivals();
            if (inserter.HasInserted)
                return false;
            inserter = null;
        }

        AskPolicy(news, cancellationToken);
        return true;
    }

    /// <summary>Whether some step may have to move to another unit, since its own is gone.</summary>
    private bool MayHaveLostOption(Triggers news) =>
        State.IsAnyUnitGone && Reaction.LacksSteps(State, news & ~Triggers.UrgentOrder);

    private void AskPolicy(Triggers news, CancellationToken cancellationToken)
    {
        // Steps of no length can bring further news at the same instant, but there is one re-plan at most.
        if (Reaction.Of(lastReplan == State.Now ? Policy.Keep : policy, State, news, seed, cancellationToken) is not { } plan)
            return;
        if (!plan.IsKept)
            lastReplan = State.Now;
        floor.Adopt(plan);
    }

    private IEnumerable<Event> Periods()
    {
        var origin = State.Plan.First?.From ?? 0;
        var period = Policy.PeriodIn(State, policy.Period);
        while (true)
        {
            yield return floor.Clock.At(origin + period * (1 + Math.Floor((floor.Clock.Now - origin) / period)), Phase.Alarms, 0);
            floor.Emit(EventKind.TimePassed, null);
            floor.Tell(Triggers.Period);
        }
    }

    private IEnumerable<Event> ShiftChanges(OpenHours hours)
    {
        while (hours.NextChange(floor.Clock.Now) is < Ticks.Never and var change)
        {
            yield return floor.Clock.At(change, Phase.Alarms, 0);
            floor.Emit(EventKind.TimePassed, null);
        }
    }
}
