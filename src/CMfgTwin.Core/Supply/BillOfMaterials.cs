namespace CMfgTwin.Core;

/// <summary>What a scenario's products use, and where that can come from. It never changes, so threads may share it.</summary>
internal sealed class BillOfMaterials
{
    private readonly Dictionary<string, Material> materials;
    private readonly Dictionary<string, StepLayout> layouts = [];
    private readonly Dictionary<string, Lot[]> lots;
    private readonly Dictionary<string, int> levels = [];

    /// <summary>The ids must be unique, and no product may use itself.</summary>
    public BillOfMaterials(Scenario scenario)
    {
        materials = scenario.Materials.ToDictionary(material => material.Id);
        lots = scenario.Materials.ToDictionary(material => material.Id, ListLots);
        foreach (var product in GraphOf(scenario.Products).Sorted.Select(position => scenario.Products[position]))
        {
            layouts[product.Id] = new StepLayout(product.Steps);
            levels[product.Id] = 1 + UsedBy(product.Steps).Select(LevelsOf).DefaultIfEmpty().Max();
        }
    }

    public IEnumerable<Delivery> Receipts => lots.Values.SelectMany(own => own.Select(lot => lot.Delivery)).OfType<Delivery>();

    /// <summary>The ids of all that some steps use themselves.</summary>
    public static IEnumerable<string> UsedBy(IEnumerable<Step> steps) =>
        Step.WorkIn(steps).SelectMany(step => step.Uses.Keys).Distinct();

    /// <summary>Each product follows those that it uses.</summary>
    public static StepGraph GraphOf(IEnumerable<Product> products) =>
        new([.. products.Select(product => new Step(product.Id) { After = [.. UsedBy(product.Steps)] })]);

    public bool IsProduct(string id) => levels.ContainsKey(id);

    /// <summary>How many levels of products lie in it, with its own. A material has none.</summary>
    public int LevelsOf(string id) => levels.GetValueOrDefault(id);

    public Estimate? LeadTimeOf(string id) => materials.GetValueOrDefault(id)?.LeadTime;

    public StepLayout LayoutOf(Order order) => order.Product is { } product ? layouts[product] : new StepLayout(order.Steps);

    /// <summary>The stock, and then the receipts.</summary>
    public Lot[] LotsOf(string id) => lots.GetValueOrDefault(id) ?? [];

    /// <summary>Receipts go by their means, which do not depend on the value that the scenario plans on.</summary>
    private static Lot[] ListLots(Material material)
    {
        List<Lot> listed = [new Lot(0, material.Stock, Delivery: null)];
        foreach (var (index, receipt) in material.Receipts.Index().OrderBy(entry => entry.Item.At.Mean))
        {
            var delivery = new Delivery(material.Id, From: 0, receipt.At) { Receipt = index + 1 };
            listed.Add(new Lot(listed[^1].To, Rounding.Tidy(listed[^1].To + receipt.Quantity), delivery));
        }

        return [.. listed];
    }
}

/// <summary>A stretch of all that there is of a material: its stock, or one receipt.</summary>
internal sealed record Lot(double From, double To, Delivery? Delivery);
