using MathNet.Numerics.Statistics;
using static CMfgTwin.Studies.WeeklyHours;

namespace CMfgTwin.Studies;

/// <summary>Finds the hours in which no row starts or ends, and through which work goes on all the same.</summary>
internal static class UnattendedWork
{
    /// <summary>Fewer rows over a night or a break say nothing of it.</summary>
    private const int FewestAcross = 4;

    /// <summary>The standard errors by which the rows across a break must be too short.</summary>
    private const double Clearly = 3;

    /// <summary>Rows stop at weekends if no more than this share of the usual number run through them.</summary>
    private const double Hardly = 0.1;

    /// <summary>The slots before a weekend in which the rows under way are counted.</summary>
    private const int LastSlots = 4 * SlotsPerHour;

    /// <summary>The hours in which rows start and end, and also those that they work through.</summary>
    /// <param name="attended">The former.</param>
    /// <param name="activity">The rows.</param>
    /// <param name="isLoose">Whether some rows start or end outside those hours.</param>
    public static WeeklyHours Opened(WeeklyHours attended, Activity activity, bool isLoose)
    {
        if (attended.IsRoundTheClock || IsWorkedThrough(attended, activity) || (isLoose && StopsAtWeekends(attended, activity)))
            return RoundTheClock;

        // The longest come first, since a false one makes the rows across it short, and would hide the others.
        foreach (var alike in attended.Breaks().OrderByDescending(alike => alike.First().Length))
        {
            if (IsWorkedThrough(alike, attended, activity))
                attended = attended.With(alike, isOpen: true);
        }

        return attended;
    }

    /// <summary>Rows that stand still in a break last that much longer than their service's others. These do not.</summary>
    private static bool IsWorkedThrough(IEnumerable<(int First, int Length)> breaks, WeeklyHours attended, Activity activity)
    {
        var inBreak = RoundTheClock.With([(0, Slots)], isOpen: false).With(breaks, isOpen: true);
        var length = breaks.First().Length * SlotLength;
        var excess = new RunningStatistics();
        foreach (var service in activity.Services)
        {
            var isAcross = service.Rows.ToLookup(
                row => inBreak.OpenBetween(row.Start, row.End) >= length,
                row => attended.OpenBetween(row.Start, row.End)
            );
            if (isAcross.Count < 2)
                continue;
            var usual = isAcross[false].Average();
            excess.PushRange(isAcross[true].Select(time => time - usual));
        }

        var margin = Math.Max(length / 2, Clearly * excess.StandardDeviation / Math.Sqrt(excess.Count));
        return excess.Count >= FewestAcross && excess.Mean < -margin;
    }

    /// <summary>
    /// A night shift that is booked as one row has no start or end within it either. But a row that truly stood still
    /// overnight has as much work on either side as other rows have, and such a booking has next to none.
    /// </summary>
    private static bool IsWorkedThrough(WeeklyHours attended, Activity activity)
    {
        var (overNights, others) = (new List<double>(), new List<double>());
        foreach (var (start, end) in activity.Rows)
        {
            var open = attended.OpenBetween(start, end);
            (end - start - open >= ShortestNight ? overNights : others).Add(open);
        }

        return overNights.Count >= FewestAcross && overNights.Mean() < others.Median() / 2;
    }

    /// <summary>
    /// Rows that are left open while the shop is closed run through weekends as they do through nights. If they run through
    /// nights alone, and some start or end then, those are quiet night shifts.
    /// </summary>
    private static bool StopsAtWeekends(WeeklyHours attended, Activity activity)
    {
        var cover = new WeeklyCover();
        foreach (var (start, end) in activity.Rows)
            cover.Add(start, end);
        var covered = cover.BySlot();
        double RowsIn(int slot) => covered[(slot + Slots) % Slots] / SlotLength;
        double Across((int First, int Length) closed) => RowsIn(closed.First + closed.Length / 2);
        double Before((int First, int Length) closed) => Enumerable.Range(closed.First - LastSlots, LastSlots).Max(RowsIn);

        var isWeekend = attended.Runs(isOpen: false).Where(IsNight).ToLookup(closed => closed.Length >= SlotsPerDay);
        if (isWeekend.Count < 2)
            return false;

        // A machine may just run out of work by Friday, so the rows must have been there shortly before.
        var usual = Math.Min(isWeekend[false].Average(Across), isWeekend[true].Average(Before));
        return usual >= FewestAcross && isWeekend[true].Average(Across) <= Hardly * usual;
    }
}
