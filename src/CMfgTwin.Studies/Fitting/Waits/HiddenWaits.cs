namespace CMfgTwin.Studies;

/// <summary>
/// Gives a length to each wait whose end a night or a queue has hidden.
/// In a shop with one shift no wait is ever seen to last twelve hours, so Turnbull's estimate would pile all those at eight.
/// Here they follow a smooth density over the logarithm of time (the local EM of Braun, Duchesne and Stafford, 2005).
/// </summary>
internal sealed class HiddenWaits
{
    /// <summary>
    /// The density has so many cells.
    /// One more before them is no wait, and one more after them is a longer one.
    /// </summary>
    private const int Cells = 128;
    private const int Rounds = 150;

    /// <summary>So many waits must have been seen exactly to tell how smooth the density is.</summary>
    private const int EnoughExact = 10;

    /// <summary>Silverman's rule: the kernel's width is this × the quartiles' distance × n to the power −1/5.</summary>
    private const double Silverman = 0.9 / 1.34;

    /// <summary>The kernel is cut at so many widths.</summary>
    private const double Reach = 3;

    private readonly double lowest;
    private readonly double cellWidth;

    private HiddenWaits(double shortest, double longest) =>
        (lowest, cellWidth) = (Math.Log(shortest), Math.Log(longest / shortest) / Cells);

    /// <summary>The waits, each exact or open. They stay as they are if those that were seen are too few, or all alike.</summary>
    public static IReadOnlyList<SeenWait> Filled(IReadOnlyList<SeenWait> waits)
    {
        double[] exact = [.. waits.Where(wait => wait.Least > 0 && wait.Least == wait.Most).Select(wait => wait.Most).Order()];
        if (exact.Length < EnoughExact)
            return waits;
        var kernel = Silverman * Math.Log(exact[3 * exact.Length / 4] / exact[exact.Length / 4]) * Math.Pow(exact.Length, -0.2);
        var grid = new HiddenWaits(exact[0], waits.Max(wait => wait.IsOpen ? wait.Least : wait.Most));
        if (kernel <= grid.cellWidth / Reach)
            return waits;

        var chances = grid.ChancesOf(waits, kernel / grid.cellWidth);
        return [.. waits.Select((wait, index) => wait.IsOpen ? wait : grid.Filled(wait, chances, Spread.Level(index)))];
    }

    private static double[] Smoothed(double[] chances, double[] weights)
    {
        var smooth = new double[chances.Length];
        (smooth[0], smooth[^1]) = (chances[0], chances[^1]);
        for (var cell = 1; cell <= Cells; cell++)
        {
            var (first, last) = (Math.Max(1, cell - weights.Length + 1), Math.Min(Cells, cell + weights.Length - 1));
            var total = 0.0;
            for (var other = first; other <= last; other++)
                total += weights[Math.Abs(other - cell)];
            for (var other = first; other <= last; other++)
                smooth[other] += chances[cell] * weights[Math.Abs(other - cell)] / total;
        }

        return smooth;
    }

    private int CellOf(double seconds) =>
        seconds <= 0 ? 0 : (int)Math.Clamp(1 + (Math.Log(seconds) - lowest) / cellWidth, 1, Cells);

    private (int First, int Last) SpanOf(SeenWait wait) => (CellOf(wait.Least), wait.IsOpen ? Cells + 1 : CellOf(wait.Most));

    /// <param name="waits">All of them.</param>
    /// <param name="kernel">Its width, in cells.</param>
    private double[] ChancesOf(IReadOnlyList<SeenWait> waits, double kernel)
    {
        var spans = waits.CountBy(SpanOf).Select(span => (span.Key.First, span.Key.Last, span.Value)).ToArray();
        var reach = Enumerable.Range(0, 1 + (int)Math.Min(Cells, Reach * kernel));
        double[] weights = [.. reach.Select(distance => Math.Exp(-Math.Pow(distance / kernel, 2) / 2))];
        double[] chances = [.. Enumerable.Repeat(1.0 / (Cells + 2), Cells + 2)];
        for (var round = 0; round < Rounds; round++)
        {
            Turnbull.ShareOut(spans, chances);
            chances = Smoothed(chances, weights);
        }

        return chances;
    }

    /// <summary>At a level of the density between its bounds.</summary>
    private SeenWait Filled(SeenWait wait, double[] chances, double level)
    {
        var (cell, last) = SpanOf(wait);
        var left = level * chances[cell..(last + 1)].Sum();
        while (cell < last && left > chances[cell])
            left -= chances[cell++];
        var seconds = cell == 0 ? 0 : Math.Exp(lowest + (cell - 1 + left / chances[cell]) * cellWidth);
        seconds = Math.Max(wait.Least, Math.Min(seconds, wait.Most));
        return wait with { Least = seconds, Most = seconds };
    }
}
