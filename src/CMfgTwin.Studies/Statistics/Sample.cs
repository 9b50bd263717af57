using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>
/// Observations of one quantity that is never negative, in bounded memory. A small sample is kept whole, and its
/// quantiles are exact; a large one goes into a histogram.
/// </summary>
internal sealed class Sample
{
    /// <summary>They take 32 kB, less than an order's histogram.</summary>
    private const int MostKeptWhole = 4096;

    private readonly HistogramLayout layout;
    private Moments moments;
    private List<double> values = [];
    private Histogram? histogram;

    public Sample()
        : this(HistogramLayout.ForKpi(origin: 0)) { }

    private Sample(HistogramLayout layout) => this.layout = layout;

    public long Count => moments.Count;

    /// <summary>The most that the quantity can be.</summary>
    private double Ceiling { get; init; } = double.PositiveInfinity;

    private double Critical => CriticalValues.Student(Count - 1, 0.05);

    public static Sample OfKpi(Kpi kpi, Scenario scenario) =>
        new(HistogramLayout.ForKpi(kpi == Kpi.Makespan ? scenario.State.Now : 0))
        {
            Ceiling = KpiRange.CeilingOf(kpi, scenario),
        };

    /// <summary>The instant is the earliest at which work on the order can go on.</summary>
    public static Sample OfCompletions(double earliest, Units units) => new(HistogramLayout.ForOrder(earliest, units));

    public void Add(double value) => Add([value]);

    public void Add(ReadOnlySpan<double> observations)
    {
        moments = Moments.Merge(moments, Moments.Of(observations));
        Store(observations);
    }

    public void Merge(Sample other)
    {
        moments = Moments.Merge(moments, other.moments);
        if (other.histogram is null)
            Store(CollectionsMarshal.AsSpan(other.values));
        else
            SwitchToHistogram().Merge(other.histogram);
    }

    /// <summary>The mean with its 95% interval by Student's t, cut off at the ends of the quantity's range. One observation gives no interval.</summary>
    public (double? Mean, double? Low, double? High) MeanWithInterval()
    {
        if (Count < 2)
            return (Count == 0 ? null : Rounding.Tidy(moments.Mean), null, null);
        var halfWidth = Critical * moments.StandardError;
        var low = Math.Max(moments.Mean - halfWidth, Math.Min(0, moments.Mean));
        var high = Math.Min(moments.Mean + halfWidth, Math.Max(Ceiling, moments.Mean));
        return (Rounding.Tidy(moments.Mean), Rounding.Tidy(low), Rounding.Tidy(high));
    }

    /// <summary>The half-width of Student's interval as a share of the mean. Null where there is no interval.</summary>
    public double? Precision() => Count < 2 ? null : ShareOfMean(Critical * moments.StandardError);

    /// <summary>The same with an allowance for rare events that the sample may have met too seldom.</summary>
    public double? CautiousPrecision() =>
        Count >= 2 && moments.Margins(Critical) is var (below, above) ? ShareOfMean(Math.Max(below, above)) : null;

    public List<ValueSpan> Spans() => histogram?.Spans() ?? [.. Sorted().Select(value => new ValueSpan(value, value, 1))];

    public Statistic Summarise() => Summarise(new RankedValues(Spans()), moreIsBetter: false);

    /// <summary>With both tails, since either may be the bad one.</summary>
    public Statistic SummariseAs(Kpi kpi)
    {
        if (Count == 0)
            return new Statistic();
        var ranked = new RankedValues(Spans());
        return Summarise(ranked, kpi.MoreIsBetter()) with
        {
            P1 = ranked.Quantile(0.01),
            P5 = ranked.Quantile(0.05),
            P10 = ranked.Quantile(0.1),
        };
    }

