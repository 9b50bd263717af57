namespace CMfgTwin.Core;

/// <summary>Finds everything that is wrong with a scenario, wherever it came from.</summary>
internal sealed class ScenarioValidator
{
    private static readonly KeyPath Root = KeyPath.Root;

    private readonly Scenario scenario;
    private readonly Faults faults = new();
    private readonly HashSet<string> serviceIds = [];
    private readonly HashSet<string> productIds = [];
    private readonly HashSet<string> orderIds = [];
    private readonly OfferIndex offers;
    private readonly StepValidator steps;

    private ScenarioValidator(Scenario scenario)
    {
        this.scenario = scenario;
        offers = new OfferIndex(scenario.Services);
        steps = new StepValidator(scenario, offers, faults);
    }

    public static IReadOnlyList<(KeyPath Path, string Message)> FindFaults(Scenario scenario)
    {
        var validator = new ScenarioValidator(scenario);
        validator.CheckServices();
        validator.CheckProviders();
        validator.CheckOrders();
        validator.CheckDisruptions();
        validator.CheckSettings();
        GoalValidator.Check(scenario, validator.faults);
        return validator.faults.Found;
    }

    public static void ThrowIfInvalid(Scenario scenario)
    {
        if (FindFaults(scenario) is { Count: > 0 } faults)
            throw new InputException(faults.Select(fault => new InputError(fault.Path.ToString(), fault.Message)));
    }

    private void CheckServices()
    {
        if (scenario.Services.Count == 0) faults.Add(Root["services"], $"there are no services. List at least one.");
        foreach (var (index, service) in scenario.Services.Index())
        {
            var path = Root["services"].At(index, service.Id);
            faults.Id(path["id"], "service", service.Id, serviceIds);
            faults.Amount(path["load"], service.Load);
            faults.Positive(path["available"], service.Available);
            foreach (var (kind, offer) in service.Offers) faults.Offer(path["offers"][kind], offer);
        }
    }

    private void CheckProviders()
    {
        var (ids, logistics) = (new HashSet<string>(), scenario.Logistics);
        var places = scenario.Services.Select(service => service.Place).Append(logistics?.Origin).Append(logistics?.Destination).OfType<string>().ToHashSet();
        foreach (var (index, provider) in scenario.Providers.Index())
        {
            var path = Root["providers"].At(index, provider.Id);
            faults.Id(path["id"], "provider", provider.Id, ids);
            if (!places.Contains(provider.Id)) faults.Unknown(path["id"], "service at a provider", provider.Id, places);
            if (provider.Position is var (x, y) && !double.IsFinite(x + y)) faults.Add(path["position"], $"the coordinates are not finite numbers.");
        }
    }

    private void CheckOrders()
    {
        foreach (var (index, product) in scenario.Products.Index())
        {
            var path = Root["products"].At(index, product.Id);
            faults.Id(path["id"], "product", product.Id, productIds);
            if (product.Steps.Count == 0) faults.Add(path["steps"], $"the product has no steps. List at least one.");
            var isOrdered = scenario.Orders.Concat(scenario.Disruptions.UrgentOrders.Select(urgent => urgent.Order)).Any(order => order.Product == product.Id);
            steps.Check(path["steps"], product.Steps, needsRoutes: isOrdered);
        }

        if (scenario.Orders.Count + scenario.Disruptions.UrgentOrders.Count == 0) faults.Add(Root["orders"], $"there are no orders. List at least one.");
        foreach (var (index, order) in scenario.Orders.Index()) CheckOrder(Root["orders"].At(index, order.Id), order);
    }

    private void CheckOrder(KeyPath path, Order order)
    {
        faults.Id(path["id"], "order", order.Id, orderIds);
        if (order.Product is null && order.Steps.Count == 0) faults.Add(path["steps"], $"the order has no steps. Give it a product, or steps of its own.");
        else if (order.Product is not null && order.Steps.Count > 0) faults.Add(path["steps"], $"the order has both a product and steps. Keep one of the two.");
        else if (order.Product is { } product && !productIds.Contains(product)) faults.Unknown(path["product"], "product", product, productIds);
        steps.Check(path["steps"], order.Steps, needsRoutes: true);
        faults.Positive(path["quantity"], order.Quantity);
        faults.Time(path["release"], order.Release);
        faults.Amount(path["due"], order.Due);
        faults.Amount(path["deadline"], order.Deadline);
        faults.Amount(path["late_cost"], order.LateCost);
        faults.Amount(path["budget"], order.Budget, double.MaxValue);
        faults.Share(path["min_quality"], order.MinQuality);
        faults.Share(path["min_reliability"], order.MinReliability);
        faults.Amount(path["decline_cost"], order.DeclineCost);
        if (order.DeclineCost is not null && !scenario.ReportedObjectives.Contains(Objective.Cost))
            faults.Add(path["optional"], $"nothing would speak against declining the order. Add cost to the objectives, or give it a limit.");
        CheckBatchTime(path["quantity"], order);
    }

