using System.Numerics;
using System.Runtime.CompilerServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// Hands out steps by rising time in constant time each, by sorting them into narrow buckets. Within a bucket the order is
/// arbitrary, and a step that is too early for its bucket goes next.
/// </summary>
internal sealed class BucketQueue(int stepCount)
{
    /// <summary>With so many, two steps that want the same unit rarely share a bucket.</summary>
    private const int BucketsPerStep = 8;

    private readonly int[] firsts = new int[BucketsPerStep * stepCount + 64];
    private readonly ulong[] filled = new ulong[BucketsPerStep * stepCount / 64 + 1];
    private readonly int[] next = new int[stepCount];
    private double origin;
    private double bucketsPerTick;
    private int word;

    /// <summary>It must be empty. Times outside the range share the first or the last bucket.</summary>
    public void Cover(double from, double to) =>
        (origin, bucketsPerTick, word) = (from, 64.0 * filled.Length / Math.Max(1, to - from), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int step, double time)
    {
        var exact = double.MinNative(double.MaxNative((time - origin) * bucketsPerTick, word << 6), 64 * filled.Length - 1);
        var bucket = double.ConvertToIntegerNative<int>(exact);
        ref var bits = ref filled[bucket >> 6];
        next[step] = (bits >> bucket & 1) == 0 ? Problem.None : firsts[bucket];
        (firsts[bucket], bits) = (step, bits | 1UL << bucket);
    }

    /// <summary>It must not be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take()
    {
        while (filled[word] == 0)
            word++;
        var bits = filled[word];
        var bucket = (word << 6) + BitOperations.TrailingZeroCount(bits);
        var step = firsts[bucket];
        firsts[bucket] = next[step];
        filled[word] = next[step] == Problem.None ? bits & (bits - 1) : bits;
        return step;
    }
}
