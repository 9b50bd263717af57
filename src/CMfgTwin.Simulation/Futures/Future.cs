using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;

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

    public bool IsNominal => replication == Nominal;

    public double Draw(Estimate estimate, DrawKey thing) =>
        estimate is CertainEstimate ? estimate.Nominal : ValueAt(estimate, Probability(thing));

    /// <summary>Given that the thing has outlasted some time. One that has outlasted all that it could is over at once.</summary>
    public double DrawBeyond(Estimate estimate, double probability, double elapsed)
    {
        var (passed, ahead) = (0.0, 1.0);
        for (var halving = 0; halving < 40 && elapsed > 0; halving++)
        {
            var middle = (passed + ahead) / 2;
            (passed, ahead) = estimate.Quantile(middle) <= elapsed ? (middle, ahead) : (passed, middle);
        }

        return Math.Max(elapsed, ValueAt(estimate, Math.Min(passed + probability * (1 - passed), 1 - 1e-15)));
    }

    public double ValueAt(Estimate estimate, double probability) => IsNominal ? estimate.Nominal : estimate.Quantile(probability);

    public double Probability(DrawKey thing) => IsNominal ? 0.5 : Hashing.ToProbability(Hashing.Mix(Key + thing.Bits));

    /// <summary>A Gaussian copula: the normal scores of all step times at a provider have its correlation, and each keeps its distribution.</summary>
    public double StepProbability(ShopModel model, int service, DrawKey thing)
    {
        if (model.Correlations[service] is not (> 0 and var correlation))
            return Probability(thing);
        var shared = DrawKey.Provider(model.Network.Services[service].Place);
        var score =
            Math.Sqrt(correlation) * Normal.InvCDF(0, 1, Probability(shared))
            + Math.Sqrt(1 - correlation) * Normal.InvCDF(0, 1, Probability(thing));
        return Math.Clamp(Normal.CDF(0, 1, score), 1e-15, 1 - 1e-15);
    }

    /// <summary>The position of the chance that comes true.</summary>
    public int Pick(ReadOnlySpan<double> chances, DrawKey thing)
    {
        var left = Probability(thing);
        var likeliest = 0;
        for (var position = 0; position < chances.Length; position++)
        {
            left -= chances[position];
            if (left < 0 && !IsNominal)
                return position;
            if (chances[position] > chances[likeliest])
                likeliest = position;
        }

        return likeliest;
    }

    /// <summary>The same draw in many futures at once, given their keys.</summary>
    [MethodImpl(RowMath.Hot)]
    public static void Draw(ReadOnlySpan<Vector512<ulong>> keys, Estimate estimate, DrawKey thing, Span<Vector512<double>> draws)
    {
        var bits = Vector512.Create(thing.Bits);
        draws = draws[..keys.Length];
        for (var index = 0; index < keys.Length; index++)
            draws[index] = Hashing.ToProbability(Hashing.Mix(keys[index] + bits));
        estimate.Quantiles(draws);
    }
}
