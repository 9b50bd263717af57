namespace CMfgTwin.Core;

/// <summary>A stream of ordinary orders as the engine needs it. It makes an order of what was drawn for it.</summary>
internal sealed class OrderStream
{
    private readonly ShopModel model;
    private readonly bool hasWholePieces;
    private readonly (double Least, double Largest) quantities;

    public OrderStream(ArrivalStream stated, ShopModel model)
    {
        Stated = stated;
        this.model = model;
        hasWholePieces = stated.HasWholePieces;
        quantities = (hasWholePieces ? 1 : double.Epsilon, stated.LargestQuantity);

        // The order in which the mix is written must not change the draws.
        var largest = stated.LargestOrders.OrderBy(order => order.Product, StringComparer.Ordinal);
        Patterns = [.. largest.Select(order => model.Compile(order with { Id = stated.Id }))];
        var total = stated.Products.Values.Order().Sum();
        Chances = Array.ConvertAll(Patterns, pattern => stated.Products[pattern.Terms.Product ?? ""] / total);
    }

    public ArrivalStream Stated { get; }

    /// <summary>For each product that can come, an order under the stream's id.</summary>
    public ShopOrder[] Patterns { get; }

    /// <summary>Of the patterns.</summary>
    public double[] Chances { get; }

    /// <summary>In ticks: when its last order can come.</summary>
    public double End => Ticks.From(Stated.Timing.Until ?? Stated.Timing.At ?? 0);

    /// <summary>Each step of its products, with about how often it will be done from the scenario's now on.</summary>
    public IEnumerable<(RecipeStep Step, double Times)> ExpectedSteps()
    {
        var orders = Stated.OrdersFrom(model.Scenario.State.Now);
        foreach (var (pattern, share) in Patterns.Zip(Chances))
        {
            foreach (var step in pattern.Recipe.Steps)
                yield return (step, orders * share * pattern.Recipe.ChanceOf(step));
        }
    }

    /// <summary>In ticks: about what it will ask of a service, if each step goes equally often to each of its options.</summary>
    public double ExpectedWorkOf(int service) =>
        ExpectedSteps()
            .Sum(entry =>
            {
                var (options, pieces) = (entry.Step.Options, entry.Step.PiecesFor(Stated.Quantity.Mean));
                var work = options.Where(option => option.Holds(service)).Sum(option => option.Offer.MeanTime(pieces));
                return Ticks.From(entry.Times * work / options.Length);
            });

    /// <param name="id">The order's.</param>
    /// <param name="now">When it arrives, in ticks.</param>
    /// <param name="product">The position of its pattern.</param>
    /// <param name="quantity">A draw of the stream's quantity.</param>
    /// <param name="dueIn">A draw of the time until it is due, where the stream has such an estimate.</param>
    public ShopOrder OrderOf(string id, double now, int product, double quantity, double? dueIn)
    {
        var pieces = Math.Clamp(hasWholePieces ? Math.Round(quantity) : quantity, quantities.Least, quantities.Largest);
        var order = model.Compile(Patterns[product].Terms with { Quantity = pieces });
        if (Stated.DueFactor is { } factor)
            dueIn = factor * order.Recipe.ExpectedWork(pieces);
        return order.Arriving(id, now, now + Ticks.From(dueIn ?? Ticks.Never));
    }
}
