namespace CMfgTwin.Studies;

/// <summary>
/// Gives a product's step options of its own where the shop's offers would be wrong for it: where its times differ,
/// or where it keeps to some of the step's services, as it does if steps are only numbered 10, 20 and 30.
/// </summary>
internal sealed class ProductOptions
{
    /// <summary>A product keeps to its services if chance would have sent it to no others less often than this.</summary>
    private const double Unlikely = 0.01;

    /// <summary>
    /// Products keep to their services if two lots of one meet on a service so many times as often as any two lots do.
    /// So many must have met.
    /// </summary>
    private const double FarMoreOften = 3;
    private const int EnoughMeetings = 5;

    private readonly ShopFit fit;
    private readonly ProductionLog log;
    private readonly ILookup<int, FittedOffer> offers;
    private readonly Dictionary<(int Step, int Product), HashSet<int>> ownServices = [];

    /// <summary>The steps at which products usually keep to services of their own.</summary>
    private readonly HashSet<int> byProduct = [];

    public ProductOptions(LearntShop shop)
    {
        fit = shop.Machines;
        log = shop.History.Log;
        offers = fit.Offers.ToLookup(offer => offer.Step);
        var counts = shop.History.Operations.CountBy(operation =>
            (operation.Step, shop.History.Orders[operation.Order].Product, operation.Service)
        );
        foreach (
            var step in counts.GroupBy(
                count => count.Key.Step,
                count => new Use(count.Key.Product, count.Key.Service, count.Value)
            )
        )
        {
            FindOwnServices(step.Key, [.. step]);
        }
    }

    /// <summary>Whether the log shows nothing of this product at a step whose service depends on the product.</summary>
    public bool IsGuess(int step, int product) => byProduct.Contains(step) && !ownServices.ContainsKey((step, product));

    /// <summary>Empty where the shop's offers hold.</summary>
    public List<Option> Of(int step, int product)
    {
        var services = ownServices.GetValueOrDefault((step, product));
        var usable = offers[step].Where(offer => services?.Contains(offer.Service) != false).ToList();
        var options = usable.ConvertAll(offer => new Option(log.Services[offer.Service], fit.OfferFor(offer, product)));
        var hasOwnTimes = usable.Exists(offer =>
            offer.DiffersByProduct && fit.OfferFor(offer, product).Time != offer.Time.Estimate
        );
        return hasOwnTimes || usable.Count < offers[step].Count() ? options : [];
    }

    /// <summary>
    /// If most operations of a step are of products that keep to their services, the rare products are taken to do so too.
    /// </summary>
    private void FindOwnServices(int step, List<Use> uses)
    {
        var total = uses.Sum(use => use.Count);
        var shares = uses.GroupBy(use => use.Service)
            .ToDictionary(service => service.Key, service => (double)service.Sum(use => use.Count) / total);
        bool KeepsToThem(IEnumerable<Use> own) =>
            Math.Pow(own.Sum(use => shares[use.Service]), own.Sum(use => use.Count)) < Unlikely;

        var products = uses.Where(use => use.Product >= 0).GroupBy(use => use.Product).ToList();
        var isUsual =
            2 * products.Where(KeepsToThem).Sum(product => product.Sum(use => use.Count)) > total
            || MeetOften(products, shares.Values.Sum(share => share * share));
        if (isUsual)
            byProduct.Add(step);
        foreach (var product in products.Where(product => isUsual || KeepsToThem(product)))
            ownServices[(step, product.Key)] = [.. product.Select(use => use.Service)];
    }

    /// <summary>This shows even where each product has come only twice or three times.</summary>
    private static bool MeetOften(List<IGrouping<int, Use>> products, double byChance)
    {
        static double PairsOf(int count) => count * (count - 1.0) / 2;
        var meetings = products.Sum(product => product.Sum(use => PairsOf(use.Count)));
        var pairs = products.Sum(product => PairsOf(product.Sum(use => use.Count)));
        return meetings >= EnoughMeetings && meetings >= FarMoreOften * byChance * pairs;
    }

    /// <summary>How many operations of a product a service did.</summary>
    private readonly record struct Use(int Product, int Service, int Count);
}
