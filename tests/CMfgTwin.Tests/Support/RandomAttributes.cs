namespace CMfgTwin.Tests;

/// <summary>Gives some random scenarios that have set-ups more of them, by colour and by width.</summary>
/// <remarks>It draws from a stream of its own, so the rest of a seed's scenario does not depend on it.</remarks>
internal sealed class RandomAttributes(int seed, bool isCertain)
{
    private static readonly string[] Colours = ["red", "black", "white"];

    private readonly Random random = new(~seed * 104_729);

    public Scenario AddTo(Scenario scenario)
    {
        if (scenario.Services.All(service => service.Setups.Count == 0) || Chance(0.6))
            return scenario;
        var shop = Chance(0.5) ? OnSteps(scenario) : OnOrders(scenario);
        return shop with { Services = [.. shop.Services.Select(AddTo)] };
    }

    /// <summary>Steps without a family get none.</summary>
    private Scenario OnSteps(Scenario scenario) =>
        scenario.WithSteps(step => step.Family is null ? step : step with { Attributes = Values(chance: 1) });

    /// <summary>All steps have attributes then, so all need a family. Some orders and steps have values of their own.</summary>
    private Scenario OnOrders(Scenario scenario)
    {
        var shop = scenario.WithSteps(step =>
            step.HoldsSteps ? step : step with { Family = step.Family ?? "F0", Attributes = Values(chance: 0.3) }
        );
        Order WithValues(Order order) => order with { Attributes = Values(order.Product is null ? 1 : 0.5) };
        var urgent = shop.Disruptions.UrgentOrders.Select(urgent => urgent with { Order = WithValues(urgent.Order) });
        return shop with
        {
            Products = [.. shop.Products.Select(product => product with { Attributes = Values(chance: 1) })],
            Orders = [.. shop.Orders.Select(WithValues)],
            Disruptions = shop.Disruptions with { UrgentOrders = [.. urgent] },
        };
    }

    private Service AddTo(Service service)
    {
        Setup[] entries =
        [
            Entry("colour"),
            Entry("colour") with { From = "black", To = "white" },
            Entry("colour") with { To = "white" },
            Entry("colour") with { From = "black" },
            Entry("width"),
            Entry("width") with { Direction = SetupDirection.Up },
            Entry("width") with { Direction = SetupDirection.Down },
        ];
        return service with
        {
            Setups = [.. service.Setups, .. entries.Where(_ => Chance(0.35))],
            Attributes = Values(chance: 0.7),
        };
    }

    private Setup Entry(string attribute) => new(null, null, Amount()) { Attribute = attribute, Cost = Amount() };

    private Estimate Amount()
    {
        var value = random.Next(4);
        return isCertain || Chance(0.6) ? value : Estimate.Triangular(value / 2.0, value, 2 * value);
    }

    private Dictionary<string, string> Values(double chance)
    {
        (string Name, string Value)[] all = [("colour", Colours[random.Next(3)]), ("width", $"{80 + 20 * random.Next(3)}")];
        return all.Where(_ => Chance(chance)).ToDictionary();
    }

    private bool Chance(double probability) => random.NextDouble() < probability;
}
