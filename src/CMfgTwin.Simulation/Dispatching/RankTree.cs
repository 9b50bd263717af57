namespace CMfgTwin.Simulation;

/// <summary>
/// Finds the slot of the lowest rank without looking at all of them. It is a binary tree in an array, in which each node
/// knows enough of the ranks below it to bound them from beneath, whatever the origin.
/// </summary>
internal sealed class RankTree
{
    public const int None = -1;

    private const int Root = 1;

    private readonly Bounds[] nodes;

    /// <param name="capacity">The number of slots, a power of two.</param>
    public RankTree(int capacity)
    {
        Capacity = capacity;
        nodes = new Bounds[2 * capacity];
        Array.Fill(nodes, Bounds.Empty);
    }

    public int Capacity { get; }

    /// <summary>Null for a slot that takes no part.</summary>
    public Rank? this[int slot]
    {
        get => nodes[Capacity + slot] is { IsEmpty: false } leaf ? new Rank(leaf.LeastKey, leaf.LeastDivisor) : null;
        set
        {
            var bounds = value is { } rank ? new Bounds(rank.Key, rank.Divisor, rank.Divisor) : Bounds.Empty;
            for (var node = Capacity + slot; node >= Root && nodes[node] != bounds; node /= 2)
            {
                nodes[node] = bounds;
                bounds = bounds.With(nodes[node ^ 1]);
            }
        }
    }

    /// <summary>Of the slots that are eligible, the first with the lowest rank; or none.</summary>
    public int Lowest(double origin, Predicate<int> isEligible)
    {
        var search = new Search(origin, isEligible);
        Visit(Root, firstSlot: 0, Capacity, ref search);
        return search.Slot;
    }

    private void Visit(int node, int firstSlot, int width, ref Search search)
    {
        if (nodes[node].IsEmpty)
            return;
        var least = nodes[node].LeastRank(search.Origin);
        if (!search.IsBeatenBy(least, firstSlot))
            return;
        if (width == 1)
        {
            search.Offer(least, firstSlot);
            return;
        }

        var (left, right, half) = (2 * node, 2 * node + 1, width / 2);
        var isRightFirst = nodes[right].LeastRank(search.Origin) < nodes[left].LeastRank(search.Origin);
        if (isRightFirst)
            Visit(right, firstSlot + half, half, ref search);
        Visit(left, firstSlot, half, ref search);
        if (!isRightFirst)
            Visit(right, firstSlot + half, half, ref search);
    }

    private readonly record struct Bounds(double LeastKey, double LeastDivisor, double MostDivisor)
    {
        public static Bounds Empty => new(double.PositiveInfinity, double.PositiveInfinity, 0);

        public bool IsEmpty => MostDivisor == 0;

        public Bounds With(in Bounds other) =>
            new(
                double.MinNative(LeastKey, other.LeastKey),
                double.MinNative(LeastDivisor, other.LeastDivisor),
                double.MaxNative(MostDivisor, other.MostDivisor)
            );

        /// <summary>For a single slot it is the rank itself.</summary>
        public double LeastRank(double origin) => (LeastKey - origin) / (LeastKey < origin ? LeastDivisor : MostDivisor);
    }

    private struct Search(double origin, Predicate<int> isEligible)
    {
        private double lowest;

        public readonly double Origin => origin;

        public int Slot { get; private set; } = None;

        public readonly bool IsBeatenBy(double rank, int slot) =>
            Slot == None || rank < lowest || (rank == lowest && slot < Slot);

        public void Offer(double rank, int slot)
        {
            if (isEligible(slot))
                (lowest, Slot) = (rank, slot);
        }
    }
}
