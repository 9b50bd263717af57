namespace CMfgTwin.Studies;

/// <summary>What an order's time from release to completion went on, as means over the N replications that were traced.</summary>
/// <param name="N">The replications.</param>
/// <param name="Parts">It has waits and supply only in a shop with waits, helpers, batches, materials or linked orders.</param>
public sealed record LeadTime(long N, IReadOnlyDictionary<LeadTimePart, double> Parts)
{
    public double Total => Rounding.Tidy(Parts.Values.Sum());

    /// <summary>The longest first. Their times lie within the parts.</summary>
    internal IReadOnlyList<HoldupTime> Holdups { get; init; } = [];
}

/// <summary>The mean time for which something held an order up.</summary>
internal sealed record HoldupTime(HoldupKind Kind, string Name, double Time)
{
    public static HoldupTime[] LongestFirst(IEnumerable<HoldupTime> holdups) =>
        [.. holdups.OrderBy(holdup => (-holdup.Time, holdup.Kind)).ThenBy(holdup => holdup.Name, StringComparer.Ordinal)];
}