    /// <summary>
    /// For instants of completion. Each quantile is an instant that was observed, and is no earlier than the true one,
    /// so none falls in closed hours. It is null where too few futures reach the end.
    /// </summary>
    /// <param name="timesNever">The futures without an end, which rank behind all others.</param>
    public Statistic SummariseAsPromises(long timesNever)
    {
        var (ranked, futures) = (new RankedValues(Spans()), Count + timesNever);
        double? Promise(int percent) => PromiseAt(percent, ranked, futures);

        Interval? Around(double share) =>
            Count > 0 && CriticalValues.QuantileRanks(futures, share) is var (first, last) && last < Count
                ? new Interval(Rounding.Tidy(ranked.NoMoreThan(first)), Rounding.Tidy(ranked.NoLessThan(last)))
                : null;

        var ofFinished = Summarise(ranked, moreIsBetter: false);
        return ofFinished with
        {
            P50 = Promise(50),
            P80 = Promise(80),
            P90 = Promise(90),
            P95 = Promise(95),
            P99 = Promise(99),
            P50Interval = Around(0.5),
            P90Interval = Around(0.9),
            P95Interval = Around(0.95),
            Cvar95 = timesNever == 0 ? ofFinished.Cvar95 : null,
        };
    }

    /// <summary>The same quantiles at any chances in percent.</summary>
    public double?[] PromisesAt(int[] levels, long timesNever)
    {
        var ranked = new RankedValues(Spans());
        return Array.ConvertAll(levels, percent => PromiseAt(percent, ranked, Count + timesNever));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(moments.Count);
        writer.WriteNumbers([moments.Mean, moments.Squares, moments.Cubes]);
        writer.WriteNumbers(CollectionsMarshal.AsSpan(values));
        histogram?.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        var count = reader.Read7BitEncodedInt64();
        var sums = reader.ReadNumbers(3);
        moments = new Moments(count, sums[0], sums[1], sums[2]);
        values = [.. reader.ReadNumbers()];
        if (values.Count == count)
            return;
        if (values.Count > 0)
            throw new InvalidDataException("a sample has not as many values as it says.");
        SwitchToHistogram().Read(reader, count);
    }

    private double? PromiseAt(int percent, RankedValues ranked, long futures)
    {
        // The later of the two ranks between which other quantiles interpolate.
        var rank = (percent * (futures - 1) + 99) / 100;
        return rank < Count ? Rounding.Tidy(ranked.NoLessThan(rank)) : null;
    }

    private Statistic Summarise(RankedValues ranked, bool moreIsBetter)
    {
        if (Count == 0)
            return new Statistic();
        var (mean, low, high) = MeanWithInterval();

        // What is still to come cannot end before now.
        if (low < layout.Origin && ranked.Near(0) >= layout.Origin)
            low = Rounding.Tidy(layout.Origin);

        Interval? Around(double share) =>
            CriticalValues.QuantileRanks(Count, share) is var (first, last)
                ? new Interval(Rounding.Tidy(ranked.Near(first)), Rounding.Tidy(ranked.Near(last)))
                : null;

        return new Statistic
        {
            N = Count,
            Mean = mean,
            Sd = Count > 1 ? Rounding.Tidy(Math.Sqrt(moments.Variance)) : null,
            CiLow = low,
            CiHigh = high,
            Min = ranked.Quantile(0),
            P50 = ranked.Quantile(0.5),
            P80 = ranked.Quantile(0.8),
            P90 = ranked.Quantile(0.9),
            P95 = ranked.Quantile(0.95),
            P99 = ranked.Quantile(0.99),
            Max = ranked.Quantile(1),
            P50Interval = Around(0.5),
            P90Interval = Around(0.9),
            P95Interval = Around(0.95),
            Cvar95 = ranked.MeanOfWorst(0.05, moreIsBetter),
        };
    }

    private double ShareOfMean(double distance) =>
        Rounding.Exceeds(moments.Mean + distance, moments.Mean) ? distance / moments.Mean : 0;

    private double[] Sorted()
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted;
    }

    private void Store(ReadOnlySpan<double> observations)
    {
        if (histogram is null && values.Count + observations.Length <= MostKeptWhole)
            values.AddRange(observations);
        else
            SwitchToHistogram().Add(observations);
    }

    private Histogram SwitchToHistogram()
    {
        if (histogram is not null)
            return histogram;
        histogram = new Histogram(layout);
        histogram.Add(CollectionsMarshal.AsSpan(values));
        values = [];
        return histogram;
    }
}
