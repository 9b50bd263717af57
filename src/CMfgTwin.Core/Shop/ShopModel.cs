namespace CMfgTwin.Core;

/// <summary>A valid scenario, compiled once and then shared by every problem, replication and thread.</summary>
internal sealed class ShopModel
{
    public ShopModel(Scenario scenario)
    {
        ScenarioValidator.ThrowIfInvalid(scenario);
        Scenario = scenario;
        Network = new Network(scenario);
        var offers = new OfferIndex(scenario.Services);
        var recipes = scenario.Products.ToDictionary(product => product.Id, product => new Recipe(product.Steps, offers, Network));
        ShopOrder Compile(Order order) => new(order.Id, order, order.Product is { } product ? recipes[product] : new Recipe(order.Steps, offers, Network));
        Orders = [.. scenario.Orders.Select(Compile)];
        UrgentOrders = [.. scenario.Disruptions.UrgentOrders.Select(urgent => Compile(urgent.Order))];

        FirstPlanObjectives = [.. scenario.Objectives.Where(objective => objective != Objective.Changes)];
        ReplanObjectives = scenario.Preference.Weights.GetValueOrDefault(Objective.Changes) > 0
            ? [.. scenario.Objectives.Union([Objective.Changes])]
            : [.. scenario.Objectives];
    }

    public Scenario Scenario { get; }

    public Network Network { get; }

    public ShopOrder[] Orders { get; }

    /// <summary>The pattern for each entry of the scenario's urgent orders. Only the twin may look at them.</summary>
    public ShopOrder[] UrgentOrders { get; }

    public Objective[] FirstPlanObjectives { get; }

    public Objective[] ReplanObjectives { get; }
}
