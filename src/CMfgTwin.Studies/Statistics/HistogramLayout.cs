namespace CMfgTwin.Studies;

/// <summary>How a histogram shares out its buckets.</summary>
/// <param name="Origin">Values up to it share one bucket.</param>
/// <param name="EvenReach">So far from the origin, buckets are about equally wide. Beyond, they widen with the distance.</param>
/// <param name="MostPages">It has more only where a long tail needs them for the fewest bits. A page takes 1.5 kB.</param>
/// <param name="FewestBits">With n bits, no bucket is wider than 2^-n of its distance from the origin plus the even reach.</param>
internal sealed record HistogramLayout(double Origin, double EvenReach, int MostPages, int FewestBits)
{
    /// <summary>A bucket within it is a minute wide at 10 bits, and nobody needs a promise to be finer.</summary>
    private const double EvenSecondsForOrders = 1024 * 60;

    /// <summary>A study has only a dozen KPIs, so each can have 8,192 buckets, and is right to 0.1% at worst.</summary>
    public static HistogramLayout ForKpi(double origin) => new(origin, EvenReach: 0, MostPages: 128, FewestBits: 10);

    /// <summary>A study may have thousands of orders. Each gets 3,072 buckets: enough for a day to the minute, or for years to 0.4%.</summary>
    public static HistogramLayout ForOrder(double origin, Units units) =>
        new(origin, EvenSecondsForOrders / units.Seconds, MostPages: 48, FewestBits: 8);
}
