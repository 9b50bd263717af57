namespace CMfgTwin.Core;

/// <summary>Something that steps use up. With the id of a product, it is the stock of that product.</summary>
public sealed record Material(string Id)
{
    /// <summary>What is there now.</summary>
    public double Stock { get; init; }

    /// <summary>What has been ordered, and is still to come.</summary>
    public IReadOnlyList<Receipt> Receipts { get; init; } = [];

    /// <summary>How long after now a shortfall comes, or null if no more can be had.</summary>
    public Estimate? LeadTime { get; init; }
}

/// <summary>A delivery of a material: when it comes, and how much.</summary>
public sealed record Receipt(Estimate At, double Quantity);
