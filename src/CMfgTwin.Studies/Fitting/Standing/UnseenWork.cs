namespace CMfgTwin.Studies;

/// <summary>
/// A log shows a step only once its row has ended, so it hides the work that is under way.
/// This guesses it many times over: each free unit has taken the order that was ready for it first.
/// A next step that may be under way then gets what is left of its time, and not all of it.
/// </summary>
internal sealed class UnseenWork
{
    private const int Guesses = 50;

    /// <summary>A step's time is represented by so many equally likely values.</summary>
    private const int Lengths = 200;

    /// <summary>The golden ratio's multiples spread evenly from 0 to 1, and are in step with no sorted list.</summary>
    private const double Golden = 0.6180339887;

    private readonly LearntShop shop;
    private readonly ShopHistory history;
    private readonly ILookup<int, FittedOffer> offers;

    /// <summary>For an order and a next step, the seconds of work that are done in each guess that has that step next.</summary>
    private readonly Dictionary<(string Order, int Step), List<double>> headStarts = [];

    public UnseenWork(LearntShop shop, IReadOnlyList<WaitingOrder> orders)
    {
        this.shop = shop;
        history = shop.History;
        offers = shop.Machines.Offers.ToLookup(offer => offer.Step);
        var random = new RandomStream(1);
        for (var guess = 0; guess < Guesses; guess++)
            Guess(orders, random);
    }

    /// <summary>The step that an order has next, with the time that is likely to be left of it.</summary>
    public Step Next(OrderHistory order, int kind, Step step)
    {
        if (headStarts.GetValueOrDefault((order.Id, kind)) is not { } done || done.TrueForAll(seconds => seconds == 0))
            return step;
        var options = step.Options.Count > 0 ? step.Options : offers[kind].Select(offer => new Option(history.Log.Services[offer.Service], offer.Offer));
        return step with { Needs = null, Options = [.. options.Select(option => option with { Offer = Rest(option.Offer, order.Quantity, done) })] };
    }

    private static NextStep Pick(IReadOnlyList<NextStep> steps, RandomStream random)
    {
        var left = random.Share() * steps.Sum(step => step.Chance);
        return steps.FirstOrDefault(step => (left -= step.Chance) < 0, steps[^1]);
    }

    private static double LengthOf(Offer offer, double quantity, double level) =>
        offer.FixedTime + offer.Time.Quantile(level) * offer.LotFactor(quantity);

    private void Guess(IReadOnlyList<WaitingOrder> orders, RandomStream random)
    {
        var freeUnits = new Dictionary<ServiceTimeline, List<double>>();
        List<double> UnitsOf(ServiceTimeline service) => freeUnits.GetValueOrDefault(service) ?? (freeUnits[service] = [.. service.UnitsFreeSince]);

        // A step that is half done keeps its unit.
        foreach (var waiting in orders.Where(waiting => waiting.Order.HalfDone > 0))
        {
            var held = waiting.Order.Visits[^waiting.Order.HalfDone].LastService;
            if (Array.Find(waiting.Wait.Next[0].Services, service => service.Service == held) is { } service && UnitsOf(service).Count > 0)
                UnitsOf(service).RemoveAt(0);
        }

        var ready = orders
            .Where(waiting => waiting.Order.HalfDone == 0 && waiting.Wait.Next.Count > 0)
            .Select(waiting => (waiting.Order, Since: random.Pick(waiting.Ends), Next: Pick(waiting.Wait.Next, random)));
        foreach (var (order, since, next) in ready.OrderBy(entry => entry.Since))
        {
            var starts = next
                .Services.SelectMany(service => UnitsOf(service).Select(free => (Service: service, Free: free)))
                .Select(unit => (unit.Service, unit.Free, Done: DoneSince(unit.Service.Service, Math.Max(since, unit.Free))))
                .Where(start => start.Done > 0 && start.Done < LongestOf(order, next.Step, start.Service.Service));
            var taken = starts.OrderBy(start => Math.Max(since, start.Free)).FirstOrDefault();
            if (taken.Done > 0)
                UnitsOf(taken.Service).Remove(taken.Free);
            headStarts.TryAdd((order.Id, next.Step), []);
            headStarts[(order.Id, next.Step)].Add(taken.Done);
        }
    }

    private double DoneSince(int service, double start) => start < history.Now ? history.Hours.Open(service, start, history.Now) : 0;

    /// <summary>In seconds. A step that would have had longer than this by now has not begun, since its row would have ended.</summary>
    private double LongestOf(OrderHistory order, int step, int service)
    {
        var offer = offers[step].FirstOrDefault(offer => offer.Service == service);
        var level = 1 - 0.5 / Lengths;
        return offer is null ? 0 : LengthOf(shop.Machines.OfferFor(offer, order.Product), order.Quantity, level) * history.Settings.Units.Seconds;
    }

    /// <summary>The time that is left, given for each guess that the step has outlasted the work that is done.</summary>
    private Offer Rest(Offer offer, double quantity, List<double> done)
    {
        double[] lengths = [.. Enumerable.Range(0, Lengths).Select(index => LengthOf(offer, quantity, (index + 0.5) / Lengths))];
        double[] sorted = [.. done.Order().Select(seconds => seconds / history.Settings.Units.Seconds)];
        double RestIn(int guess)
        {
            var worked = sorted[guess * sorted.Length / Guesses];
            var longer = Array.FindAll(lengths, length => length > worked);
            return longer.Length == 0 ? 0 : FittedEstimate.Short(longer[(int)((guess + 1) * Golden % 1 * longer.Length)] - worked);
        }

        double[] rests = [.. Enumerable.Range(0, Guesses).Select(RestIn).Order()];
        return new Offer(0) { FixedTimeEstimate = rests[0] == rests[^1] ? rests[0] : Estimate.Empirical(rests) };
    }
}
