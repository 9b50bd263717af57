namespace CMfgTwin.Studies;

/// <summary>
/// When a service could not have begun another step: all its units were at work, or it was closed or broken down.
/// </summary>
internal sealed class ServiceTimeline
{
    /// <summary>A gap below this share of the usual row is a handover between two bookings, and no free time.</summary>
    private const double Handover = 0.1;

    private readonly int service;
    private readonly WorkingHours hours;
    private readonly double now;
    private readonly List<double> blockedFrom = [];
    private readonly List<double> blockedTo = [];

    /// <summary>The seconds of work in each of its rows, in ascending order.</summary>
    private readonly double[] lengths;

    /// <summary>Up to here the log shows all that it did. A row that began later may not have ended yet.</summary>
    private readonly double knownUntil;

    /// <param name="fitted">The service.</param>
    /// <param name="rows">Its rows of work and set-up. There is one at least.</param>
    /// <param name="history">It has the working hours.</param>
    /// <param name="since">Where the timeline begins.</param>
    public ServiceTimeline(FittedService fitted, IEnumerable<WorkReport> rows, ShopHistory history, double since)
    {
        service = fitted.Service;
        hours = history.Hours;
        now = history.Now;
        lengths = [.. rows.Select(row => hours.Worked(row, row.Start)).Order()];
        knownUntil = fitted.Capacity == 1 ? rows.Max(row => row.Start) : double.NegativeInfinity;

        var handover = Handover * lengths[lengths.Length / 2];
        foreach (var (from, to) in FullyBusy(rows, fitted.Capacity).Concat(hours.Stops(service, since, now)).Order())
        {
            if (blockedTo.Count > 0 && from <= blockedTo[^1] + handover)
            {
                blockedTo[^1] = Math.Max(blockedTo[^1], to);
                continue;
            }

            blockedFrom.Add(from);
            blockedTo.Add(to);
        }

        var lastEnds = rows.Select(row => row.End).OrderDescending().Concat(Enumerable.Repeat(since, fitted.Capacity));
        UnitsFreeSince = [.. lastEnds.Take(fitted.Capacity)];
        LastSurelyFree = LastFree(Math.Max(knownUntil, LatestStartOfLongestRow(since)));
    }

    public int Service => service;

    /// <summary>For each unit, the end of the last row that the log shows of it.</summary>
    public double[] UnitsFreeSince { get; }

    /// <summary>The last instant at which it was surely free, although the rows that have not ended are missing.</summary>
    public double LastSurelyFree { get; }

    /// <summary>The last instant, up to the given one, at which it was free.</summary>
    public double LastFree(double instant)
    {
        var stretch = StretchAt(instant);
        return stretch < 0 ? instant : blockedFrom[stretch];
    }

    /// <summary>The chance that the log shows nothing yet of a step that has been ready for it since some instant.</summary>
    public double ChanceOfNoRow(double ready)
    {
        var stretch = StretchAt(ready);
        var start = stretch < 0 ? ready : blockedTo[stretch];
        if (start >= now)
            return 1;
        if (start < knownUntil)
            return 0;
        var found = Array.BinarySearch(lengths, Math.BitIncrement(hours.Open(service, start, now)));
        var shorter = found >= 0 ? found : ~found;
        return (double)(lengths.Length - shorter) / lengths.Length;
    }

    private static IEnumerable<(double From, double To)> FullyBusy(IEnumerable<WorkReport> rows, int capacity)
    {
        double[] starts = [.. rows.Select(row => row.Start).Order()];
        double[] ends = [.. rows.Select(row => row.End).Order()];

        // From the start that takes the last unit, all are at work until one of those that are running ends.
        for (var started = capacity - 1; started < starts.Length; started++)
        {
            if (ends[started - capacity + 1] > starts[started])
                yield return (starts[started], ends[started - capacity + 1]);
        }
    }

    /// <summary>A row that began before this would have ended by now. It is found by halving.</summary>
    private double LatestStartOfLongestRow(double earliest)
    {
        const int Halvings = 30;
        var (early, late) = (earliest, now);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (early + late) / 2;
            (early, late) = hours.Open(service, middle, now) >= lengths[^1] ? (middle, late) : (early, middle);
        }

        return early;
    }

    /// <summary>The blocked stretch that holds an instant, or -1.</summary>
    private int StretchAt(double instant)
    {
        var found = blockedFrom.BinarySearch(instant);
        var stretch = found >= 0 ? found : ~found - 1;
        return stretch >= 0 && instant <= blockedTo[stretch] ? stretch : -1;
    }
}
