using System.Collections.Immutable;

namespace CMfgTwin.Core;

/// <summary>
/// A scenario whose orders have got their materials. The orders that are made for shortfalls stand right before the one that
/// they are made for, and every order stands behind those that it waits for.
/// </summary>
internal sealed class Allotment
{
    private readonly Allotter allotter;

    /// <summary>The scenario must be valid.</summary>
    public Allotment(Scenario scenario)
    {
        scenario = AsStated(scenario);
        Bill = new BillOfMaterials(scenario);
        allotter = new Allotter(Bill, ImmutableDictionary<string, double>.Empty);
        var begun = new BegunWork(scenario.State);
        var awaited = scenario.AllOrders.SelectMany(order => order.After).ToHashSet();
        var pinned = scenario.Pins.Select(pin => pin.Order).ToHashSet();
        bool MustBeTaken(Order order) =>
            awaited.Contains(order.Id) || pinned.Contains(order.Id) || begun.StepsOf(order.Id).Count > 0;

        var families = new List<Order>[scenario.Orders.Count];
        foreach (var (position, order) in scenario.Orders.Index().OrderBy(entry => DateOf(entry.Item)))
        {
            var marked = order with { Listing = new Listing(position, order.DeclineCost) };
            var family = allotter.AllotListed(marked, scenario.State.Now, begun);
            if (order.DeclineCost is not null)
                family = TakenTogether(family, mayDecline: !family.Exists(MustBeTaken));
            families[position] = family;
        }

        Scenario = scenario with { Orders = [.. GraphOf(scenario.Orders).Sorted.SelectMany(position => families[position])] };
    }

    public Scenario Scenario { get; }

    public BillOfMaterials Bill { get; }

    /// <inheritdoc cref="Allotter.Given"/>
    public ImmutableDictionary<string, double> Given => allotter.Given;

    /// <inheritdoc cref="Allotter.HasGivenUp"/>
    public bool IsTooLarge => allotter.HasGivenUp;

    /// <summary>All receipts, and what is bought for the scenario's orders.</summary>
    public IEnumerable<Delivery> Deliveries =>
        Bill.Receipts.Union(Scenario.Orders.SelectMany(order => order.Shares).Select(share => share.Delivery).OfType<Delivery>());

    public static bool IsNeededFor(Scenario scenario) =>
        scenario.Materials.Count > 0
        || scenario.AllOrders.Any(order => order.After.Count > 0)
        || scenario.AllWork.Any(step => step.Uses.Count > 0);

    /// <summary>The scenario with its made orders, whether it has them already or not. It must be valid.</summary>
    public static Scenario Expand(Scenario scenario) => IsNeededFor(scenario) ? new Allotment(scenario).Scenario : scenario;

    /// <summary>The scenario with its orders as the user has listed them.</summary>
    public static Scenario AsStated(Scenario scenario)
    {
        static Order Unmarked(Order order) =>
            order.Listing is { } listing ? order with { Listing = null, Shares = [], DeclineCost = listing.DeclineCost } : order;

        if (!scenario.Orders.Any(order => order.Listing is not null))
            return scenario;
        var listed = scenario.Orders.Where(order => order.MadeFor is null);
        return scenario with { Orders = [.. listed.OrderBy(order => order.Listing?.Position ?? int.MaxValue).Select(Unmarked)] };
    }

    /// <summary>It deals out what the scenario's orders have left, to the orders that arrive.</summary>
    public static Allotter AllotterAfter(Scenario scenario)
    {
        var allotment = new Allotment(scenario);
        return new Allotter(allotment.Bill, allotment.Given);
    }

    /// <summary>Each order follows those that it comes after.</summary>
    public static StepGraph GraphOf(IEnumerable<Order> orders) =>
        new([.. orders.Select(order => new Step(order.Id) { After = order.After })]);

    private static double DateOf(Order order) => order.Due ?? order.Deadline ?? double.PositiveInfinity;

    /// <summary>An optional order is declined with all that is made for it, or not at all.</summary>
    private static List<Order> TakenTogether(List<Order> family, bool mayDecline) =>
        family.ConvertAll(order => order with { DeclineCost = mayDecline ? order.DeclineCost ?? 0 : null });
}

/// <summary>
/// What an <see cref="Allotment"/> may change of an order: its position in the scenario, and whether it is optional.
/// </summary>
internal sealed record Listing(int Position, double? DeclineCost);
