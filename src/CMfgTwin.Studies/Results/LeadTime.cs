namespace CMfgTwin.Studies;

/// <summary>What an order's time from release to completion went on, as means over the N replications that were traced.</summary>
public sealed record LeadTime(long N, IReadOnlyDictionary<LeadTimePart, double> Parts)
{
    public double Total => Rounding.Tidy(Parts.Values.Sum());
}
