namespace CMfgTwin.Studies;

/// <summary>The lots of one step on one service, or of one product there, as times for a lot of one piece.</summary>
internal sealed class LotGroup
{
    /// <summary>Two equal times may be chance, since times are rounded. So many are not.</summary>
    private const int FewestCertain = 3;

    public LotGroup(IEnumerable<Lot> lots, double exponent)
    {
        foreach (var lot in lots)
        {
            var size = Math.Pow(lot.Pieces, exponent);
            Times.Add(lot.Time / size);
            (Work, Size) = (Work + lot.Time, Size + size);
        }

        Scatter = Scatter.Of(Times);
        SameTime = Times.Count > 0 ? FittedEstimate.SameTimeOf(Times) : null;
    }

    public List<double> Times { get; } = [];

    public double Work { get; }

    /// <summary>The sum of the quantities, each to the exponent.</summary>
    public double Size { get; }

    public Scatter Scatter { get; }

    /// <summary>The time that all lots have, if they do.</summary>
    public double? SameTime { get; }

    /// <summary>The mean time that gives the work that was logged.</summary>
    public double Mean => Work / Size;

    /// <summary>Whether its time came again and again.</summary>
    public bool Repeats => SameTime is not null && Times.Count >= FewestCertain;

    /// <summary>The logarithm of its mean over an expected one, if single log times have this variance.</summary>
    public Measured LevelGiven(double variance, double expected = 1) =>
        new(Math.Log(Mean / expected), Math.Max(Measured.Exact, variance / Times.Count));

    /// <summary>
    /// The times of several groups, each as a share of its own mean.
    /// A lone time would always be 1, and is left out.
    /// </summary>
    public static List<double> Shares(IEnumerable<LotGroup> groups) =>
        [.. groups.Where(group => group.SameTime is null).SelectMany(group => group.Times.Select(time => time / group.Mean))];
}
