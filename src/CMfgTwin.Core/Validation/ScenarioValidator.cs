namespace CMfgTwin.Core;

/// <summary>Finds everything that is wrong with a scenario, wherever it came from.</summary>
internal sealed class ScenarioValidator
{
    public const int MostSteps = 200_000;

    /// <summary>A future keeps all the steps that a stream has brought, at some hundreds of bytes each.</summary>
    private const int MostStepsOfStream = 1_000_000;

    /// <summary>Weighted times are whole ticks in doubles. Beyond these, one order would be lost among the others.</summary>
    private const double LeastWeight = 1e-4;
    private const double MostWeight = 1e6;

    private static readonly KeyPath Root = KeyPath.Root;

    private readonly Scenario scenario;
    private readonly Faults faults = new();
    private readonly HashSet<string> productIds = [];
    private readonly HashSet<string> orderIds = [];
    private readonly OfferIndex offers;
    private readonly DemandValidator demands;
    private readonly StepValidator steps;

    private ScenarioValidator(Scenario scenario)
    {
        this.scenario = scenario;
        offers = new OfferIndex(scenario.Services);
        demands = new DemandValidator(scenario, faults);
        steps = new StepValidator(scenario, offers, demands, faults);
    }

    public static IReadOnlyList<(KeyPath Path, string Message)> FindFaults(Scenario scenario)
    {
        scenario = Allotment.AsStated(scenario);
        var validator = new ScenarioValidator(scenario);
        ServiceValidator.Check(scenario, validator.demands, validator.faults);
        validator.CheckOrders();
        new DisruptionValidator(scenario, validator.orderIds, validator.faults).Check();
        validator.CheckSettings();
        var hasSupplies = Allotment.IsNeededFor(scenario);
        if (hasSupplies)
            new SupplyValidator(scenario, validator.faults).Check(validator.steps.PathOf);
        GoalValidator.Check(scenario, validator.faults);

        // These follow an order along its route, and so need all else to be in order.
        if (validator.faults.Found.Count == 0)
            scenario = Bookings.Complete(scenario);
        if (validator.faults.Found.Count == 0 && hasSupplies)
            scenario = validator.CheckAllotment(scenario);
        if (validator.faults.Found.Count == 0 && scenario.HasSetupsByAttribute)
            new AttributeValidator(scenario, validator.faults).Check(validator.steps.PathOf);
        if (validator.faults.Found.Count == 0)
            validator.demands.CheckCrews();
        if (validator.faults.Found.Count == 0)
            new StateValidator(scenario, validator.offers, validator.faults).Check();
        if (validator.faults.Found.Count == 0)
            new PlacementValidator(scenario, validator.offers, validator.faults, validator.steps.PathOf).Check();
        return validator.faults.Found;
    }

    public static void ThrowIfInvalid(Scenario scenario)
    {
        if (FindFaults(scenario) is { Count: > 0 } faults)
            throw new InputException(faults.Select(fault => new InputError(fault.Path.ToString(), fault.Message)));
    }

    private static double SizeOf(IEnumerable<Step> list) =>
        list.Sum(step => step.Repeat * (step.HoldsSteps ? SizeOf(step.Steps) + step.OneOf.Sum(route => SizeOf(route.Steps)) : 1));

    private static double LongestTimeOf(Offer offer, double pieces) => offer.Time.High * offer.LotFactor(pieces);

    /// <summary>Returns the scenario with the orders that are made for shortfalls.</summary>
    private Scenario CheckAllotment(Scenario completed)
    {
        var allotment = new AllotmentValidator(completed, faults);
        var expanded = allotment.Check();
        var largest = allotment.Made.OrderByDescending(made => made.Order.Quantity).DistinctBy(made => made.Order.Product);
        foreach (var (path, order) in largest)
        {
            var known = faults.Found.Count;
            if (order.Quantity > Estimate.Largest)
                faults.Add(path["quantity"], $"{order.Id} would have {order.Quantity:G3} pieces, which is too many to plan.");
            CheckBatchTime(path["quantity"], order);
            if (faults.Found.Count == known)
                CheckRaisedQuantity(path["quantity"], order);
        }

        return expanded;
    }

