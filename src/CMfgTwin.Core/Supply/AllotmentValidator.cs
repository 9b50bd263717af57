using System.Collections.Immutable;

namespace CMfgTwin.Core;

/// <summary>
/// Checks what follows from dealing out the materials: that each comes, and that the made orders can be planned.
/// </summary>
/// <param name="scenario">As it is stated. It must be valid so far.</param>
/// <param name="faults">Gets what is wrong.</param>
internal sealed class AllotmentValidator(Scenario scenario, Faults faults)
{
    private static readonly KeyPath Orders = KeyPath.Root["orders"];
    private static readonly KeyPath UrgentOrders = KeyPath.Root["disruptions"]["urgent_orders"];
    private static readonly KeyPath Arrivals = KeyPath.Root["disruptions"]["arrivals"];

    private readonly Allotment allotment = new(scenario);
    private readonly HashSet<string> lacking = [];

    /// <summary>Each made order, under the path of the order that it is made for in the end.</summary>
    public List<(KeyPath Path, Order Order)> Made { get; } = [];

    /// <summary>
    /// Returns the scenario with all its orders, for the checks that follow an order along its route. Its urgent orders include
    /// the largest that can be made for the orders that come.
    /// </summary>
    public Scenario Check()
    {
        var expanded = allotment.Scenario;
        var steps = expanded.Orders.Sum(order => (long)allotment.Bill.LayoutOf(order).Steps.Count);
        if (allotment.IsTooLarge || steps > ScenarioValidator.MostSteps)
        {
            ReportTooLarge(Orders);
            return scenario;
        }

        var path = Orders;
        foreach (var order in expanded.Orders.Reverse())
        {
            if (order.Listing is { } listing)
                path = Orders.At(listing.Position, order.Id);
            else
                Made.Add((path, order));
        }

        CheckLacks(expanded.Orders);
        var madeLater = CheckOrdersToCome();
        CheckNames();
        return expanded with
        {
            Disruptions = scenario.Disruptions with { UrgentOrders = [.. scenario.Disruptions.UrgentOrders, .. madeLater] },
        };
    }

    private void ReportTooLarge(KeyPath path)
    {
        const string Fix = "Plan fewer orders at a time, or buy the small parts as materials.";
        faults.Add(path, $"the bills of materials call for orders with more than {ScenarioValidator.MostSteps} steps. {Fix}");
    }

    private void CheckLacks(IEnumerable<Order> orders)
    {
        var lacks = orders.SelectMany(order => order.Shares.Where(share => share.IsLacking).Select(share => (order.Id, share)));
        foreach (var (order, share) in lacks.Where(lack => lacking.Add(lack.share.Material)))
        {
            var position = scenario.Materials.Index().First(entry => entry.Item.Id == share.Material).Index;
            var cause = FormattableString.Invariant($"{order}/{share.Step} lacks {share.Quantity} of {share.Material}");
            faults.Add(
                KeyPath.Root["materials"].At(position, share.Material),
                $"{cause}, which never comes. Add stock or a receipt, or give it a lead_time."
            );
        }
    }

    /// <summary>Each must find its materials when it first comes. Returns what they make if no product is in stock.</summary>
    private List<UrgentOrder> CheckOrdersToCome()
    {
        var bill = allotment.Bill;
        var ids = scenario.Materials.Select(material => material.Id);
        var usedUp = ids.ToImmutableDictionary(id => id, id => bill.LotsOf(id)[^1].To);
        var inTurn = new Allotter(bill, allotment.Given);
        var largest = new List<UrgentOrder>();
        foreach (var (path, source, timing, coming) in OrdersToCome().OrderBy(entry => entry.Timing.At))
        {
            var withoutStock = new Allotter(bill, usedUp);
            var made = withoutStock.Allot(coming, now: 0)[..^1];
            if (withoutStock.HasGivenUp)
            {
                ReportTooLarge(path);
                break;
            }

            // Of a stream's products, any one may be the first to come.
            var allotter = coming.Id == source ? inTurn : new Allotter(bill, inTurn.Given);
            CheckLacks(allotter.Allot(coming, now: 0));
            if (made.Count > 0 && timing.Every is not null)
                CheckNamesOfStream(path, source);
            Made.AddRange(made.Select(order => (path, order)));
            largest.AddRange(made.Select(order => new UrgentOrder(order, timing)));
        }

        return largest;
    }

    private IEnumerable<(KeyPath Path, string Source, Timing Timing, Order Order)> OrdersToCome()
    {
        foreach (var (index, (order, timing)) in scenario.Disruptions.UrgentOrders.Index())
            yield return (UrgentOrders.At(index, order.Id), order.Id, timing, order);
        foreach (var (index, stream) in scenario.Disruptions.Arrivals.Index())
        {
            foreach (var order in stream.LargestOrders)
                yield return (Arrivals.At(index, stream.Id), stream.Id, stream.Timing, order);
        }
    }

    private void CheckNamesOfStream(KeyPath path, string stream)
    {
        bool MayClash(Order order) => order.Id.StartsWith(stream + "#", StringComparison.Ordinal) && order.Id.Contains('/');
        if (scenario.AllOrders.FirstOrDefault(MayClash) is { } clash)
            faults.Add(path["id"], $"what is made for the stream could share a name with the order {clash.Id}. Rename one.");
    }

    private void CheckNames()
    {
        var ids = scenario.AllOrders.Select(order => order.Id).ToHashSet();
        foreach (var (path, order) in Made.Where(entry => !ids.Add(entry.Order.Id)))
            faults.Add(path["id"], $"{order.Id} would make its {order.Product}, but another order has that id. Rename one.");
    }
}
