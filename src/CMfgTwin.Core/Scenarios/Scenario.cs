namespace CMfgTwin.Core;

/// <summary>Everything that a user states: the services, the orders, what a good plan is, and what can go wrong.</summary>
public sealed record Scenario
{
    public string Name { get; init; } = "scenario";

    public Units Units { get; init; } = new();

    public IReadOnlyList<Service> Services { get; init; } = [];

    /// <summary>Only those of which there is something to say need be listed.</summary>
    public IReadOnlyList<Provider> Providers { get; init; } = [];

    /// <summary>Null where transport takes no time and costs nothing.</summary>
    public Logistics? Logistics { get; init; }

    public IReadOnlyList<Product> Products { get; init; } = [];

    public IReadOnlyList<Order> Orders { get; init; } = [];

    public IReadOnlyList<Objective> Objectives { get; init; } = [Objective.Makespan];

    /// <summary>A ceiling on an objective where less is better, else a floor.</summary>
    public IReadOnlyDictionary<Objective, double> Limits { get; init; } = new Dictionary<Objective, double>();

    /// <summary>The values of the estimates at which limits, deadlines and budgets must hold.</summary>
    public Level LimitsAt { get; init; } = Level.Nominal;

    public Preference Preference { get; init; } = new();

    public Disruptions Disruptions { get; init; } = new();

    public StudySettings Study { get; init; } = new();

    /// <summary>The objectives, then whatever else has a limit.</summary>
    internal IEnumerable<Objective> ReportedObjectives => Objectives.Union(Limits.Keys.Order());

    /// <summary>A copy in which each certain service time t is triangular between (1 − spread) t and (1 + spread) t.</summary>
    public Scenario WithSpread(double spread)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(spread);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(spread, 1);

        Offer Widen(Offer offer) => offer.Time is { IsCertain: true, Nominal: var time }
            ? offer with { Time = Estimate.Triangular(Rounding.Tidy(time * (1 - spread)), Rounding.Tidy(time), Rounding.Tidy(time * (1 + spread))) }
            : offer;
        Step[] WidenSteps(IEnumerable<Step> steps) =>
            [.. steps.Select(step => step with { Options = [.. step.Options.Select(option => option with { Offer = Widen(option.Offer) })] })];
        Order WidenOrder(Order order) => order with { Steps = WidenSteps(order.Steps) };

        return this with
        {
            Services = [.. Services.Select(service => service with { Offers = service.Offers.ToDictionary(pair => pair.Key, pair => Widen(pair.Value)) })],
            Products = [.. Products.Select(product => product with { Steps = WidenSteps(product.Steps) })],
            Orders = [.. Orders.Select(WidenOrder)],
            Disruptions = Disruptions with
            {
                UrgentOrders = [.. Disruptions.UrgentOrders.Select(urgent => urgent with { Order = WidenOrder(urgent.Order) })],
            },
        };
    }
}

/// <summary>What times and costs are counted in.</summary>
public sealed record Units
{
    internal static readonly string[] TimeUnits = ["s", "min", "h", "d"];

    /// <summary>One of s, min, h and d.</summary>
    public string Time { get; init; } = "h";

    public string? Money { get; init; }

    /// <summary>The length of the time unit.</summary>
    internal double Seconds => Time switch { "s" => 1, "min" => 60, "d" => 86_400, _ => 3600 };

    /// <summary>What an objective is counted in, for the axis of a chart.</summary>
    internal string Of(Objective objective) => objective switch
    {
        Objective.Cost => Money ?? "money",
        Objective.LoadBalance => "variance of load",
        Objective.Changes => "steps",
        _ => objective.MoreIsBetter() ? "0 to 1" : Time,
    };
}

/// <summary>How a plan is studied, unless the caller says otherwise.</summary>
public sealed record StudySettings
{
    public long Replications { get; init; } = 1000;

    public long Seed { get; init; } = 1;

    /// <summary>Empty for the default: keep and reschedule, or keep alone where nothing can disrupt the plan.</summary>
    public IReadOnlyList<string> Policies { get; init; } = [];

    /// <summary>The solver's budget at each disruption, or null for the solver's own default.</summary>
    public long? ReplanEvaluations { get; init; }
}
