using System.Numerics;

namespace CMfgTwin.Solvers;

/// <summary>A search's random numbers: the same on every runtime, and restarted without allocating.</summary>
internal sealed class RandomStream(ulong seed = 0)
{
    private ulong state = seed;

    public void Restart(ulong newSeed) => state = newSeed;

    /// <summary>From 0 up to, but without, the count.</summary>
    public int Below(int count) => (int)(((NextBits() >> 32) * (ulong)count) >> 32);

    /// <summary>Any below the count but the given one, if there is another.</summary>
    public int Other(int given, int count) =>
        count < 2 ? given
        : Below(count - 1) is var other && other < given ? other
        : other + 1;

    public double Between(double low, double high) => low + (high - low) * Share();

    /// <summary>Strictly between 0 and 1.</summary>
    public double Share() => Hashing.ToProbability(NextBits());

    public bool Chance(double probability) => Share() < probability;

    /// <summary>1 half of the time, 2 a quarter of the time, and so on.</summary>
    public int Few() => 1 + BitOperations.TrailingZeroCount(NextBits() | 1UL << 30);

    /// <summary>Forwards or backwards, from 1 up to about the most. All scales are equally likely.</summary>
    public int Distance(int most) => (int)Math.Pow(most + 1, Share()) * (Chance(0.5) ? 1 : -1);

    /// <summary>Weights that add up to 1, all such being equally likely.</summary>
    public void FillWithWeights(Span<double> weights) => Fill(weights, share => -Math.Log(share));

    /// <summary>Uniform numbers over their sum. Such weights gather towards the middle.</summary>
    public void FillWithNormalisedShares(Span<double> weights) => Fill(weights, share => share);

    public void Shuffle(Span<int> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = Below(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    public T Pick<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    public ulong NextBits() => Hashing.Mix(state += Hashing.GoldenGamma);

    private void Fill(Span<double> weights, Func<double, double> shape)
    {
        var sum = 0.0;
        foreach (ref var weight in weights)
            sum += weight = shape(Share());
        foreach (ref var weight in weights)
            weight /= sum;
    }
}
