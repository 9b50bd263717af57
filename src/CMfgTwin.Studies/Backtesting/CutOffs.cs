namespace CMfgTwin.Studies;

/// <summary>
/// Picks the instants at which a back-test makes its promises.
/// They keep their time of day over a clock change.
/// </summary>
internal sealed class CutOffs
{
    public const int Most = 1000;

    private const double Hour = 3600;
    private const double Day = 24 * Hour;
    private const double Week = 7 * Day;

    /// <summary>The history before the first cut-off, unless that is more than a third of the log.</summary>
    private const double UsualHistory = 4 * Week;

    /// <summary>With fewer cut-offs, little can be said about how they differ.</summary>
    private const int FewestWanted = 4;
    private const int MostByDefault = 26;

    /// <summary>The rows that are fitted, and the steps that are simulated, in about half a minute on two cores.</summary>
    private const double RowsInBudget = 1e7;
    private const double StepsInBudget = 2.2e6;

    /// <summary>The spacings that are tried, from the widest.</summary>
    private static readonly double[] Spacings = [Week, Day, 6 * Hour, Hour, Hour / 4];

    private readonly LogClock clock;
    private readonly int rows;
    private readonly double start;
    private readonly double end;
    private readonly double leadTime;

    /// <summary>The steps that are still to do at an average instant.</summary>
    private readonly double openSteps;

    /// <summary>Orders that take hours may all be done by midnight, so they get the hour at which most are open.</summary>
    private readonly int hourOfDay;

    /// <param name="history">All of the log, with at least one finished order.</param>
    public CutOffs(ShopHistory history)
    {
        var orders = history.Orders;
        (clock, rows) = (history.Log.Clock, history.Log.Reports.Count);
        (start, end) = (history.Began, history.Now);
        var leadTimes = orders.Select(order => order.Finished - order.Began).OfType<double>().Order().ToList();
        leadTime = leadTimes[leadTimes.Count / 2];
        openSteps = orders.Sum(order => order.Visits.Count * ((order.Finished ?? end) - order.Began)) / Math.Max(1, Span) / 2;
        hourOfDay = leadTime < Day ? BusiestHour(orders) : 0;
    }

    private double Span => end - start;

    /// <summary>What is not given is chosen to suit the log. All lie before its end.</summary>
    public List<double> Pick(double? from, double? every, double? to)
    {
        // Most promises that are made within a lead time of the log's end would stay undecided.
        var last = Math.Min(end, to ?? end - Math.Min(leadTime, Span / 4));
        var earliest = from ?? Math.Min(last, start + Math.Min(UsualHistory, Span / 3));
        var spacing = every ?? SpacingFor(last - earliest);
        var first = from ?? Math.Min(last, FirstAfter(earliest, spacing));
        last = Math.Max(last, first);
        if (every is null)
            spacing = Thinned(spacing, last - first);
        if ((last - first) / spacing >= Most)
        {
            throw new InputException(
                "--every",
                $"that makes more than {Most} cut-offs. Space them wider, or give --from and --to."
            );
        }

        var instants = Enumerable.Range(0, Most).Select(number => After(first, number * spacing));
        return [.. instants.TakeWhile(instant => instant <= last && instant < end).Distinct()];
    }

    /// <summary>
    /// Weekly.
    /// Daily where orders take less than two days, and closer still where the log is too short for that.
    /// </summary>
    private double SpacingFor(double length)
    {
        var suitable = Spacings.Where(spacing => spacing <= (leadTime < 2 * Day ? Day : Week));
        return suitable.FirstOrDefault(spacing => length / spacing >= FewestWanted - 1, Spacings[^1]);
    }

    /// <summary>The least multiple of the spacing with which the back-test stays within its budget.</summary>
    private double Thinned(double spacing, double length)
    {
        var simulated = Math.Max(TwinForecast.StepsPerStudy, TwinForecast.FewestFutures * openSteps);
        var affordable = Math.Clamp(
            Math.Floor(1 / (rows / RowsInBudget + simulated / StepsInBudget)),
            FewestWanted,
            MostByDefault
        );
        var multiple = Math.Floor(length / spacing / affordable) + 1;

        // Cut-offs for quick orders should not all fall on one day of the week.
        return spacing * (spacing == Day && multiple % 7 == 0 ? multiple + 1 : multiple);
    }

    /// <summary>At the hour of the day, or on a whole multiple of a spacing that is less than a day.</summary>
    private double FirstAfter(double earliest, double spacing)
    {
        var period = Math.Min(spacing, Day);
        var offset = period == Day ? hourOfDay * Hour : 0;
        return clock.SecondsOfLocal(Math.Ceiling((clock.LocalOf(earliest) - offset) / period) * period + offset);
    }

    private int BusiestHour(IEnumerable<OrderHistory> orders)
    {
        var open = new int[24];
        foreach (var order in orders)
        {
            // An order is known once its first row has ended.
            var known = order.Visits.Select(visit => visit.Seen).DefaultIfEmpty(end).Min();
            var (from, until) = (clock.LocalOf(known) / Hour, clock.LocalOf(order.Finished ?? end) / Hour);
            for (var hour = Math.Ceiling(from); hour < Math.Min(until, from + open.Length); hour++)
                open[(int)(hour - open.Length * Math.Floor(hour / open.Length))]++;
        }

        return Array.IndexOf(open, open.Max());
    }

    /// <summary>So much later by the wall clock, as it was known by then.</summary>
    private double After(double first, double seconds) =>
        clock.HasDates && seconds > 0 ? clock.SecondsOf(clock.DateOf(first).DateTime.AddSeconds(seconds)) : first + seconds;
}
