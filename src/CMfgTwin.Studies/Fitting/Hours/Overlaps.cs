using MathNet.Numerics.Statistics;

namespace CMfgTwin.Studies;

/// <summary>Tells a service's units from how its rows overlap.</summary>
internal static class Overlaps
{
    /// <summary>It has at least as many units as this share of its busy time stays within.</summary>
    private const double UsualLoad = 0.9;

    /// <summary>As a share of the median row: a shorter overlap, or a shorter pause between two rows, is loose booking.</summary>
    private const double Slack = 0.05;

    /// <summary>Work queues for so many units if this share of the rows that fill the last one follow another at once.</summary>
    private const double Queueing = 0.3;

    /// <summary>So many do so by chance.</summary>
    private const double Coincidence = 0.1;

    /// <summary>One overlap may be a slip.</summary>
    private const int FewestOverlaps = 2;

    /// <param name="work">The service's rows without breakdowns, by order and then by time.</param>
    /// <param name="open">The working time between two instants.</param>
    public static int UnitsOf(IEnumerable<WorkReport> work, Func<double, double, double> open)
    {
        var (starts, ends) = Occupations(work);
        if (starts.Count == 0)
            return 1;
        var lengths = ends.Zip(starts, (end, start) => end - start).ToArray();
        var slack = Slack * ArrayStatistics.MedianInplace(lengths);
        var levels = Levels(starts, ends, slack, open);

        var left = UsualLoad * levels.Sum(level => level.Time);
        var units = Math.Max(1, levels.FindIndex(level => (left -= level.Time) <= 0));
        var busy = levels.Select((level, rows) => rows * level.Time).Sum();
        var load =
            busy / Math.Max(busy / levels.Count, open(starts[0], Math.Min(ends[^1], starts[0] + WorkingHours.LongestSpan)));
        while (HasMore(levels, units, load))
            units++;
        return Math.Min(units, ServiceValidator.MostUnits);
    }

    /// <summary>
    /// A lightly used pool is seldom full.
    /// But where work does not wait for so many units, and more are seen, they exist.
    /// </summary>
    /// <param name="levels">By the rows under way.</param>
    /// <param name="units">Those found so far.</param>
    /// <param name="load">The mean number of rows under way.</param>
    private static bool HasMore(List<Level> levels, int units, double load)
    {
        if (levels.Skip(units + 1).Sum(level => level.Stays) < FewestOverlaps)
            return false;

        // With units to spare, the rows under way are a Poisson count. Each level then has this share of the one below.
        var expected = levels[units].Time * load / (units + 1);
        var isAsFrequent = levels[units + 1].Time >= expected / 2;
        return levels[units].Handovers <= (isAsFrequent ? Queueing : Coincidence) * levels[units].Starts;
    }

    /// <summary>
    /// Overlapping rows of one order and step take one unit.
    /// Rows of one order that touch are no sign of a queue.
    /// </summary>
    private static (List<double> Starts, List<double> Ends) Occupations(IEnumerable<WorkReport> work)
    {
        var (starts, ends) = (new List<double>(), new List<double>());
        var (order, step) = (-1, -1);
        foreach (var row in work)
        {
            var goesOn = row.Order == order && (row.Start == ends[^1] || (row.Step == step && row.Start < ends[^1]));
            if (goesOn)
            {
                ends[^1] = Math.Max(ends[^1], row.End);
            }
            else
            {
                starts.Add(row.Start);
                ends.Add(row.End);
            }

            (order, step) = (row.Order, row.Step);
        }

        return (starts, ends);
    }

    /// <summary>By the number of rows that are under way at once.</summary>
    private static List<Level> Levels(List<double> starts, List<double> ends, double slack, Func<double, double, double> open)
    {
        starts.Sort();
        ends.Sort();
        List<Level> levels = [new()];
        var now = starts[0];
        for (var (started, ended) = (0, 0); ended < ends.Count;)
        {
            var isStart = started < starts.Count && starts[started] < ends[ended];
            var next = isStart ? starts[started] : ends[ended];
            var level = levels[started - ended];
            if (started > ended && next > now)
            {
                var time = open(now, next);
                level.Time += time;
                level.Stays += time > slack ? 1 : 0;
            }

            now = next;
            if (!isStart)
            {
                level.LeftAt = now;
                ended++;
                continue;
            }

            if (++started - ended == levels.Count)
                levels.Add(new Level());
            var reached = levels[started - ended];
            reached.Starts++;
            reached.Handovers += now - reached.LeftAt <= slack ? 1 : 0;
        }

        return levels;
    }

    private sealed class Level
    {
        public double Time { get; set; }

        /// <summary>How often it lasted longer than loose booking explains.</summary>
        public int Stays { get; set; }

        /// <summary>The rows that raised the number to it.</summary>
        public int Starts { get; set; }

        /// <summary>Those of them that began as another ended.</summary>
        public int Handovers { get; set; }

        public double LeftAt { get; set; } = double.NegativeInfinity;
    }
}
