using System.Collections.Immutable;

namespace CMfgTwin.Core;

/// <summary>A valid scenario, compiled once and then shared by every problem, replication and thread.</summary>
internal sealed class ShopModel
{
    private readonly OfferIndex offers;
    private readonly Dictionary<string, Recipe> recipes;
    private readonly ILookup<string, (int Index, Pin Item)> pins;
    private readonly ILookup<string, PiecesDone> piecesDone;

    /// <summary>For each service, in ticks, when the scenario begins or it joins, and when it leaves.</summary>
    private readonly (double From, double To)[] presence;

    private BillOfMaterials? bill;

    public ShopModel(Scenario scenario)
    {
        scenario = NominalValues.SetIn(scenario);
        ScenarioValidator.ThrowIfInvalid(scenario);
        Stated = Allotment.AsStated(scenario);
        scenario = Bookings.Complete(scenario);
        var allotment = Allotment.IsNeededFor(scenario) ? new Allotment(scenario) : null;
        Scenario = scenario = allotment?.Scenario ?? scenario;
        bill = allotment?.Bill;
        Network = new Network(scenario);
        offers = new OfferIndex(scenario.Services);
        recipes = scenario.Products.ToDictionary(
            product => product.Id,
            product => new Recipe(product.Steps, scenario, offers, Network)
        );
        pins = scenario.Pins.Index().ToLookup(pin => pin.Item.Order);
        piecesDone = PastSteps.Progress(scenario.State).ToLookup(made => made.Order);
        Orders = [.. scenario.Orders.Select(Compile)];
        Given = allotment?.Given ?? ImmutableDictionary<string, double>.Empty;
        Deliveries = allotment is null ? [] : [.. allotment.Deliveries];
        if (allotment is not null)
            LinkOrders();
        UrgentOrders = [.. scenario.Disruptions.UrgentOrders.Select(urgent => Compile(urgent.Order))];
        Streams = [.. scenario.Disruptions.Arrivals.Select(stream => new OrderStream(stream, this))];
        ShopOrder[] toCome = [.. UrgentOrders, .. Streams.SelectMany(stream => stream.Patterns)];
        Traits = Orders.Concat(toCome).Aggregate(Traits.None, (traits, order) => traits | order.Traits);
        if (Array.Exists(toCome, order => order.Traits.HasFlag(Traits.Supplies)))
        {
            foreach (var product in SupplyValidator.ProductsInUse(scenario).Where(recipes.ContainsKey))
                Traits |= recipes[product].Traits;
        }

        FirstPlanObjectives = [.. scenario.Objectives.Where(objective => objective != Objective.Changes)];
        ReplanObjectives =
            scenario.Preference.Weights.GetValueOrDefault(Objective.Changes) > 0
                ? [.. scenario.Objectives.Union([Objective.Changes])]
                : [.. scenario.Objectives];

        HasLimits = scenario.HasLimits;
        var correlations = scenario.Providers.ToDictionary(provider => provider.Id, provider => provider.Correlation);
        Correlations = Array.ConvertAll(Network.Services, service => correlations.GetValueOrDefault(service.Place));
        presence = Array.ConvertAll(Network.Services, _ => (Ticks.From(scenario.State.Now), Ticks.Never));
        foreach (var join in scenario.Disruptions.Joins)
            presence[Network.ServiceNumbers[join.Service]].From = Ticks.From(join.At);
        foreach (var leave in scenario.Disruptions.Leaves)
            presence[Network.ServiceNumbers[leave.Service]].To = Ticks.From(leave.At);
    }

    /// <summary>
    /// With the orders that are made for shortfalls, and each order behind those that it awaits.
    /// Its state is as <see cref="Bookings"/> reads it.
    /// </summary>
    public Scenario Scenario { get; }

    /// <summary>
    /// The same with its orders and its state as they are listed.
    /// Mostly it is the very scenario that the model was made from.
    /// </summary>
    public Scenario Stated { get; }

    /// <summary>An order from outside may use products, although none of the scenario's does.</summary>
    public BillOfMaterials Bill => bill ??= new BillOfMaterials(Scenario);

    /// <inheritdoc cref="Allotter.Given"/>
    public ImmutableDictionary<string, double> Given { get; }

    /// <inheritdoc cref="Allotment.Deliveries"/>
    public ImmutableList<Delivery> Deliveries { get; }

    public Scenario KnownScenario => field ??= Stated with { Disruptions = new() };

    public Network Network { get; }

    /// <summary>How the scenario's state is read.</summary>
    public StatedPast Past => field ??= new StatedPast(Scenario, Network);

    public ShopOrder[] Orders { get; }

    /// <summary>The pattern for each entry of the scenario's urgent orders. Only the twin may look at them.</summary>
    public ShopOrder[] UrgentOrders { get; }

    /// <summary>The same for its ordinary arrivals.</summary>
    public OrderStream[] Streams { get; }

    /// <summary>About how many steps these bring in one future.</summary>
    public double StepsToArrive => Streams.SelectMany(stream => stream.ExpectedSteps()).Sum(entry => entry.Times);

    /// <summary>Of the scenario's orders, those to come included. An order that comes from outside may bring more.</summary>
    public Traits Traits { get; }

    public ImmutableArray<Objective> FirstPlanObjectives { get; }

    public ImmutableArray<Objective> ReplanObjectives { get; }

    public bool HasLimits { get; }

    /// <summary>Of the scenario's orders. Tardiness and flow time are about so many times as large as without weights.</summary>
    public double MeanWeight => Stated.AllOrders.Average(order => order.Weight);

    /// <summary>For each service, that of its provider.</summary>
    public double[] Correlations { get; }

    /// <summary>The order must be valid in the scenario.</summary>
    public ShopOrder Compile(Order order)
    {
        var recipe = order.Product is { } product ? recipes[product] : new Recipe(order.Steps, Scenario, offers, Network);
        if (Network.Families.HasAttributes)
            recipe = recipe.WithAttributesOf(order, Scenario.StepsOf(order), Network.Families);
        if (piecesDone.Contains(order.Id))
            recipe = recipe.WithPiecesDone(piecesDone[order.Id]);
        return new(order.Id, order, recipe.For(order, pins[order.Id], Network));
    }

    /// <summary>The ticks that a service's units could have worked from the beginning until then, outages or not. It is for KPIs only, since it knows who joins and leaves.</summary>
    public double OpenTime(int service, double until)
    {
        var to = Math.Min(Math.Min(until, presence[service].To), Network.LaneOf(service).OutlastedAt);
        return Network.Services[service].Capacity * Network.LaneOf(service).OpenBetween(Math.Min(to, presence[service].From), to);
    }

    /// <summary>Made orders stand right before the customer's order that they go into.</summary>
    private void LinkOrders()
    {
        var numbers = Orders.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        for (var number = Orders.Length - 1; number >= 0; number--)
        {
            var order = Orders[number].IsMade ? Orders[number].MadeFor(Orders[number + 1]) : Orders[number];
            Orders[number] = Awaited.SetIn(order, order.Terms.Shares, id => numbers[id]);
        }
    }
}
