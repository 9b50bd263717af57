using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Core;

/// <summary>The hash behind every random number: SplitMix64's output function (Steele, Lea and Flood, 2014).</summary>
internal static class Hashing
{
    public const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;
    private const ulong BitsOfOne = 0x3FF0000000000000;
    private const double JustBelowOne = 1 - 1.0 / (1UL << 53);

    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMultiplier;
        bits = (bits ^ (bits >> 27)) * SecondMultiplier;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ulong> Mix(Vector512<ulong> bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMultiplier;
        bits = (bits ^ (bits >> 27)) * SecondMultiplier;
        return bits ^ (bits >> 31);
    }

    public static ulong Combine(ulong first, ulong second) => Mix(Mix(first + GoldenGamma) + second * GoldenGamma);

    /// <summary>The same in every process, which <see cref="string.GetHashCode()"/> is not.</summary>
    public static ulong Of(string text)
    {
        var hash = (ulong)text.Length;
        foreach (var character in text)
            hash = Mix(hash + GoldenGamma + character);
        return hash;
    }

    /// <summary>A number strictly between 0 and 1, so that no inverse distribution function returns infinity.</summary>
    public static double ToProbability(ulong bits) => BitConverter.UInt64BitsToDouble((bits >> 12) | BitsOfOne) - JustBelowOne;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> ToProbability(Vector512<ulong> bits) =>
        ((bits >> 12) | Vector512.Create(BitsOfOne)).AsDouble() - Vector512.Create(JustBelowOne);
}
