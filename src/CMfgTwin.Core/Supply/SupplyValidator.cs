namespace CMfgTwin.Core;

/// <summary>Checks materials, what steps use, and which orders come after which, each as it is written.</summary>
internal sealed class SupplyValidator(Scenario scenario, Faults faults)
{
    /// <summary>The name of a made order grows with each level. Real bills have ten or twenty.</summary>
    private const int MostLevels = 100;

    private static readonly KeyPath Root = KeyPath.Root;

    private readonly HashSet<string> productIds = [.. scenario.Products.Select(product => product.Id)];
    private readonly HashSet<string> materialIds = [];

    /// <summary>The products that are ordered, and those that they use at any depth.</summary>
    public static HashSet<string> ProductsInUse(Scenario scenario)
    {
        var products = scenario.Products.ToLookup(product => product.Id);
        var inUse = new HashSet<string>();
        var toVisit = new Stack<string>(
            scenario.AllOrders.SelectMany(order => order.Product is { } id ? [id] : BillOfMaterials.UsedBy(order.Steps))
        );
        while (toVisit.TryPop(out var id))
        {
            if (!inUse.Add(id))
                continue;
            foreach (var used in products[id].SelectMany(product => BillOfMaterials.UsedBy(product.Steps)))
                toVisit.Push(used);
        }

        return inUse;
    }

    public void Check(Func<Step, KeyPath> pathOf)
    {
        foreach (var (index, material) in scenario.Materials.Index())
            CheckMaterial(Root["materials"].At(index, material.Id), material);
        foreach (var steps in scenario.Products.Select(product => product.Steps))
            CheckUses(steps, pathOf);
        foreach (var order in scenario.AllOrders)
            CheckUses(order.Steps, pathOf);
        CheckBill(pathOf);

        var listed = scenario.Orders.Select(order => order.Id).ToHashSet();
        foreach (var (index, order) in scenario.Orders.Index())
            CheckAfter(Root["orders"].At(index, order.Id), order, listed);
        foreach (var (index, urgent) in scenario.Disruptions.UrgentOrders.Index())
            CheckAfter(Root["disruptions"]["urgent_orders"].At(index, urgent.Order.Id), urgent.Order, listed);
        CheckCycleOfOrders();
    }

    private void CheckMaterial(KeyPath path, Material material)
    {
        faults.Id(path["id"], "material", material.Id, materialIds);
        faults.Amount(path["stock"], material.Stock);
        faults.Time(path["lead_time"], material.LeadTime);
        if (material.LeadTime is not null && productIds.Contains(material.Id))
            faults.Add(path["lead_time"], $"{material.Id} is a product, so what it lacks is made. Remove the lead time.");
        foreach (var (index, receipt) in material.Receipts.Index())
        {
            faults.Instant(path["receipts"].At(index)["at"], receipt.At, scenario);
            faults.Amount(path["receipts"].At(index)["quantity"], receipt.Quantity);
        }
    }

    private void CheckUses(IEnumerable<Step> steps, Func<Step, KeyPath> pathOf)
    {
        foreach (var step in Step.WorkIn(steps))
        {
            foreach (var (id, amount) in step.Uses)
            {
                if (!materialIds.Contains(id) && !productIds.Contains(id))
                    faults.Unknown(pathOf(step)["uses"][id], "material or product", id, materialIds.Union(productIds));
                faults.Amount(pathOf(step)["uses"][id], amount);
            }
        }
    }

    private void CheckBill(Func<Step, KeyPath> pathOf)
    {
        var products = scenario.Products;
        var graph = BillOfMaterials.GraphOf(products);
        if (graph.FindCycle() is [var first, ..] cycle)
        {
            var ids = cycle.Append(first).Select(position => products[position].Id).ToList();
            var culprit = Step.WorkIn(products[first].Steps).First(step => step.Uses.ContainsKey(ids[1]));
            faults.Add(
                pathOf(culprit)["uses"][ids[1]],
                $"the bill of materials has a cycle: {string.Join(" uses ", ids)}. Break it; nothing can be made of itself."
            );
            return;
        }

        var levels = new int[products.Count];
        foreach (var position in graph.Sorted)
        {
            levels[position] = 1 + graph.Predecessors[position].Select(used => levels[used]).DefaultIfEmpty().Max();
            if (levels[position] <= MostLevels)
                continue;
            faults.Add(
                Root["products"].At(position, products[position].Id),
                $"its bill of materials is more than {MostLevels} levels deep. Make one product of several levels."
            );
            return;
        }
    }

    private void CheckAfter(KeyPath path, Order order, HashSet<string> listed)
    {
        foreach (var (index, id) in order.After.Index().Where(entry => !listed.Contains(entry.Item)))
        {
            if (scenario.Disruptions.UrgentOrders.Any(urgent => urgent.Order.Id == id))
                faults.Add(path["after"].At(index), $"{id} is urgent, and unknown until it comes. Name an ordinary order.");
            else if (scenario.Disruptions.Arrivals.Any(stream => stream.Id == id))
                faults.Add(path["after"].At(index), $"{id} is unknown until it comes. Name one that is listed under orders.");
            else
                faults.Unknown(path["after"].At(index), "order", id, listed.Where(other => other != order.Id));
        }
    }

    private void CheckCycleOfOrders()
    {
        if (Allotment.GraphOf(scenario.Orders).FindCycle() is not [var first, ..] cycle)
            return;
        var circle = string.Join(" after ", cycle.Append(first).Select(position => scenario.Orders[position].Id));
        faults.Add(
            Root["orders"].At(first, scenario.Orders[first].Id)["after"],
            $"the orders wait for each other in a cycle: {circle}. Break it."
        );
    }
}
