namespace CMfgTwin.Studies;

/// <summary>The work that a service did, against the time that it had.</summary>
/// <param name="Units">As many as its overlapping rows show.</param>
/// <param name="Busy">The seconds of work on all units.</param>
/// <param name="Open">The seconds that one unit had for it.</param>
internal sealed record ServiceLoad(int Units, double Busy, double Open)
{
    /// <summary>So much more work than time is taken for loose booking.</summary>
    private const double Tolerance = 0.02;

    /// <summary>A service that worked for a shorter time is judged over the whole log, since one rush says little.</summary>
    private const double ShortestSpan = 4 * Week.Length;

    public bool IsOverloaded => Open > 0 && Busy > (1 + Tolerance) * Units * Open;

    /// <summary>Enough units for its work.</summary>
    public int Capacity =>
        IsOverloaded ? (int)Math.Min(Math.Ceiling(Busy / Open / (1 + Tolerance)), ServiceValidator.MostUnits) : Units;

    public static ServiceLoad Of(ServiceRows rows, ServiceHours hours, (double From, double To) wholeLog)
    {
        var own = SpanOf(rows.Work);
        var (from, to) = own.To - own.From >= ShortestSpan ? own : wholeLog;
        var open = hours.Open(from, Math.Clamp(to, from + Week.Length, from + WorkingHours.LongestSpan));
        return new ServiceLoad(Overlaps.UnitsOf(rows.Work, hours.Open), hours.Worked(rows.Work), open);
    }

    /// <summary>From the first start to the last end.</summary>
    public static (double From, double To) SpanOf(IEnumerable<WorkReport> rows) =>
        rows.Any() ? (rows.Min(row => row.Start), rows.Max(row => row.End)) : (0, 0);
}
