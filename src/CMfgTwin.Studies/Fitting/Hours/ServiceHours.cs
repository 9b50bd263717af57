namespace CMfgTwin.Studies;

/// <summary>When one service could work.</summary>
internal sealed record ServiceHours(Closures Closures, Breakdowns Breakdowns)
{
    /// <summary>The seconds of work in a row from an instant on, without breakdowns and the closed hours that it spans.</summary>
    public double Worked(WorkReport row, double from)
    {
        from = Math.Max(from, row.Start);
        if (from >= row.End)
            return 0;
        var still = United(Closures.SpannedBy(row), Breakdowns.Between(row.Start, row.End));
        var worked = Outside(still, from, row.End);
        foreach (var repair in Breakdowns.SharesOf(row))
            worked -= repair.Share * Outside(still, Math.Max(from, repair.From), repair.To);
        return Math.Max(0, worked);
    }

    /// <summary>The seconds of work in some rows. Those of one order and step that overlap count once.</summary>
    public double Worked(IEnumerable<WorkReport> rowsByStart)
    {
        var (order, step, until, sum) = (-1, -1, 0.0, 0.0);
        foreach (var row in rowsByStart)
        {
            var from = (row.Order, row.Step) == (order, step) ? until : row.Start;
            sum += Worked(row, from);
            (order, step, until) = (row.Order, row.Step, Math.Max(from, row.End));
        }

        return sum;
    }

    public IEnumerable<(double From, double To)> Stops(double from, double to) =>
        from < to ? United(Closures.Between(from, to), Breakdowns.Between(from, to)) : [];

    public double Open(double from, double to) => Outside(Stops(from, to), from, to);

    public double After(double from, double openSeconds)
    {
        while (openSeconds > 0)
        {
            if (from >= Closures.LastHour || double.IsInfinity(openSeconds))
                return double.PositiveInfinity;
            var horizon = from + openSeconds + Week.Length;
            foreach (var stop in Stops(from, horizon).Append((From: horizon, To: horizon)))
            {
                if (stop.From - from >= openSeconds)
                    return from + openSeconds;
                openSeconds -= stop.From - from;
                from = stop.To;
            }
        }

        return from;
    }

    private static IEnumerable<(double From, double To)> United(
        IEnumerable<(double From, double To)> closed,
        IEnumerable<(double From, double To)> down
    ) => down.Any() ? Stretches.Unite(closed.Concat(down)) : closed;

    private static double Outside(IEnumerable<(double From, double To)> stops, double from, double to)
    {
        var time = to - from;
        foreach (var stop in stops)
            time -= Math.Max(0, Math.Min(to, stop.To) - Math.Max(from, stop.From));
        return Math.Max(0, time);
    }
}
