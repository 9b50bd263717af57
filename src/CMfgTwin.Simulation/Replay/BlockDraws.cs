using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Simulation;

/// <summary>The very numbers that the twin would draw, for a block of futures. A row is valid until the next draw.</summary>
internal sealed class BlockDraws(ShopModel model, int width)
{
    private readonly Future[] futures = new Future[width];
    private readonly FutureRows rows = new(2, width);

    public ReadOnlySpan<Future> Futures => futures;

    private Span<double> Values => rows[0];

    /// <summary>The futures' keys, which are as wide as times.</summary>
    private Span<ulong> Keys => MemoryMarshal.Cast<double, ulong>(rows[1]);

    public void Begin(long seed, long firstReplication)
    {
        var keys = Keys;
        for (var future = 0; future < width; future++)
        {
            futures[future] = new Future(seed, firstReplication + future);
            keys[future] = futures[future].Key;
        }
    }

    public Span<double> Draw(Estimate estimate, DrawKey thing)
    {
        var values = Values;
        if (estimate is CertainEstimate)
            values.Fill(estimate.Nominal);
        else
            Future.Draw(MemoryMarshal.Cast<ulong, Vector512<ulong>>(Keys), estimate, thing, values.Vectors());
        return values;
    }

    public Span<double> DrawTicks(Estimate time, DrawKey thing)
    {
        var ticks = Draw(time, thing);
        ticks.ToTicks();
        return ticks;
    }

    /// <summary>Fills a row with the instants at which a delivery comes, given that it has not come until now.</summary>
    public void DrawArrivals(Delivery delivery, double now, Span<double> arrivals)
    {
        for (var future = 0; future < width; future++)
            arrivals[future] = futures[future].ArrivalOf(delivery, now);
    }

    /// <summary>In ticks.</summary>
    public Span<double> DrawLengths(RecipeOption option, DrawKey thing, double pieces)
    {
        var offer = option.Offer;
        var lengths = Values;
        if (model.Correlations[option.Service] > 0 || offer.UncertainFixedTime is not null)
        {
            for (var future = 0; future < width; future++)
                lengths[future] = new StepDraw(futures[future], model, option, thing, pieces).Length();
        }
        else if (offer.RoundsDown(pieces))
        {
            lengths.Fill(offer.NominalTicks(pieces));
        }
        else
        {
            Draw(offer.Time, thing).ToTicks(offer.LotFactor(pieces), offer.FixedTime);
        }

        return lengths;
    }
}
