using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>
/// Counts values by the leading bits of their floating-point form, so each bucket is at most 2^-10 of its values wide
/// and any quantile is right to 0.1%. Buckets keep their extremes, which makes the quantiles of counts exact.
/// </summary>
internal sealed class Histogram
{
    private const int BucketShift = 42;
    private const int PageBits = 8;
    private const int PageSize = 1 << PageBits;

    private Bucket[]?[] pages = [];
    private int firstPage;
    private long zeros;
    private long count;

    public void Add(ReadOnlySpan<double> values)
    {
        count += values.Length;
        foreach (var value in values)
        {
            if (value <= 0)
                zeros++;
            else
                BucketOf(value).Add(1, value, value);
        }
    }

    public void Merge(Histogram other)
    {
        (count, zeros) = (count + other.count, zeros + other.zeros);
        for (var offset = 0; offset < other.pages.Length; offset++)
        {
            if (other.pages[offset] is not { } theirs)
                continue;
            var ours = PageFor(other.firstPage + offset);
            for (var index = 0; index < PageSize; index++)
                ours[index].Add(theirs[index].Count, theirs[index].Min, theirs[index].Max);
        }
    }

    public static Histogram Read(BinaryReader reader, long count)
    {
        var histogram = new Histogram { count = count };
        var numbers = reader.ReadNumbers();
        var spans = MemoryMarshal.Cast<double, (double Min, double Max, double Count)>(numbers);
        foreach (var (min, max, more) in spans)
        {
            if (!(min >= 0 && min <= max && double.IsFinite(max) && more >= 1 && more <= count))
                throw new InvalidDataException("a histogram holds a range that cannot be.");
            if (min == 0)
                histogram.zeros += (long)more;
            else
                histogram.BucketOf(min).Add((long)more, min, max);
            count -= (long)more;
        }

        return count == 0 ? histogram : throw new InvalidDataException("a histogram has not as many values as it says.");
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
        writer.WriteNumbers(numbers);
    }

    /// <summary>The buckets that hold anything, in order.</summary>
    public List<ValueSpan> Spans()
    {
        List<ValueSpan> spans = zeros > 0 ? [new(0, 0, zeros)] : [];
        foreach (var page in pages)
        {
            foreach (var bucket in page.AsSpan())
            {
                if (bucket.Count > 0)
                    spans.Add(new ValueSpan(bucket.Min, bucket.Max, bucket.Count));
            }
        }

        return spans;
    }

    /// <summary>Ranks count from 0.</summary>
    public double ValueAt(long rank)
    {
        if ((rank -= zeros) < 0)
            return 0;
        foreach (var page in pages)
        {
            foreach (var bucket in page.AsSpan())
            {
                if (rank < bucket.Count)
                    return bucket.Min + (bucket.Max - bucket.Min) * rank / Math.Max(1, bucket.Count - 1);
                rank -= bucket.Count;
            }
        }

        throw new ArgumentOutOfRangeException(nameof(rank));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Bucket BucketOf(double value)
    {
        var index = (int)(BitConverter.DoubleToInt64Bits(value) >> BucketShift);
        var offset = (index >> PageBits) - firstPage;
        var page = (uint)offset < (uint)pages.Length && pages[offset] is { } known ? known : PageFor(index >> PageBits);
        return ref page[index & (PageSize - 1)];
    }

    private Bucket[] PageFor(int number)
    {
        if (pages.Length == 0)
            firstPage = number;
        if (number < firstPage)
        {
            pages = [.. new Bucket[]?[firstPage - number], .. pages];
            firstPage = number;
        }
        if (number - firstPage >= pages.Length)
            Array.Resize(ref pages, number - firstPage + 1);
        if (pages[number - firstPage] is { } page)
            return page;
        page = pages[number - firstPage] = new Bucket[PageSize];
        Array.Fill(page, new Bucket { Min = double.PositiveInfinity });
        return page;
    }

    private struct Bucket
    {
        public long Count;
        public double Min;
        public double Max;

        public void Add(long more, double least, double greatest)
        {
            Count = Count + more;
            Min = double.MinNative(Min, least);
            Max = double.MaxNative(Max, greatest);
        }
    }
}
