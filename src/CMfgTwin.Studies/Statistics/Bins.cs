namespace CMfgTwin.Studies;

/// <summary>How many values lie in each of some ranges of equal width. A range holds its start and not its end.</summary>
public sealed record Bins(double Start, double Width, IReadOnlyList<double> Counts)
{
    private const int Wanted = 30;

    /// <summary>The samples get the same ranges, of a round width, so that they can be laid over each other.</summary>
    internal static Bins[] Of(IReadOnlyList<Sample> samples)
    {
        var spans = samples.Select(sample => sample.Spans()).ToList();
        var least = spans.Min(list => list.Count > 0 ? list[0].Min : double.MaxValue);
        var most = spans.Max(list => list.Count > 0 ? list[^1].Max : 0);
        if (least > most)
            return [.. spans.Select(_ => new Bins(0, 1, []))];
        var rough =
            Rounding.Exceeds(most, least) ? (most - least) / Wanted
            : most > 0 ? most / 100
            : 1;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var width =
            power
            * (rough / power) switch
            {
                < 1.5 => 1,
                < 3.5 => 2,
                < 7.5 => 5,
                _ => 10,
            };
        var first = Math.Floor(least / width + 1e-9);
        int BinOf(double value) => (int)Math.Max(0, value / width - first + 1e-9);
        return
        [
            .. spans.Select(list => new Bins(
                Rounding.Tidy(first * width),
                Rounding.Tidy(width),
                Count(list, BinOf(most) + 1, BinOf)
            )),
        ];
    }

    /// <summary>The values of a span are taken to lie evenly over it.</summary>
    private static double[] Count(List<ValueSpan> spans, int bins, Func<double, int> binOf)
    {
        var counts = new double[bins];
        foreach (var (min, max, count) in spans)
        {
            var slices = binOf(min) == binOf(max) ? 1 : 64;
            for (var slice = 0; slice < slices; slice++)
                counts[binOf(min + (max - min) * (slice + 0.5) / slices)] += (double)count / slices;
        }

        return counts;
    }
}

/// <summary>So many values from one number to another.</summary>
internal readonly record struct ValueSpan(double Min, double Max, long Count);
