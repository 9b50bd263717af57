using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>
/// Counts values in buckets, each of which keeps its least and its greatest value.
/// A bucket holds the values whose distances from the origin agree in their leading bits.
/// It uses as many bits as its pages allow, so its precision follows the spread of the values and not their size.
/// The buckets depend on the values alone, not on the order in which they were added or merged.
/// </summary>
internal sealed class Histogram(HistogramLayout layout)
{
    private const int BitsOfDouble = 52;
    private const int PageBits = 6;
    private const int PageSize = 1 << PageBits;

    /// <summary>So many of the first values choose the precision to begin with, which spares rebuilding the pages often.</summary>
    private const int ValuesForFirstFit = 256;

    /// <summary>Pages by the last bits of their numbers. Finding one here is quicker than in the dictionary.</summary>
    private readonly (long Number, Bucket[]? Page)[] recent = new (long, Bucket[]?)[128];
    private readonly double origin = layout.Origin;
    private readonly double evenReach = layout.EvenReach;
    private readonly int mostBitsDropped = BitsOfDouble - layout.FewestBits;
    private Dictionary<long, Bucket[]> pages = [];
    private Bucket atOrigin = Bucket.Empty;
    private int bitsDropped;

    public void Add(ReadOnlySpan<double> values)
    {
        if (pages.Count == 0)
            FitTo(values[..Math.Min(values.Length, ValuesForFirstFit)]);
        foreach (var value in values)
            BucketOf(value).Add(1, value, value);
    }

    public void Merge(Histogram other)
    {
        Coarsen(other.bitsDropped);
        AddBuckets([other.atOrigin]);
        foreach (var page in other.pages.Values)
            AddBuckets(page);
    }

    /// <summary>Fills an empty histogram with so many values.</summary>
    public void Read(BinaryReader reader, long count)
    {
        bitsDropped = reader.ReadByte();
        if (bitsDropped > mostBitsDropped)
            throw new InvalidDataException("a histogram has a precision that cannot be.");
        var spans = MemoryMarshal.Cast<double, (double Min, double Max, double Count)>(reader.ReadNumbers());
        foreach (var (min, max, more) in spans)
        {
            if (!(double.IsFinite(min) && min <= max && double.IsFinite(max) && more >= 1 && more <= count))
                throw new InvalidDataException("a histogram holds a range that cannot be.");
            BucketOf(min).Add((long)more, min, max);
            count -= (long)more;
        }

        if (count != 0)
            throw new InvalidDataException("a histogram has not as many values as it says.");
    }

    public void Write(BinaryWriter writer)
    {
        var spans = Spans();
        var numbers = new double[3 * spans.Count];
        for (var index = 0; index < spans.Count; index++)
        {
            numbers[3 * index] = spans[index].Min;
            numbers[3 * index + 1] = spans[index].Max;
            numbers[3 * index + 2] = spans[index].Count;
        }
        writer.Write((byte)bitsDropped);
        writer.WriteNumbers(numbers);
    }

    /// <summary>The buckets that hold anything, in order.</summary>
    public List<ValueSpan> Spans()
    {
        List<ValueSpan> spans = [];
        foreach (var page in pages.OrderBy(page => page.Key).Select(page => page.Value).Prepend([atOrigin]))
        {
            foreach (var bucket in page)
            {
                if (bucket.Count > 0)
                    spans.Add(new ValueSpan(bucket.Min, bucket.Max, bucket.Count));
            }
        }

        return spans;
    }

    /// <summary>The bits of positive doubles rise with their values.</summary>
    private long KeyOf(double value) => BitConverter.DoubleToInt64Bits(value - origin + evenReach) >> bitsDropped;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Bucket BucketOf(double value)
    {
        if (value <= origin)
            return ref atOrigin;
        var key = KeyOf(value);
        var (number, page) = recent[(key >> PageBits) & (recent.Length - 1)];
        if (number == key >> PageBits && page is not null)
            return ref page[key & (PageSize - 1)];
        return ref FindOrMakeBucket(value);
    }

    private ref Bucket FindOrMakeBucket(double value)
    {
        var needed = KeyOf(value) >> PageBits;
        if (pages.Count >= layout.MostPages && bitsDropped < mostBitsDropped && !pages.ContainsKey(needed))
            Coarsen(BitsToDropFor([.. pages.Keys, needed]));

        var key = KeyOf(value);
        var number = key >> PageBits;
        if (!pages.TryGetValue(number, out var page))
        {
            page = pages[number] = new Bucket[PageSize];
            Array.Fill(page, Bucket.Empty);
        }

        recent[number & (recent.Length - 1)] = (number, page);
        return ref page[key & (PageSize - 1)];
    }

    private void FitTo(ReadOnlySpan<double> values)
    {
        List<long> numbers = [];
        foreach (var value in values)
        {
            if (value > origin)
                numbers.Add(KeyOf(value) >> PageBits);
        }

        Coarsen(BitsToDropFor(numbers));
    }

    /// <summary>The fewest with which the pages that now have these numbers become few enough.</summary>
    private int BitsToDropFor(List<long> numbers)
    {
        numbers.Sort();
        int PagesWith(int bits)
        {
            var (shift, count) = (bits - bitsDropped, 1);
            for (var index = 1; index < numbers.Count; index++)
                count += numbers[index] >> shift == numbers[index - 1] >> shift ? 0 : 1;
            return count;
        }

        var fewest = bitsDropped;
        while (fewest < mostBitsDropped && PagesWith(fewest) > layout.MostPages)
            fewest++;
        return fewest;
    }

    private void Coarsen(int bits)
    {
        if (bits <= bitsDropped)
            return;
        var finer = pages.Values;
        (pages, bitsDropped) = ([], bits);
        Array.Clear(recent);
        foreach (var page in finer)
            AddBuckets(page);
    }

    /// <summary>They are no coarser than its own, so each falls into one of those.</summary>
    private void AddBuckets(ReadOnlySpan<Bucket> buckets)
    {
        foreach (var bucket in buckets)
        {
            if (bucket.Count > 0)
                BucketOf(bucket.Min).Add(bucket.Count, bucket.Min, bucket.Max);
        }
    }

    private struct Bucket
    {
        public long Count;
        public double Min;
        public double Max;

        public static Bucket Empty => new() { Min = double.PositiveInfinity, Max = double.NegativeInfinity };

        public void Add(long more, double least, double greatest)
        {
            Count = Count + more;
            Min = double.MinNative(Min, least);
            Max = double.MaxNative(Max, greatest);
        }
    }
}
