namespace CMfgTwin.Core;

/// <summary>An amount that one pass of a step gets from one source. Where it names no source, it comes from stock.</summary>
internal sealed record MaterialShare(string Step, int Pass, string Material, double Quantity)
{
    public Delivery? Delivery { get; init; }

    /// <summary>The id of the order that makes it.</summary>
    public string? MadeBy { get; init; }

    /// <summary>It never comes: it is neither there, nor can it be bought or made.</summary>
    public bool IsLacking { get; init; }

    public SupplySource Source =>
        this switch
        {
            { MadeBy: not null } => SupplySource.Order,
            { Delivery.Receipt: not null } => SupplySource.Receipt,
            { Delivery: not null } => SupplySource.Purchase,
            _ => SupplySource.Stock,
        };
}
