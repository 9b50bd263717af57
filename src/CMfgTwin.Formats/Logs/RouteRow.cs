namespace CMfgTwin.Formats;

/// <summary>A row of a file of routes.</summary>
/// <param name="Step">As it is written.</param>
/// <param name="Place">Its sequence number, or in a log its start. NaN for none.</param>
/// <param name="End">NaN, except in a log.</param>
/// <param name="Line">In the file.</param>
internal readonly record struct RouteRow(string Step, double Place, double End, int Line)
{
    /// <summary>
    /// Joins the rows of one order in a log, which are sorted by start. Steps that overlap take turns in its rows.
    /// So a step only comes again if another was begun after it, and has ended since.
    /// </summary>
    public static List<RouteRow> Visits(List<RouteRow> rows)
    {
        var visits = new List<RouteRow>();
        foreach (var row in rows)
        {
            var earlier = visits.FindLastIndex(row.HasStepOf);
            if (earlier < 0 || visits.Skip(earlier + 1).Any(other => other.LiesBetween(visits[earlier], row)))
                visits.Add(row);
            else
                visits[earlier] = visits[earlier] with { End = Math.Max(visits[earlier].End, row.End) };
        }

        return visits;
    }

    public bool HasStepOf(RouteRow other) => Step.Equals(other.Step, StringComparison.OrdinalIgnoreCase);

    /// <summary>Rows without times do not overlap.</summary>
    private bool LiesBetween(RouteRow before, RouteRow after) => !(Place < before.End || End > after.Place);
}