    private void CheckOrders()
    {
        var inUse = SupplyValidator.ProductsInUse(scenario);
        foreach (var (index, product) in scenario.Products.Index())
        {
            var path = Root["products"].At(index, product.Id);
            faults.Id(path["id"], "product", product.Id, productIds);
            faults.Attributes(path["attributes"], product.Attributes);
            if (product.Steps.Count == 0)
                faults.Add(path["steps"], $"the product has no steps. List at least one.");
            steps.Check(path["steps"], product.Steps, needsRoutes: inUse.Contains(product.Id));
        }

        var sizes = scenario
            .Products.DistinctBy(product => product.Id)
            .ToDictionary(product => product.Id, product => SizeOf(product.Steps));
        if (scenario.AllOrders.Sum(order => sizes.GetValueOrDefault(order.Product ?? "") + SizeOf(order.Steps)) > MostSteps)
        {
            faults.Add(
                Root["orders"],
                $"with all passes and routes, the orders have more than {MostSteps} steps. Plan fewer at a time."
            );
        }

        if (scenario.Orders.Count == 0 && !scenario.Disruptions.OrderSources.Any())
            faults.Add(Root["orders"], $"there are no orders. List at least one.");
        foreach (var (index, order) in scenario.Orders.Index())
            CheckOrder(Root["orders"].At(index, order.Id), order);
        foreach (var (index, urgent) in scenario.Disruptions.UrgentOrders.Index())
            CheckOrder(Root["disruptions"]["urgent_orders"].At(index, urgent.Order.Id), urgent.Order);
        foreach (var (index, stream) in scenario.Disruptions.Arrivals.Index())
        {
            var path = Root["disruptions"]["arrivals"].At(index, stream.Id);
            CheckArrivals(path, stream);
            CheckLengthOfStream(path["until"], stream, sizes);
        }
    }

    /// <summary>What its orders are. When they come is for the <see cref="DisruptionValidator"/>.</summary>
    private void CheckArrivals(KeyPath path, ArrivalStream stream)
    {
        faults.Id(path["id"], "order", stream.Id, orderIds);
        foreach (var (product, share) in stream.Products)
        {
            if (!productIds.Contains(product))
                faults.Unknown(path["products"][product], "product", product, productIds);
            faults.Amount(path["products"][product], share);
        }

        if (stream.Products.Values.All(share => share == 0))
            faults.Add(path["products"], $"no product can come. Give the mix, such as products: {{ shaft: 3, gear: 1 }}.");
        if (stream.Quantity.Low == 0 || stream.Quantity.EquallyLikelyValues?[0] == 0)
            faults.Add(path["quantity"], $"an order could have no pieces. Give a quantity that stays above 0.");
        faults.Amount(path["quantity"], stream.LargestQuantity);
        foreach (var order in stream.LargestOrders)
            CheckQuantity(path["quantity"], order);
    }

    private void CheckLengthOfStream(KeyPath path, ArrivalStream stream, Dictionary<string, double> sizes)
    {
        const string Fix = "Give \"until\" an earlier time, or \"every\" a longer one.";
        var orders = stream.OrdersFrom(scenario.State.Now);
        var size = stream.Products.Sum(share => share.Value * sizes.GetValueOrDefault(share.Key)) / stream.Products.Values.Sum();
        if (double.IsFinite(orders) && orders * size > MostStepsOfStream)
            faults.Add(path, $"about {orders:0} orders would come, with more than {MostStepsOfStream} steps in all. {Fix}");
    }

    private void CheckOrder(KeyPath path, Order order)
    {
        faults.Id(path["id"], "order", order.Id, orderIds);
        if (order.Product is null && order.Steps.Count == 0)
            faults.Add(path["steps"], $"the order has no steps. Give it a product, or steps of its own.");
        else if (order.Product is not null && order.Steps.Count > 0)
            faults.Add(path["steps"], $"the order has both a product and steps. Keep one of the two.");
        else if (order.Product is { } product && !productIds.Contains(product))
            faults.Unknown(path["product"], "product", product, productIds);
        steps.Check(path["steps"], order.Steps, needsRoutes: true);
        faults.Positive(path["quantity"], order.Quantity);
        faults.Attributes(path["attributes"], order.Attributes);
        faults.Instant(path["release"], order.Release, scenario);
        faults.DueDate(path["due"], order.Due);
        faults.DueDate(path["deadline"], order.Deadline);
        if (order.Weight is not (0 or (>= LeastWeight and <= MostWeight)))
            faults.Add(path["weight"], $"{order.Weight} is no weight. Give 0, or a number from {LeastWeight} to {MostWeight}.");
        faults.Amount(path["late_cost"], order.LateCost);
        faults.Amount(path["budget"], order.Budget, double.MaxValue);
        faults.Share(path["min_quality"], order.MinQuality);
        faults.Share(path["min_reliability"], order.MinReliability);
        faults.Amount(path["decline_cost"], order.DeclineCost);
        if (order.DeclineCost is not null && !scenario.ReportedObjectives.Contains(Objective.Cost))
        {
            faults.Add(
                path["optional"],
                $"nothing would speak against declining the order. Add cost to the objectives, or give it a limit."
            );
        }

        CheckQuantity(path["quantity"], order);
    }

