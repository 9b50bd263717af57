namespace CMfgTwin.Studies;

/// <summary>
/// The times of a step for products that clearly differ in it: a factor for each, and the spread that is then left.
/// </summary>
internal sealed class ProductTimes
{
    /// <summary>
    /// Only lots of the same product on the same service show what chance does.
    /// So many more than one are needed.
    /// </summary>
    private const int LeastFreedom = 4;

    private readonly Dictionary<int, double> serviceMeans;
    private readonly Dictionary<int, Measured> factors = [];
    private readonly Dictionary<(int Service, int Product), SeenTime> seenTimes = [];
    private readonly Scatter scatter;
    private readonly bool isExact;
    private readonly double ofUnseenCell;

    /// <summary>Null where products do not clearly differ.</summary>
    private readonly TimeShape? shape;

    private ProductTimes(IEnumerable<Lot> lots, double exponent, Scatter usual, bool wantsIntervals)
    {
        var cells = lots.GroupBy(lot => lot.Cell).ToDictionary(cell => cell.Key, cell => new LotGroup(cell, exponent));
        var within = Scatter.Sum(cells.Values.Where(cell => !cell.Repeats).Select(cell => cell.Scatter));
        isExact = !within.ShowsSpread && cells.Values.Any(cell => cell.Repeats);
        scatter = isExact ? default : within + usual;
        serviceMeans = cells
            .GroupBy(cell => cell.Key.Service, cell => cell.Value)
            .ToDictionary(own => own.Key, own => own.Sum(cell => cell.Work) / own.Sum(cell => cell.Size));

        var seen = cells.GroupBy(cell => cell.Key.Product).ToDictionary(product => product.Key, FactorOf);
        var products = new Levels(seen.Values, Levels.OfTimes);
        var showsChance = isExact || within.Freedom >= LeastFreedom;
        if (!products.DifferClearly || !showsChance)
            return;
        factors = seen.ToDictionary(product => product.Key, product => products.Of(product.Value));
        ofUnseenCell = LearnCells(cells);
        shape = new TimeShape(LotGroup.Shares(cells.Values), wantsIntervals);
    }

    /// <summary>Null unless products clearly differ. Services whose time is certain anyway are left out.</summary>
    public static ProductTimes? Of(StepTimes step, Scatter usual, bool wantsIntervals)
    {
        bool Counts(Lot lot) => lot.Product >= 0 && !step.Repeats(lot.Service);

        if (!step.Lots.Where(Counts).DistinctBy(lot => lot.Product).Skip(1).Any())
            return null;
        var times = new ProductTimes(step.Lots.Where(Counts), step.Exponent, usual, wantsIntervals);
        return times.shape is null ? null : times;
    }

    public bool Knows(int service) => serviceMeans.ContainsKey(service);

    /// <summary>The time of a product's next lot of one piece. Null for a product or a service without lots.</summary>
    public FittedEstimate? Next(int service, int product)
    {
        if (shape is null || !factors.TryGetValue(product, out var factor) || !Knows(service))
            return null;
        if (!seenTimes.TryGetValue((service, product), out var seen))
        {
            var level = new Measured(Math.Log(Expected((service, product))), factor.Variance + ofUnseenCell);
            return shape.Next(level, scatter, count: 0);
        }

        return seen.Certain is { } time ? FittedEstimate.Certain(time, seen.Count) : shape.Next(seen.Level, scatter, seen.Count);
    }

    private double Expected((int Service, int Product) cell) =>
        serviceMeans[cell.Service] * Math.Exp(factors[cell.Product].Value);

    private Measured FactorOf(IEnumerable<KeyValuePair<(int Service, int Product), LotGroup>> own)
    {
        var expected = own.Sum(cell => serviceMeans[cell.Key.Service] * cell.Value.Size);
        var variance = Math.Max(Measured.Exact, scatter.Variance / own.Sum(cell => cell.Value.Times.Count));
        return new Measured(Math.Log(own.Sum(cell => cell.Value.Work) / expected), variance);
    }

    /// <summary>A product may also suit one service better than another. Returns the variance of that.</summary>
    private double LearnCells(Dictionary<(int Service, int Product), LotGroup> cells)
    {
        var seen = cells.ToDictionary(cell => cell.Key, cell => cell.Value.LevelGiven(scatter.Variance, Expected(cell.Key)));
        var suits = new Levels(seen.Values, Levels.OfTimes);
        var shrunk = seen.ToDictionary(cell => cell.Key, cell => suits.Of(cell.Value));

        // Shrinking works on logarithms, which keeps no sum. This factor gives the step its logged work again.
        var expected = cells.Sum(cell => Expected(cell.Key) * Math.Exp(shrunk[cell.Key].Value) * cell.Value.Size);
        var shift = Math.Log(cells.Values.Sum(cell => cell.Work) / expected);
        foreach (var (cell, level) in shrunk)
        {
            var variance = Math.Min(seen[cell].Variance, level.Variance + factors[cell.Product].Variance);
            var mean = new Measured(Math.Log(Expected(cell)) + level.Value + shift, variance);
            var lots = cells[cell];
            seenTimes[cell] = new SeenTime(mean, lots.Times.Count, isExact || lots.Repeats ? lots.SameTime : null);
        }

        return suits.OfAnother.Variance;
    }

    /// <summary>Of one product on one service, which is called a cell here.</summary>
    private sealed record SeenTime(Measured Level, int Count, double? Certain);
}
