using System.Globalization;

namespace CMfgTwin.Tests;

public class AttributeProperties
{
    /// <summary>Times are certain, since no estimate can be written for a sum of uncertain ones.</summary>
    [Fact]
    public void A_shop_with_attributes_is_the_same_as_one_that_lists_every_pair()
    {
        var shops = Enumerable
            .Range(1, 1000)
            .Select(seed => new RandomScenario(seed, isCertain: true, alwaysSetups: true).Create())
            .Where(scenario => scenario.HasSetupsByAttribute)
            .Take(40)
            .ToList();
        var setups = 0;

        Assert.All(shops, scenario =>
        {
            var plan = new Shop(scenario).Solve(100).Plans[0];
            var listed = plan.For(WithEveryPair(scenario));
            var again = plan.For(Problem.From(scenario));

            Assert.Equal(again.Operations, listed.Operations);
            Assert.Equal(again.Setups, listed.Setups);
            Assert.Equal(again.ValueOf(Objective.Cost), listed.ValueOf(Objective.Cost), 1e-6);
            foreach (var policy in new[] { Policy.Keep, Policy.Named("shortest-time", new MemeticSolver()) })
                Assert.Equal(Replication.Run(again, policy, 1).Trace.Setups, Replication.Run(listed, policy, 1).Trace.Setups);
            setups += listed.Setups.Count;
        });

        Assert.True(setups > 100);
    }

    /// <summary>Each combination becomes a family, such as F0/red/120. What is not known is left empty.</summary>
    private static Scenario WithEveryPair(Scenario scenario)
    {
        static string Combined(string family, params IReadOnlyDictionary<string, string>[] owners)
        {
            string Value(string name) => owners.Select(own => own.GetValueOrDefault(name)).FirstOrDefault(value => value != null);
            return $"{family}/{Value("colour")}/{Value("width")}";
        }

        Order WrittenOut(Order order)
        {
            var ofProduct = order.Product is null ? AttributeValues.None : scenario.Products[0].Attributes;
            var own = new Scenario { Orders = [order with { Steps = scenario.StepsOf(order) }] }.WithSteps(step =>
                step with
                {
                    Family = step.Family is null ? null : Combined(step.Family, step.Attributes, order.Attributes, ofProduct),
                }
            );
            return own.Orders[0] with { Product = null };
        }

        var urgent = scenario.Disruptions.UrgentOrders.Select(urgent => urgent with { Order = WrittenOut(urgent.Order) });
        var shop = scenario with
        {
            Products = [],
            Orders = [.. scenario.Orders.Select(WrittenOut)],
            Disruptions = scenario.Disruptions with { UrgentOrders = [.. urgent] },
        };
        var families = shop.AllWork.Select(step => step.Family).OfType<string>().Distinct().ToList();
        Service Listed(Service service)
        {
            var first = Combined(service.Family, service.Attributes);
            var pairs = families.Union([first]).SelectMany(from => families.Select(to => Pair(service, from, to)));

            // An entry that never holds keeps each unit in a lane of its own, even where no pair needs a set-up.
            Setup[] setups = [new("unused", "unused", 0), .. pairs.OfType<Setup>()];
            return service with { Family = first, Setups = service.Setups.Count == 0 ? [] : setups };
        }

        return shop with
        {
            Services = [.. shop.Services.Select(Listed)],
        };
    }

    private static Setup Pair(Service service, string from, string to)
    {
        string[] attributes = [null, "colour", "width"];
        var entries = service.Setups.ToLookup(setup => setup.Attribute);
        var parts = attributes
            .Zip(from.Split('/'), to.Split('/'))
            .Where(change => change.Second != "")
            .Select(change => Part([.. entries[change.First]], change.Second, change.Third))
            .OfType<Setup>()
            .ToList();
        return parts.Count == 0
            ? null
            : new Setup(from, to, parts.Sum(part => part.Time.Nominal))
            {
                Cost = parts.Sum(part => part.Cost.Nominal),
                Forbidden = parts.Exists(part => part.Forbidden),
            };
    }

    private static Setup Part(List<Setup> entries, string from, string to)
    {
        Setup Find(string before, string after, SetupDirection? direction = null) =>
            entries.Find(entry => (entry.From, entry.To, entry.Direction) == (before, after, direction));
        static int Size(string value) => int.TryParse(value, CultureInfo.InvariantCulture, out var size) ? size : 0;

        var direction = Size(to) > Size(from) ? SetupDirection.Up : SetupDirection.Down;
        return from == to
            ? Find(from, to)
            : Find(from, to) ?? Find(null, to) ?? Find(from, null) ?? Find(null, null, direction) ?? Find(null, null);
    }
}
