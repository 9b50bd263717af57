using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>
/// A log shows a step only once its row has ended, so it hides the work that is under way and the orders that have just come.
/// This guesses both many times over: each free unit has taken the order that was ready for it first.
/// </summary>
internal sealed class UnseenWork
{
    private const int Guesses = 50;

    private readonly LearntShop shop;
    private readonly ShopHistory history;
    private readonly ILookup<int, FittedOffer> offers;
    private readonly RandomStream random = new(1);

    /// <summary>For an order and a next step, the seconds of work that are done in each guess that has that step next.</summary>
    private readonly Dictionary<(OrderHistory Order, int Step), List<double>> headStarts = [];

    /// <summary>For an order, over all guesses: the unseen orders in its queue, and those of them that are ahead of it.</summary>
    private readonly Dictionary<OrderHistory, (int All, int Ahead)> rivals = [];
    private readonly List<OrderHistory> unseen = [];

    public UnseenWork(LearntShop shop, IReadOnlyList<WaitingOrder> orders)
    {
        this.shop = shop;
        history = shop.History;
        offers = shop.Machines.Offers.ToLookup(offer => offer.Step);
        var newOrders = new UnseenOrders(shop);
        var waiting = orders.Where(order => order.Order.HalfDone == 0 && order.Wait.Next.Count > 0).ToList();
        for (var guess = 0; guess < Guesses; guess++)
        {
            var known = waiting.Select(order => new Contender(
                order.Order,
                random.Pick(order.Ends),
                Pick(order.Wait.Next),
                IsSeen: true
            ));
            var guessed = newOrders
                .Guess(random)
                .Select(order => new Contender(order.Like, order.Since, order.First, IsSeen: false));
            Guess([.. known.Concat(guessed).OrderBy(order => order.Since)], new FreeUnits(orders));
        }
    }

    /// <summary>For earlier orders, how many like them are likely to be in the shop unseen.</summary>
    public IEnumerable<(OrderHistory Like, double Count)> Orders =>
        unseen.CountBy(order => order).Select(order => (order.Key, (double)order.Value / Guesses));

    /// <summary>The share of the unseen orders in an order's queue that came before it.</summary>
    public double ShareAheadOf(OrderHistory order) =>
        rivals.GetValueOrDefault(order) is { All: > 0 } queue ? (double)queue.Ahead / queue.All : 0;

    /// <summary>The step that an order has next, with the time that is likely to be left of it.</summary>
    public Step Next(OrderHistory order, int kind, Step step)
    {
        if (headStarts.GetValueOrDefault((order, kind)) is not { } done || done.TrueForAll(seconds => seconds == 0))
            return step;
        double[] worked = [.. done.Order().Select(seconds => seconds / history.Settings.Units.Seconds)];
        var usual = offers[kind].Select(offer => new Option(history.Log.Services[offer.Service], offer.Offer));
        var options = (step.Options.Count > 0 ? step.Options : usual).Select(option =>
            option with { Offer = new StepLength(option.Offer, order.Quantity).RestAfter(worked) }
        );
        return step with { Needs = null, Options = [.. options] };
    }

    private NextStep Pick(IReadOnlyList<NextStep> steps)
    {
        var left = random.Share() * steps.Sum(step => step.Chance);
        return steps.FirstOrDefault(step => (left -= step.Chance) < 0, steps[^1]);
    }

    /// <param name="contenders">In the order in which they became ready.</param>
    /// <param name="units">They are used up.</param>
    private void Guess(List<Contender> contenders, FreeUnits units)
    {
        var present = new List<Contender>();
        foreach (var contender in contenders)
        {
            var starts = units
                .Of(contender.Next.Services)
                .OrderBy(unit => Math.Max(contender.Since, unit.Since))
                .Select(unit => (Unit: unit, Done: DoneSince(unit.Service.Service, Math.Max(contender.Since, unit.Since))))
                .Where(start => start.Done > 0)
                .ToList();

            // A step that would have ended by now has not begun. An unseen order that would have ended has not come.
            var level = contender.IsSeen ? StepLength.HighestLevel : random.Share();
            var taken = starts.Find(start => start.Done < SecondsOf(contender, start.Unit.Service.Service, level));
            if (taken.Done > 0)
                units.Take(taken.Unit);
            if (contender.IsSeen || taken.Done > 0 || starts.Count == 0)
                present.Add(contender);
            if (contender.IsSeen)
                HeadStartsOf(contender).Add(taken.Done);
        }

        CountUnseen(present);
    }

    private void CountUnseen(List<Contender> present)
    {
        var newOrders = present.FindAll(contender => !contender.IsSeen);
        unseen.AddRange(newOrders.Select(contender => contender.Order));
        foreach (var seen in present.Where(contender => contender.IsSeen && contender.Since < history.Now))
        {
            var inQueue = newOrders.FindAll(other => other.Next.Services.Intersect(seen.Next.Services).Any());
            var (all, ahead) = rivals.GetValueOrDefault(seen.Order);
            rivals[seen.Order] = (all + inQueue.Count, ahead + inQueue.Count(other => other.Since < seen.Since));
        }
    }

    private List<double> HeadStartsOf(Contender contender)
    {
        var key = (contender.Order, contender.Next.Step);
        return headStarts.GetValueOrDefault(key) ?? (headStarts[key] = []);
    }

    private double DoneSince(int service, double start) =>
        start < history.Now ? history.Hours.Open(service, start, history.Now) : 0;

    private double SecondsOf(Contender contender, int service, double level)
    {
        if (offers[contender.Next.Step].FirstOrDefault(offer => offer.Service == service) is not { } offer)
            return 0;
        var length = new StepLength(shop.Machines.OfferFor(offer, contender.Order.Product), contender.Order.Quantity);
        return length.At(level) * history.Settings.Units.Seconds;
    }

    /// <summary>An order that is ready for a step from some instant. One that is not seen is only like that order.</summary>
    private sealed record Contender(OrderHistory Order, double Since, NextStep Next, bool IsSeen);
}
