namespace CMfgTwin.Studies;

/// <summary>Stands in for random draws where a fit needs some.</summary>
internal static class Spread
{
    private const double Golden = 0.6180339887;

    /// <summary>The golden ratio's multiples spread evenly from 0 to 1, and are in step with no sorted list.</summary>
    public static double Level(int index) => (index + 1) * Golden % 1;
}
