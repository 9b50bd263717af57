using System.Runtime.Intrinsics;

namespace CMfgTwin.Simulation;

/// <summary>
/// One replication's random numbers. A draw is a pure function of the seed, the replication and the name of the thing
/// drawn, so every plan and policy faces the same future, whatever is drawn first and on whichever thread.
/// </summary>
internal readonly struct Future(long seed, long replication)
{
    /// <summary>The number of the replication in which every estimate takes its nominal value.</summary>
    public const long Nominal = -1;

    public ulong Key { get; } = Hashing.Combine((ulong)seed, (ulong)replication);

    public double Draw(Estimate estimate, DrawKey thing) => replication == Nominal ? estimate.Nominal : estimate.Quantile(Hashing.ToProbability(Hashing.Mix(Key + thing.Bits)));

    /// <summary>The same draw in many futures at once, given their keys.</summary>
    public static void Draw(ReadOnlySpan<Vector512<ulong>> keys, Estimate estimate, DrawKey thing, Span<Vector512<double>> draws)
    {
        var bits = Vector512.Create(thing.Bits);
        draws = draws[..keys.Length];
        for (var index = 0; index < keys.Length; index++) draws[index] = Hashing.ToProbability(Hashing.Mix(keys[index] + bits));
        estimate.Quantiles(draws);
    }
}
