namespace CMfgTwin.Simulation;

/// <summary>
/// A plan as a list of instructions for the replay, which threads share. Each step waits for its parts in a slot, which
/// it frees for a later step, so that the times in use stay in the cache.
/// </summary>
internal sealed class ReplayProgram
{
    private readonly Stack<int> freeSlots = [];
    private readonly Dictionary<StepState, int> slots = [];
    private readonly Dictionary<OrderState, int> orderNumbers;

    /// <param name="plan">A first plan.</param>
    /// <param name="start">The shop at the start, with that plan in force. It must not change any more.</param>
    /// <param name="outages">Of that shop.</param>
    public ReplayProgram(Plan plan, ShopState start, OutageTable outages)
    {
        Start = start;
        Outages = outages;
        Planned = KpiSheet.Of(plan);
        MeasuresLoadBalance = plan.Problem.Measures(Objective.LoadBalance);
        orderNumbers = start.Orders.Index().ToDictionary(order => order.Item, order => order.Index);
        SlotCount = start.Orders.Count;
        CertainCosts = [.. start.Orders.Select(order => order.Cost)];
        OpenOrders = [.. start.Book.Open().Select(order => (orderNumbers[order], order.Order, RatingsOf(order)))];
        Deliveries = [.. start.Book.Open().SelectMany(order => SuppliesAmong(order.Parts.Where(part => part.Consumer is null)))];
        var underWay = start.Units.Select(unit => unit.Step).OfType<StepState>();
        Steps = [.. underWay.Concat(start.Plan.Sequence.ToArray()).Select(Compile)];
    }

    public ShopState Start { get; }

    public OutageTable Outages { get; }

    /// <summary>What is the same in every future comes from here: the counts of orders, and the ratings.</summary>
    public KpiSheet Planned { get; }

    public bool MeasuresLoadBalance { get; }

    /// <summary>Those that are under way, and then the plan's.</summary>
    public ReplayStep[] Steps { get; }

    /// <summary>The finished parts that have only to reach the destination.</summary>
    public (double Departure, ReplayMove Move)[] Deliveries { get; }

    /// <summary>The receipts and purchases that steps await.</summary>
    public List<Delivery> Receipts { get; } = [];

    /// <summary>Those that are neither complete at the start nor declined, with their positions in the scenario.</summary>
    public (int Number, ShopOrder Order, Ratings Ratings)[] OpenOrders { get; }

    /// <summary>The first slots are the orders' completions.</summary>
    public int SlotCount { get; private set; }

    /// <summary>Per order, without its set-ups.</summary>
    public double[] CertainCosts { get; }

    public List<(int Order, Estimate Cost, DrawKey Key, double Pieces)> UncertainCosts { get; } = [];

    private Network Network => Start.Model.Network;

    private static Ratings RatingsOf(OrderState order)
    {
        var steps = order.Steps.Where(step => step.Status != StepStatus.Dormant).ToList();
        return steps.Aggregate(default(Ratings), (sum, step) => sum + Ratings.ShareOf(step.Planned.Offer, steps.Count));
    }

    private ReplayStep Compile(StepState step)
    {
        var (order, recipe, option) = (step.Order.Order, step.Step, step.Planned);
        var number = orderNumbers[step.Order];
        var supplies = SuppliesAmong(recipe.Inbound.Select(link => step.Order.Parts[link]));
        var made = recipe.Outbound.Select(link => step.Order.Parts[link]).Where(part => part.IsNeeded);
        ReplayMove[] onward = [.. made.Select(part => Move(part, option.Place))];
        AddCost(number, option.Offer.Cost, DrawKey.StepCost(order, recipe), step.Pieces);
        CertainCosts[number] += option.Offer.FixedCost;

        var slot = slots[step];
        freeSlots.Push(slot);
        var nominalLength = option.Offer.NominalTicks(step.Pieces);
        var work = new Work(option.WorkLane, recipe.Splits, nominalLength, recipe.Family) { Helpers = option.Helpers };
        return new ReplayStep(number, step, work, slot, recipe.NotBefore, supplies, onward)
        {
            AwaitedOrders = [.. Start.Stockroom.OrdersAwaitedBy(step).Select(awaited => orderNumbers[awaited])],
            AwaitedReceipts = step.IsUnderWay ? [] : [.. ReceiptsFor(recipe)],
        };
    }

    private IEnumerable<int> ReceiptsFor(RecipeStep step)
    {
        foreach (var delivery in step.Awaited?.Deliveries ?? [])
        {
            if (Start.Stockroom.ArrivalOf(delivery) is not null)
                continue;
            if (!Receipts.Contains(delivery))
                Receipts.Add(delivery);
            yield return Receipts.IndexOf(delivery);
        }
    }

    /// <summary>Material leaves at its order's release, and a part when it was made, even if that is before the start.</summary>
    private (double Departure, ReplayMove Move)[] SuppliesAmong(IEnumerable<PartState> parts) =>
        [
            .. from part in parts
            where part.IsNeeded && part.Status != PartStatus.Delivered
            where part.Maker is null || part.Maker.Status == StepStatus.Done
            select (part.Order.IsReleased ? part.Since : part.Order.Order.Release, Move(part, part.Place)),
        ];

    private ReplayMove Move(PartState part, int from)
    {
        var move = Trip(part, from);
        return part is { Status: PartStatus.NotMade or PartStatus.Resting, Handover.Wait: { } wait, Maker: { } maker }
            ? move with { Wait = (wait, DrawKey.Wait(part.Order.Order, maker.Step)) }
            : move;
    }

    private ReplayMove Trip(PartState part, int from)
    {
        var (order, number) = (part.Order.Order, orderNumbers[part.Order]);
        var trip = Network.TripBetween(from, Start.TargetOf(part));
        if (trip is not null)
            AddCost(number, trip.Cost, DrawKey.TripCost(order, part.Link, part.TripsStarted), pieces: 1);
        var key = DrawKey.TripTime(order, part.Link, part.TripsStarted);
        if (part.Consumer is not { } consumer)
            return new ReplayMove(trip?.Time, key, number, IsFirst: false);

        var isFirst = !slots.ContainsKey(consumer);
        if (isFirst)
            slots[consumer] = freeSlots.TryPop(out var free) ? free : SlotCount++;
        return new ReplayMove(trip?.Time, key, slots[consumer], isFirst);
    }

    private void AddCost(int order, Estimate cost, DrawKey key, double pieces)
    {
        if (cost.IsCertain)
            CertainCosts[order] += cost.Quantile(0.5) * pieces;
        else
            UncertainCosts.Add((order, cost, key, pieces));
    }
}
