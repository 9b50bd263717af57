namespace CMfgTwin.Studies;

/// <summary>One service's breakdown rows, and the work that they held up.</summary>
internal sealed class Breakdowns
{
    /// <summary>Other units work on during a breakdown if rows start or end during at least this share of them.</summary>
    private const double WorkGoesOn = 0.1;

    /// <summary>Sorted by their start. Those of single units may overlap.</summary>
    private readonly List<(double From, double To)> repairs;

    /// <summary>For each repair, the latest end of it and of those before it.</summary>
    private readonly double[] latestEnds;

    /// <summary>For each repair, the rows that were under way from its start to its end.</summary>
    private readonly int[] rowsThroughout;

    public Breakdowns(IEnumerable<WorkReport> rows, IEnumerable<WorkReport> work)
    {
        var reported = rows.Select(row => (row.Start, row.End)).Distinct().ToList();
        StopAllUnits = !HitSingleUnits(reported, work);
        repairs = StopAllUnits ? Stretches.Unite(reported) : [.. reported.Order()];
        latestEnds = new double[repairs.Count];
        for (var index = 0; index < repairs.Count; index++)
            latestEnds[index] = Math.Max(repairs[index].To, index > 0 ? latestEnds[index - 1] : double.MinValue);
        rowsThroughout = new int[repairs.Count];
        foreach (var row in repairs.Count == 0 ? [] : work)
        {
            foreach (var index in Meeting(row.Start, row.End).Where(index => Covers(row, index)))
                rowsThroughout[index]++;
        }
    }

    public static Breakdowns None { get; } = new([], []);

    /// <summary>Whether a breakdown stops the whole service, and not just one of its units.</summary>
    public bool StopAllUnits { get; }

    public IReadOnlyList<(double From, double To)> Repairs => repairs;

    /// <summary>How often a unit failed. A breakdown of the whole service counts for each row that it held up.</summary>
    public int UnitFailures => StopAllUnits ? rowsThroughout.Sum(rows => Math.Max(1, rows)) : repairs.Count;

    /// <summary>The times in which the whole service was down, cut at both instants.</summary>
    public IEnumerable<(double From, double To)> Between(double from, double to) =>
        StopAllUnits && repairs.Count > 0
            ? Meeting(from, to).Select(index => (Math.Max(from, repairs[index].From), Math.Min(to, repairs[index].To)))
            : [];

    /// <summary>
    /// The breakdowns of single units that may have held up a row. The log does not say which of the rows under way
    /// was hit, so each gets an equal share.
    /// </summary>
    public IEnumerable<(double From, double To, double Share)> SharesOf(WorkReport row) =>
        StopAllUnits
            ? []
            : Meeting(row.Start, row.End)
                .Where(index => Covers(row, index))
                .Select(index => (repairs[index].From, repairs[index].To, 1.0 / Math.Max(1, rowsThroughout[index])));

    private static bool HitSingleUnits(List<(double From, double To)> reported, IEnumerable<WorkReport> work)
    {
        if (reported.Count == 0 || Overlaps.UnitsOf(work, (from, to) => to - from) == 1)
            return false;
        double[] instants = [.. work.Select(row => row.Start), .. work.Select(row => row.End)];
        Array.Sort(instants);
        var withWork = reported.Count(repair =>
            FirstAbove(instants, repair.From) is var next && next < instants.Length && instants[next] < repair.To
        );
        return withWork >= WorkGoesOn * reported.Count;
    }

    private static int FirstAbove(ReadOnlySpan<double> sorted, double value)
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sorted[middle] > value ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private bool Covers(WorkReport row, int index) => row.Start <= repairs[index].From && row.End >= repairs[index].To;

    private IEnumerable<int> Meeting(double from, double to)
    {
        for (var index = FirstAbove(latestEnds, from); index < repairs.Count && repairs[index].From < to; index++)
        {
            if (repairs[index].To > from)
                yield return index;
        }
    }
}
