namespace CMfgTwin.Core;

/// <summary>Everything that a user states: the services, the orders, what a good plan is, and what can go wrong.</summary>
public sealed record Scenario
{
    public string Name { get; init; } = "scenario";

    public Units Units { get; init; } = new();

    /// <summary>The date of time 0. Without it there are no dates, and calendars begin on a Monday at midnight.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>A name from the IANA database, such as Europe/Berlin. By default the start's offset holds all year.</summary>
    public string? TimeZone { get; init; }

    public Conventions Conventions { get; init; } = new();

    public IReadOnlyList<ShiftCalendar> Calendars { get; init; } = [];

    public IReadOnlyList<Service> Services { get; init; } = [];

    /// <summary>Only those of which there is something to say need be listed.</summary>
    public IReadOnlyList<Provider> Providers { get; init; } = [];

    /// <summary>Null where transport takes no time and costs nothing.</summary>
    public Logistics? Logistics { get; init; }

    public IReadOnlyList<Material> Materials { get; init; } = [];

    public IReadOnlyList<Product> Products { get; init; } = [];

    public IReadOnlyList<Order> Orders { get; init; } = [];

    /// <summary>Whether steps fail with probability 1 − quality and are done again, unless they say otherwise.</summary>
    public bool Rework { get; init; }

    /// <summary>The wait between any two steps of an order, where the first has none of its own.</summary>
    public Estimate? WaitBetween { get; init; }

    public StartingState State { get; init; } = new();

    public IReadOnlyList<Pin> Pins { get; init; } = [];

    public IReadOnlyList<Objective> Objectives { get; init; } = [Objective.Makespan];

    /// <summary>A ceiling on an objective where less is better, else a floor.</summary>
    public IReadOnlyDictionary<Objective, double> Limits { get; init; } = new Dictionary<Objective, double>();

    /// <summary>The values of the estimates at which limits, deadlines and budgets must hold.</summary>
    public Level LimitsAt { get; init; } = Level.Nominal;

    /// <summary>Which value of each estimate plans rest on. It changes no simulated future.</summary>
    public PlanOn PlanOn
    {
        get => StatedPlanOn ?? PlanOn.Mode;
        init => StatedPlanOn = value;
    }

    public Preference Preference { get; init; } = new();

    public Disruptions Disruptions { get; init; } = new();

    public StudySettings Study { get; init; } = new();

    /// <summary>Null where the scenario does not say what plans rest on.</summary>
    internal PlanOn? StatedPlanOn { get; init; }

    /// <summary>Those that its file had, for the notes on conventions. They are not written again.</summary>
    internal IReadOnlyList<DayAlone> DaysAlone { get; init; } = [];

    /// <summary>The objectives, then whatever else has a limit.</summary>
    internal IEnumerable<Objective> ReportedObjectives => Objectives.Union(Limits.Keys.Order());

    internal bool HasLimits =>
        Limits.Count > 0
        || HasForbiddenSetups
        || HasLongestWaits
        || AllOrders.Any(order => (order.Deadline ?? order.Budget ?? order.MinQuality ?? order.MinReliability) is not null);

    /// <summary>Whether ordinary orders keep coming. Its makespan then tells little more than when the last one came.</summary>
    internal bool IsOpenShop => Disruptions.Arrivals.Count > 0;

    internal bool HasLongestWaits => AllWork.Any(step => step.MaxWait is not null);

    /// <summary>Whether anything in it speaks of waits, overlap, helpers, skills or batches.</summary>
    internal bool UsesKeysOfPlants =>
        WaitBetween is not null
        || Services.Any(service => service.Batch is not null || service.Offers.Values.Any(offer => offer.IsAboutHelp))
        || AllWork.Any(step =>
            step is not { Wait: null, MaxWait: null, Overlap: null, Size: 1 }
            || step.Options.Any(option => option.Offer.IsAboutHelp)
        );

    internal bool HasForbiddenSetups => Services.Any(service => service.Setups.Any(setup => setup.Forbidden));

    internal bool HasSetupsByAttribute => Services.Any(service => service.Setups.Any(setup => setup.Attribute is not null));

    /// <summary>The listed orders, and one of each kind that may come.</summary>
    internal IEnumerable<Order> AllOrders =>
        Orders
            .Concat(Disruptions.UrgentOrders.Select(urgent => urgent.Order))
            .Concat(Disruptions.Arrivals.SelectMany(stream => stream.LargestOrders));

    /// <summary>Every step that a service does, in products and in orders.</summary>
    internal IEnumerable<Step> AllWork =>
        Step.WorkIn(Products.SelectMany(product => product.Steps).Concat(AllOrders.SelectMany(order => order.Steps)));

    /// <summary>The first instant at which an order was released or worked on, or 0 if that is not before time 0.</summary>
    internal double FirstOfPast()
    {
        var releases = Orders.Select(order => order.Release);
        return State.AllWork.Select(work => work.Start ?? work.End ?? 0).Concat(releases).Append(0).Min();
    }

    /// <summary>A copy in which each certain service time t is triangular between (1 − spread) t and (1 + spread) t.</summary>
    public Scenario WithSpread(double spread)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(spread);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(spread, 1);

        var spreadOut = WithOffers(offer =>
            offer.Time is { IsCertain: true, Nominal: var time }
                ? offer with
                {
                    Time = Estimate.Triangular(
                        Rounding.Tidy(time * (1 - spread)),
                        Rounding.Tidy(time),
                        Rounding.Tidy(time * (1 + spread))
                    ),
                }
                : offer
        );
        return NominalValues.SetIn(spreadOut);
    }

    internal IEnumerable<ShiftCalendar> CalendarsOf(Service service) =>
        Calendars.Where(calendar => service.Calendars.Contains(calendar.Id));

    internal IReadOnlyList<Step> StepsOf(Order order) =>
        order.Product is null ? order.Steps : Products.FirstOrDefault(product => product.Id == order.Product)?.Steps ?? [];

    internal Scenario WithOffers(Func<Offer, Offer> change) =>
        WithSteps(step =>
            step with
            {
                Options = [.. step.Options.Select(option => option with { Offer = change(option.Offer) })],
            }
        ) with
        {
            Services =
            [
                .. Services.Select(service =>
                    service with
                    {
                        Offers = service.Offers.ToDictionary(pair => pair.Key, pair => change(pair.Value)),
                    }
                ),
            ],
        };

    internal Scenario WithTrips(Func<Trip, Trip> change) =>
        Logistics is not { } logistics
            ? this
            : this with
            {
                Logistics = logistics with
                {
                    Default = logistics.Default is { } trip ? change(trip) : null,
                    Routes = [.. logistics.Routes.Select(route => route with { Trip = change(route.Trip) })],
                },
            };

    internal Scenario WithSteps(Func<Step, Step> change)
    {
        Step[] Changed(IEnumerable<Step> steps) =>
            [
                .. steps.Select(step =>
                    change(
                        step with
                        {
                            Steps = Changed(step.Steps),
                            OneOf = [.. step.OneOf.Select(route => route with { Steps = Changed(route.Steps) })],
                        }
                    )
                ),
            ];
        Order WithChanged(Order order) => order with { Steps = Changed(order.Steps) };

        return this with
        {
            Products = [.. Products.Select(product => product with { Steps = Changed(product.Steps) })],
            Orders = [.. Orders.Select(WithChanged)],
            Disruptions = Disruptions with
            {
                UrgentOrders = [.. Disruptions.UrgentOrders.Select(urgent => urgent with { Order = WithChanged(urgent.Order) })],
            },
        };
    }
}
