namespace CMfgTwin.Core;

/// <summary>Where a step gets a material from.</summary>
public enum SupplySource
{
    Stock,
    Receipt,

    /// <summary>A shortfall that is bought, and comes after the material's lead time.</summary>
    Purchase,

    /// <summary>A shortfall that an order of its own makes.</summary>
    Order,
}

/// <summary>An amount of a material or a product that one step gets from one source.</summary>
public sealed record Supply(string Order, string Step, string Material, double Quantity, SupplySource Source)
{
    /// <summary>From 1, where the step is repeated.</summary>
    public int? Pass { get; init; }

    /// <summary>Of a receipt, its position among those of the material, from 1.</summary>
    public int? Receipt { get; init; }

    /// <summary>The id of the order that makes it, such as B/shaft.</summary>
    public string? MadeBy { get; init; }

    /// <summary>When it is there, in the scenario's unit. Null for stock.</summary>
    public double? At { get; init; }
}
