using System.Collections.Immutable;

namespace CMfgTwin.Core;

/// <summary>Deals out stock and receipts to one order after the other, and buys or makes what they lack.</summary>
/// <param name="bill">The scenario's.</param>
/// <param name="given">By material, how much of its stock and receipts earlier orders have got.</param>
internal sealed class Allotter(BillOfMaterials bill, ImmutableDictionary<string, double> given)
{
    private readonly List<Order> family = [];
    private Func<string, Delivery?> buy = _ => null;
    private BegunWork begun = BegunWork.None;
    private int stepsMade;

    public ImmutableDictionary<string, double> Given { get; private set; } = given;

    /// <summary>Whether it has stopped making orders, since they had more steps than a scenario may have.</summary>
    public bool HasGivenUp => stepsMade > ScenarioValidator.MostSteps;

    /// <summary>
    /// For an order that arrives now.
    /// Gives the orders that are made for it, each before its user, and then itself.
    /// </summary>
    public List<Order> Allot(Order order, double now)
    {
        stepsMade = 0;
        return Allot(order, now, buyer: order.Id, BegunWork.None);
    }

    /// <summary>The same for one of the orders that the scenario lists.</summary>
    public List<Order> AllotListed(Order order, double now, BegunWork past) => Allot(order, now, buyer: null, past);

    /// <summary>What each step claims of a stretch of the need.</summary>
    private static IEnumerable<MaterialShare> SharesWithin(Need need, double start, double end) =>
        from claim in need.Claims
        let first = Math.Max(claim.From, start)
        let last = Math.Min(claim.To, end)
        where Rounding.Exceeds(last, first)
        select new MaterialShare(claim.Step.Step.Id, claim.Step.Pass, need.Material, Rounding.Tidy(last - first));

    /// <summary>The steps of other routes that must await the made order get a share of nothing.</summary>
    private static IEnumerable<MaterialShare> SharesOfMade(Need need, double covered, StepLayout layout)
    {
        var users = need.Claims.Where(claim => Rounding.Exceeds(claim.To, Math.Max(claim.From, covered)));
        var others = OtherRoutes.LastStepsBeside(users.Select(claim => claim.Step), layout);
        return SharesWithin(need, covered, need.Total)
            .Concat(others.Select(step => new MaterialShare(step.Step.Id, step.Pass, need.Material, Quantity: 0)));
    }

    private List<Order> Allot(Order order, double now, string? buyer, BegunWork past)
    {
        buy = id => bill.LeadTimeOf(id) is { } leadTime ? new Delivery(id, now, leadTime) { Buyer = buyer } : null;
        begun = past;
        family.Clear();
        AddToFamily(order);
        return [.. family];
    }

    private void AddToFamily(Order order)
    {
        // A sub-assembly is needed sooner than what is built on it, so it is served first.
        var layout = bill.LayoutOf(order);
        var needs = Need.AllOf(layout, order.Quantity, begun.StepsOf(order.Id));
        var shares = new List<MaterialShare>();
        foreach (var need in needs.OrderByDescending(need => bill.LevelsOf(need.Material)))
        {
            var covered = TakeFromLots(need, shares);
            if (!bill.IsProduct(need.Material))
                Buy(need, covered, shares);
            else if (Make(order, need, covered) is { } maker)
                shares.AddRange(SharesOfMade(need, covered, layout).Select(share => share with { MadeBy = maker }));
        }

        family.Add(order with { Shares = shares });
    }

    /// <summary>Returns how much of the need the stock and the receipts cover.</summary>
    private double TakeFromLots(Need need, List<MaterialShare> shares)
    {
        var lots = bill.LotsOf(need.Material);
        if (lots.Length == 0)
            return 0;
        var first = Given.GetValueOrDefault(need.Material);
        var wanted = Rounding.Tidy(first + need.Total);
        foreach (var lot in lots.Where(lot => lot.To > first && Rounding.Exceeds(wanted, lot.From)))
        {
            var within = SharesWithin(need, Rounding.Tidy(lot.From - first), Rounding.Tidy(lot.To - first));
            shares.AddRange(within.Select(share => share with { Delivery = lot.Delivery }));
        }

        var all = lots[^1].To;
        Given = Given.SetItem(need.Material, Math.Min(wanted, all));
        return Rounding.Exceeds(wanted, all) ? Rounding.Tidy(all - first) : need.Total;
    }

    private void Buy(Need need, double covered, List<MaterialShare> shares)
    {
        var purchase = buy(need.Material);
        foreach (var share in SharesWithin(need, covered, need.Total))
            shares.Add(share with { Delivery = purchase, IsLacking = purchase is null });
    }

    /// <summary>Returns the id of the order that it has made, if any.</summary>
    private string? Make(Order user, Need need, double covered)
    {
        // Where the state names the order, it has also made what the steps that have begun have taken.
        var id = $"{user.Id}/{need.Material}";
        var quantity = Rounding.Tidy(need.Total - covered + (begun.Names(id) ? need.Taken : 0));
        if (quantity <= 0 || HasGivenUp)
            return null;
        var made = new Order(id)
        {
            Product = need.Material,
            Quantity = quantity,
            Release = user.Release,
            Weight = 0,
            MadeFor = user.Id,
        };
        stepsMade += bill.LayoutOf(made).Steps.Count;
        AddToFamily(made);
        return id;
    }
}