    private void CheckBatchTime(KeyPath path, Order order)
    {
        if (order.Quantity is not (> 1 and <= Estimate.Largest)) return;
        var route = scenario.Products.FirstOrDefault(product => product.Id == order.Product)?.Steps ?? order.Steps;
        var longest = route.SelectMany(offers.OptionsOf).Select(option => option.Offer.Time.High).DefaultIfEmpty().Max();
        if (longest <= Faults.LongestTime && longest * order.Quantity > Faults.LongestTime)
            faults.Add(path, $"{order.Quantity} pieces would take {longest * order.Quantity}. Use a larger time unit, so that a step takes at most {Faults.LongestTime:0e0}.");
    }

    private void CheckDisruptions()
    {
        foreach (var (index, urgent) in scenario.Disruptions.UrgentOrders.Index())
        {
            var path = Root["disruptions"]["urgent_orders"].At(index, urgent.Order.Id);
            CheckOrder(path, urgent.Order);
            CheckTiming(path, urgent.Timing);
            faults.Amount(path["due_in"], urgent.DueIn);
            if (urgent.Order.DeclineCost is not null) faults.Add(path, $"an urgent order cannot be declined.");
            if (urgent.Order is not { Release: 0, Due: null, Deadline: null })
                faults.Add(path, $"an urgent order is released when it arrives. Give due_in in place of release, due and deadline.");
            if (urgent.Timing is { Every: not null, Until: null })
                faults.Add(path["until"], $"the stream never ends. Add \"until\", the time after which no more orders arrive.");
        }

        foreach (var (index, urgent) in scenario.Disruptions.UrgentOrders.Index().Where(entry => entry.Item.Timing.Every is not null))
        {
            var prefix = urgent.Order.Id + "#";
            if (orderIds.FirstOrDefault(id => id.StartsWith(prefix, StringComparison.Ordinal) && id[prefix.Length..].All(char.IsAsciiDigit)) is { } clash)
                faults.Add(Root["disruptions"]["urgent_orders"].At(index, urgent.Order.Id)["id"], $"the stream's orders would share a name with the order \"{clash}\". Rename one.");
        }

        foreach (var (index, outage) in scenario.Disruptions.Outages.Index())
        {
            var path = Root["disruptions"]["outages"].At(index);
            if (!serviceIds.Contains(outage.Service)) faults.Unknown(path["service"], "service", outage.Service, serviceIds);
            CheckTiming(path, outage.Timing);
            faults.Time(path["duration"], outage.Duration);
        }
    }

    private void CheckTiming(KeyPath path, Timing timing)
    {
        faults.Time(path["at"], timing.At);
        faults.Time(path["every"], timing.Every);
        faults.Time(path["until"], timing.Until);
        if (timing is { At: null, Every: null }) faults.Add(path["at"], $"it never happens. Give \"at\" for one time, or \"every\" for many.");
        else if (timing is { Every: null, Until: not null }) faults.Add(path["until"], $"it happens only once. Add \"every\", or remove \"until\".");
        else if (timing.Every is { } every && Ticks.From(Math.Max(every.Nominal, every.High)) == 0) faults.Add(path["every"], $"no time would pass between one and the next. Give a time above 0.");
    }

    private void CheckSettings()
    {
        if (!Units.TimeUnits.Contains(scenario.Units.Time)) faults.Unknown(Root["units"]["time"], "time unit", scenario.Units.Time, Units.TimeUnits);
        faults.Positive(Root["study"]["replications"], scenario.Study.Replications);
        faults.Positive(Root["study"]["replan_evaluations"], scenario.Study.ReplanEvaluations);
    }
}
