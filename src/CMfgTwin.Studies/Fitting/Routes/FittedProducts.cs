namespace CMfgTwin.Studies;

/// <summary>
/// A scenario's products, each made when it is first asked for.
/// Orders without one get a product for each route.
/// </summary>
internal sealed class FittedProducts
{
    /// <summary>Of the orders without a product, so many routes are kept.</summary>
    private const int MostRoutes = 20;

    private readonly LearntShop shop;
    private readonly ProductionLog log;
    private readonly ProductOptions options;
    private readonly Dictionary<int, Product> named = [];
    private readonly Dictionary<string, Product> unnamed = [];
    private readonly HashSet<string> taken;

    public FittedProducts(LearntShop shop)
    {
        this.shop = shop;
        log = shop.History.Log;
        options = new ProductOptions(shop);
        taken = [.. Enumerable.Range(0, log.Products.Count).Select(product => log.Products[product])];
    }

    public IEnumerable<Product> Made => named.Values.Concat(unnamed.Values);

    /// <summary>Names the orders with a step to come whose service the log cannot tell.</summary>
    public IEnumerable<string> Doubts(IEnumerable<OrderHistory> open)
    {
        var guessed = open.Where(order => StepsToCome(order).Any(step => options.IsGuess(step, order.Product))).ToList();
        if (guessed.Count > 0)
        {
            yield return $"too little history for the dates of {LogWords.Some(guessed.ConvertAll(order => order.Id))}: "
                + "their products have steps to come that the log has not shown yet. Any machine that did a step of that name "
                + "is taken to do them, so those dates are likely to be too early.";
        }
    }

    /// <summary>For the steps of one order or product. -1 is for none.</summary>
    public RouteWriter NewWriter(int product) => new(kind => StepOf(kind, product), shop.Waits);

    /// <summary>The products that stand for one of the log, each with its share. -1 is for the orders without one.</summary>
    public List<(string Id, double Share)> IdsOf(int product)
    {
        if (product < 0)
            return RoutePath.Thinned(shop.Routes.PathsOf(product), MostRoutes).ConvertAll(path => (IdOf(path), path.Chance));
        if (!named.ContainsKey(product))
            named[product] = new Product(log.Products[product], NewWriter(product).StepsOf(shop.Routes.PathsOf(product)));
        return [(log.Products[product], 1)];
    }

    /// <summary>An open order without a product is taken to go on in its likeliest way.</summary>
    public string IdOf(OrderHistory order)
    {
        if (order.Product >= 0)
            return IdsOf(order.Product)[0].Id;
        int[] steps = [.. order.KnownSteps];
        var rest = order.IsRouteKnown || !shop.Routes.KnowsAnEnd ? null : shop.Routes.PathsAfter(-1, steps).FirstOrDefault();
        return IdOf(new RoutePath([.. steps, .. rest?.Steps ?? []], 1));
    }

    /// <summary>Without a given route, the steps of its likeliest way.</summary>
    private int[] StepsToCome(OrderHistory order)
    {
        if (order.StepsAhead is { } ahead)
            return ahead;
        return shop.Routes.PathsAfter(order.Product, [.. order.KnownSteps]).FirstOrDefault()?.Steps ?? [];
    }

    private Step StepOf(int kind, int product)
    {
        var own = options.Of(kind, product);
        return new Step(log.Steps[kind]) { Needs = own.Count > 0 ? null : log.Steps[kind], Options = own };
    }

    private string IdOf(RoutePath path)
    {
        if (!unnamed.TryGetValue(path.Key, out var product))
        {
            var id = FreeName.Of(FormattableString.Invariant($"route-{unnamed.Count + 1}"), taken);
            unnamed[path.Key] = product = new Product(id, NewWriter(-1).StepsOf([path with { Chance = 1 }]));
        }

        return product.Id;
    }
}
