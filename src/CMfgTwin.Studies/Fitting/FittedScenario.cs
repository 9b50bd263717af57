namespace CMfgTwin.Studies;

/// <summary>Makes a scenario of a fit: the services with their offers, the usual routes, and the latest orders as a sample.</summary>
internal sealed class FittedScenario(ProductionLog log, ShopFit fit)
{
    /// <summary>Without products, so many of the most frequent routes are kept.</summary>
    private const int MostRoutes = 20;

    public Scenario Create(string name, Units units, int orderCount)
    {
        var routes = new Dictionary<string, RouteTally>();
        var latest = new PriorityQueue<(int Order, string Product, double Quantity), (double, int)>();
        foreach (var (order, steps, start, quantity) in Orders())
        {
            var product = log.ProductOf.TryGetValue(order, out var number)
                ? log.Products[number]
                : "\n" + string.Join(' ', steps);
            (routes.GetValueOrDefault(product) ?? (routes[product] = new RouteTally())).Add(steps);
            latest.Enqueue((order, product, quantity), (start, order));
            if (latest.Count > orderCount)
                latest.Dequeue();
        }

        var sample = latest.UnorderedItems.OrderBy(item => item.Priority).Select(item => item.Element).ToList();
        var ids = NameProducts(routes, [.. sample.Select(order => order.Product)]);
        return new Scenario
        {
            Name = name,
            Units = units,
            Services = [.. Services()],
            Products = [.. ids.Select(id => new Product(id.Value, StepsOf(routes[id.Key])))],
            Orders =
            [
                .. sample.Select(order => new Order(log.Orders[order.Order])
                {
                    Product = ids[order.Product],
                    Quantity = order.Quantity,
                }),
            ],
            Disruptions = new Disruptions
            {
                Outages = [.. fit.Services.Where(service => service.Repair is not null).Select(FailuresOf)],
            },
        };
    }

    /// <summary>A route without a product has a key that begins with a line break. The frequent and the wanted ones get a number.</summary>
    private static Dictionary<string, string> NameProducts(Dictionary<string, RouteTally> routes, HashSet<string> wanted)
    {
        var named = routes.Keys.Where(key => key[0] != '\n').Select(key => (key, key));
        var unnamed = routes.Keys.Where(key => key[0] == '\n').OrderByDescending(key => routes[key].Orders);
        var free = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => FormattableString.Invariant($"route-{number}"))
            .Where(id => !routes.ContainsKey(id));
        return named.Concat(unnamed.Where((key, rank) => rank < MostRoutes || wanted.Contains(key)).Zip(free)).ToDictionary();
    }

    private Step[] StepsOf(RouteTally route) =>
        [.. route.Usual().Select(step => new Step(log.Steps[step]) { Needs = log.Steps[step] })];

    private Outage FailuresOf(FittedService service) =>
        new(log.Services[service.Service], new Timing())
        {
            EveryBusy = Estimate.Exponential(service.BusyBetweenFailures),
            Duration = service.Repair?.Estimate,
        };

    private IEnumerable<Service> Services()
    {
        var offers = fit.Offers.ToLookup(offer => offer.Service);
        return fit.Services.Select(service => new Service(log.Services[service.Service])
        {
            Capacity = service.Capacity,
            Offers = offers[service.Service].ToDictionary(offer => log.Steps[offer.Step], offer => offer.Offer),
        });
    }

    /// <summary>Each with the steps that have a time, in the order in which they began.</summary>
    private IEnumerable<(int Order, List<int> Steps, double Start, double Quantity)> Orders()
    {
        var timed = fit.Offers.Select(offer => offer.Step).ToHashSet();
        var own = new List<LoggedOperation>();
        foreach (
            var operation in fit
                .Operations.Where(operation => timed.Contains(operation.Step))
                .Append(new LoggedOperation { Order = -1 })
        )
        {
            if (own.Count > 0 && own[0].Order != operation.Order)
            {
                var (quantity, sum) = (0.0, 0.0);
                for (var index = 0; index < own.Count; index++)
                {
                    quantity = Math.Max(
                        quantity,
                        sum = own[index].Quantity + (index > 0 && own[index - 1].Step == own[index].Step ? sum : 0)
                    );
                }

                own.Sort((a, b) => a.Start != b.Start ? a.Start.CompareTo(b.Start) : a.Step - b.Step);
                yield return (
                    own[0].Order,
                    StepsOf(own),
                    own[0].Start,
                    quantity > 0 ? Math.Round(quantity, quantity < 1000 ? 3 : 0) : 1
                );
                own.Clear();
            }

            own.Add(operation);
        }
    }

    private static List<int> StepsOf(List<LoggedOperation> operations)
    {
        var steps = new List<int>(operations.Count);
        foreach (var operation in operations)
        {
            if (!steps.Contains(operation.Step))
                steps.Add(operation.Step);
        }

        return steps;
    }

    /// <summary>How often the orders of one product had each step, and where.</summary>
    private sealed class RouteTally
    {
        private readonly Dictionary<int, (int Count, double Places)> seen = [];

        public int Orders { get; private set; }

        public void Add(List<int> steps)
        {
            Orders++;
            foreach (var (place, step) in steps.Index())
            {
                var (count, places) = seen.GetValueOrDefault(step);
                seen[step] = (count + 1, places + (place + 0.5) / steps.Count);
            }
        }

        /// <summary>The steps that at least half of them had, or else the most frequent, by their mean place.</summary>
        public IEnumerable<int> Usual()
        {
            var least = Math.Min(Orders / 2.0, seen.Values.Max(step => step.Count));
            return seen.Where(step => step.Value.Count >= least)
                .OrderBy(step => step.Value.Places / step.Value.Count)
                .Select(step => step.Key);
        }
    }
}
