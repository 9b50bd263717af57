namespace CMfgTwin.Studies;

/// <summary>The rows of one service that tell a time of day, by the local clock.</summary>
internal sealed record ClockedRows(int Service, string Name, (double Start, double End)[] Rows)
{
    /// <summary>An export that has only dates ends a row an hour or so after midnight, or up to a minute before it.</summary>
    private const double LongestDefault = 2 * Week.Hour;
    private const double Minute = 60;

    /// <summary>Null for a service that is booked by date only, for the most part.</summary>
    public static ClockedRows? Of(ProductionLog log, int service, IEnumerable<WorkReport> work)
    {
        var all = work.Select(row => (log.Clock.LocalOf(row.Start), log.Clock.LocalOf(row.End))).ToArray();
        var clocked = Array.FindAll(all, row => !HasDatesOnly(row));
        return 2 * clocked.Length >= all.Length ? new ClockedRows(service, log.Services[service], clocked) : null;
    }

    private static bool HasDatesOnly((double Start, double End) row) =>
        Week.Within(Week.Day, row.Start) == 0
        && (row.End - row.Start <= LongestDefault || Week.Within(Week.Day, row.End + Minute) <= Minute);
}