    private void CheckQuantity(KeyPath path, Order order)
    {
        CheckBatchTime(path, order);
        if (faults.Found.Count == 0 && Step.WorkIn(scenario.StepsOf(order)).Any(step => step.Yield < 1 || step.Pieces > 1))
            CheckRaisedQuantity(path, order);
    }

    /// <summary>Yields multiply, so a loop can raise the quantity beyond all bounds.</summary>
    private void CheckRaisedQuantity(KeyPath path, Order order)
    {
        bool IsTooMuch(LaidStep laid)
        {
            var pieces = order.Quantity * laid.PiecesPerOrdered;
            return pieces > Estimate.Largest
                || offers.OptionsOf(laid.Step).Any(option => LongestTimeOf(option.Offer, pieces) > Faults.LongestTime);
        }

        if (new StepLayout(scenario.StepsOf(order)).Steps.FindLast(IsTooMuch) is { } step)
        {
            var pieces = order.Quantity * step.PiecesPerOrdered;
            faults.Add(
                path,
                $"{step.Step.Id} would start {pieces:G3} pieces, which is too many to plan. Check its pieces and the yields."
            );
        }
    }

    private void CheckBatchTime(KeyPath path, Order order)
    {
        if (order.Quantity is not (> 1 and <= Estimate.Largest))
            return;
        var longest = Step.WorkIn(scenario.StepsOf(order))
            .SelectMany(offers.OptionsOf)
            .Where(option => option.Offer.Time.High <= Faults.LongestTime)
            .Select(option => LongestTimeOf(option.Offer, order.Quantity))
            .DefaultIfEmpty()
            .Max();
        if (longest > Faults.LongestTime)
        {
            faults.Add(
                path,
                $"{order.Quantity} pieces would take {longest}. Use a larger time unit, so that a step takes at most {Faults.LongestTime:0e0}."
            );
        }
    }

    private void CheckSettings()
    {
        if (!Units.TimeUnits.Contains(scenario.Units.Time))
            faults.Unknown(Root["units"]["time"], "time unit", scenario.Units.Time, Units.TimeUnits);
        faults.Time(Root["wait_between"], scenario.WaitBetween);
        faults.Positive(Root["study"]["replications"], scenario.Study.Replications);
        faults.Positive(Root["study"]["replan_evaluations"], scenario.Study.ReplanEvaluations);
        if (scenario.Study.ReplanEvery is > 0 and < 1e-6)
            faults.Add(Root["study"]["replan_every"], $"no time would pass between one re-plan and the next.");
        faults.Positive(Root["study"]["replan_every"], scenario.Study.ReplanEvery);
        if (scenario.Study.Precision is not (null or (> 0 and < 1)))
        {
            faults.Add(
                Root["study"]["precision"],
                $"{scenario.Study.Precision} is not between 0 and 1. For half a percent write 0.005."
            );
        }

        faults.Time(Root["study"]["drift"], scenario.Study.Drift);
        faults.Time(Root["study"]["frozen_horizon"], scenario.Study.FrozenHorizon);
        faults.Amount(Root["study"]["change_cost"], scenario.Study.ChangeCost);
        if (scenario is { Start: not null, State.Now: < 0 })
            faults.Add(Root["state"]["now"], $"this is before the scenario's start. Set start to it, or to an earlier date.");
        else
            faults.Time(Root["state"]["now"], scenario.State.Now);
    }
}
