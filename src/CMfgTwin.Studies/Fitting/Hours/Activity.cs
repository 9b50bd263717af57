using static CMfgTwin.Studies.WeeklyHours;

namespace CMfgTwin.Studies;

/// <summary>When in the week some rows start and end, and how much evidence that is.</summary>
internal sealed class Activity
{
    /// <summary>Starts and ends come in bursts. Those within this time are not taken as independent of each other.</summary>
    private const double Burst = 4 * Week.Hour;

    /// <summary>A row's start and its end are at best one observation.</summary>
    private const double LeastDispersion = 2;

    /// <summary>In comparing hours: how busy closed hours are taken to be, as a share of open ones.</summary>
    private const double Overtime = 0.02;

    private readonly double first = double.PositiveInfinity;
    private readonly double last = double.NegativeInfinity;
    private readonly HashSet<long> weeks = [];

    public Activity(IReadOnlyList<ClockedRows> services)
    {
        Services = services;
        HashSet<long> days = [];
        foreach (var service in services)
        {
            HashSet<long> own = [];
            foreach (var (start, end) in service.Rows)
            {
                Starts[SlotAfter(start)]++;
                Ends[SlotBefore(end)]++;
                own.Add((long)Math.Floor(start / Week.Day));
                own.Add((long)Math.Ceiling(end / Week.Day) - 1);
                (first, last) = (Math.Min(first, start), Math.Max(last, end));
            }

            Count += service.Rows.Length;
            days.UnionWith(own);
            foreach (var day in own)
                DaysWorked[(day % Week.Days + Week.Days) % Week.Days]++;
        }

        Days = days.Count;
        weeks.UnionWith(days.Select(day => (long)Math.Floor((double)day / Week.Days)));
        for (var slot = 0; slot < Slots; slot++)
            Exposure[slot] = TimesSeen((slot + 0.5) * SlotLength, Week.Length);
        Weight = 1 / Dispersion(Burst);
    }

    public IReadOnlyList<ClockedRows> Services { get; }

    public IEnumerable<(double Start, double End)> Rows => Services.SelectMany(service => service.Rows);

    public int Count { get; }

    /// <summary>Those on which a row starts or ends.</summary>
    public int Days { get; }

    /// <summary>The same for each day of the week, summed over the services.</summary>
    public int[] DaysWorked { get; } = new int[Week.Days];

    public double Span => last - first;

    /// <summary>By slot of the week.</summary>
    public double[] Starts { get; } = new double[Slots];

    /// <summary>By slot of the week.</summary>
    public double[] Ends { get; } = new double[Slots];

    /// <summary>How often each slot came round from the first row to the last, in the weeks that have any.</summary>
    public double[] Exposure { get; } = new double[Slots];

    /// <summary>What one start or end is worth, in independent observations.</summary>
    public double Weight { get; }

    public double Observations => 2 * Count * Weight;

    /// <summary>
    /// The log-likelihood of the starts and ends, if they fall evenly into these hours and seldom outside them.
    /// </summary>
    public double Likelihood(WeeklyHours hours)
    {
        var (outside, room) = (0.0, double.Epsilon);
        for (var slot = 0; slot < Slots; slot++)
        {
            outside += hours[slot] ? 0 : Starts[slot] + Ends[slot];
            room += Exposure[slot] * (hours[slot] ? 1 : Overtime);
        }

        return Weight * outside * Math.Log(Overtime) - Observations * Math.Log(room);
    }

    /// <summary>
    /// How much more the count in a block of time varies from week to week than a Poisson count does. Dividing by this
    /// (Pearson's statistic for each degree of freedom) gives the quasi-likelihood. A short log compares days instead.
    /// </summary>
    /// <param name="block">Its length.</param>
    /// <param name="ignoredEmpty">Empty blocks are left out where they are no more than this share of those like them.</param>
    public double Dispersion(double block, double ignoredEmpty = 0)
    {
        var counts = new Dictionary<long, int>();
        foreach (var (start, end) in Rows)
        {
            foreach (var index in (ReadOnlySpan<long>)[(long)Math.Floor(start / block), (long)Math.Ceiling(end / block) - 1])
                counts[index] = counts.GetValueOrDefault(index) + 1;
        }

        var period = Span >= 2 * Week.Length ? Week.Length : Week.Day;
        var (pearson, freedom) = (0.0, 0.0);
        foreach (var alike in counts.GroupBy(count => Week.Within(period, count.Key * block), count => (double)count.Value))
        {
            var seen = TimesSeen(alike.Key + block / 2, period);
            var blocks = alike.Count() >= (1 - ignoredEmpty) * seen ? alike.Count() : seen;
            var sum = alike.Sum();
            pearson += alike.Sum(count => count * count) * blocks / sum - sum;
            freedom += blocks - 1;
        }

        return Math.Max(LeastDispersion, pearson / Math.Max(1, freedom));
    }

    /// <summary>How often a time of the week, or of the day, came round.</summary>
    private double TimesSeen(double within, double period)
    {
        // Only the first week and the last are incomplete.
        var (firstWeek, lastWeek) = (Math.Floor(first / Week.Length), Math.Floor(last / Week.Length));
        var times = 0;
        for (var time = within; time < Week.Length && Count > 0; time += period)
        {
            times += weeks.Count;
            times -= firstWeek * Week.Length + time < first ? 1 : 0;
            times -= lastWeek * Week.Length + time > last ? 1 : 0;
        }

        return times;
    }
}
