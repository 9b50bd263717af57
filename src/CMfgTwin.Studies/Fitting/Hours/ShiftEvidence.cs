using static CMfgTwin.Studies.WeeklyHours;

namespace CMfgTwin.Studies;

/// <summary>
/// Learns the weekly hours that some rows share, in two passes. Where rows neither start nor end, those that run on
/// stood still. The shifts are where the work lies that is then left.
/// </summary>
internal static class ShiftEvidence
{
    /// <summary>Fewer rows, or rows on fewer days, may look like shifts by habit alone.</summary>
    public const int FewestRows = 20;
    private const int FewestDays = 4;

    /// <summary>A shorter working day is more likely a lack of work than a shift.</summary>
    public const double ShortestDay = 6 * Week.Hour;

    /// <summary>So many rows can show a half day.</summary>
    private const int RowsForHalfDay = 100;
    private const double HalfDay = 3.5 * Week.Hour;

    /// <summary>Three shifts start and end in six slots of the day, whose piles say nothing of the time between them.</summary>
    private const int ShiftChanges = 6;

    /// <summary>Rows that start and end at no more times of day follow a timetable. Only a whole night shows through that.</summary>
    private const int TimesOfTimetable = 12;
    private const double UsualNight = 8 * Week.Hour;

    /// <summary>Times are taken as rounded to a grid if this share of them lie on it.</summary>
    private const double Rounded = 2.0 / 3;

    /// <summary>A day of the week is no habit if it is worked no more than this share as often as the most usual one.</summary>
    private const double Seldom = 0.25;

    /// <summary>From 23:00 to 05:00.</summary>
    private const double NightBegins = 23 * Week.Hour;
    private const double Night = 6 * Week.Hour;

    private const double LongestShift = 12 * Week.Hour;

    /// <summary>A night is dead if no more than this share of the starts and ends fall into it.</summary>
    private const double DeadNight = 0.02;

    /// <summary>Round the clock, where the rows show nothing else.</summary>
    public static WeeklyHours HoursOf(Activity activity)
    {
        if (activity.Count < FewestRows || activity.Days < FewestDays)
            return RoundTheClock;
        var quiet = new QuietHours(activity);
        var instants = WithoutOddDays(Instants(activity), activity);
        var attended = WithoutGapsOfTimetable(quiet.OpenGiven(instants), activity);
        var isLoose = attended.ShareOutside(instants) > QuietHours.Strict;
        attended = HasWholeDay(attended, activity) ? UnattendedWork.Opened(attended, activity, isLoose) : RoundTheClock;
        var hours = quiet.OpenGiven(WithoutOddDays(Work(activity, attended), activity));
        return HasWholeDay(hours, activity) && RowsOverDeadNights(activity, hours) == 0 ? hours : RoundTheClock;
    }

    /// <summary>The long rows whose nights these hours count as work, though hardly any row starts or ends at night.</summary>
    public static int RowsOverDeadNights(Activity activity, WeeklyHours hours)
    {
        var atNight = Enumerable
            .Range(0, Slots)
            .Where(slot => Week.Within(Week.Day, slot * SlotLength - NightBegins) < Night)
            .Sum(slot => activity.Starts[slot] + activity.Ends[slot]);
        if (atNight > DeadNight * 2 * activity.Count)
            return 0;
        return activity.Rows.Count(row =>
        {
            var dusk = row.Start + Week.Within(Week.Day, NightBegins - row.Start);
            return row.End - row.Start > LongestShift
                && dusk + Night <= row.End
                && hours.OpenBetween(dusk, dusk + Night) >= Night;
        });
    }

    /// <summary>Where rows start and end at the same few times each day, the hours between those are empty by habit.</summary>
    private static WeeklyHours WithoutGapsOfTimetable(WeeklyHours attended, Activity activity)
    {
        var times = QuietHours.Daily(slot => activity.Starts[slot] + activity.Ends[slot]).Count(count => count > 0);
        if (times > TimesOfTimetable || attended.IsRoundTheClock)
            return attended;
        return attended.With(attended.Runs(isOpen: false).Where(gap => gap.Length * SlotLength < UsualNight), isOpen: true);
    }

    private static bool HasWholeDay(WeeklyHours hours, Activity activity) =>
        hours.IsRoundTheClock || hours.LongestDay >= (activity.Count >= RowsForHalfDay ? HalfDay : ShortestDay);

    /// <summary>One busy Saturday in many weeks is overtime. Such a day counts only as far as it is a habit.</summary>
    private static double[] WithoutOddDays(double[] counts, Activity activity)
    {
        double usual = activity.DaysWorked.Max();
        var shares = Array.ConvertAll(activity.DaysWorked, days =>
            usual >= FewestDays && days <= Seldom * usual ? days / usual : 1
        );
        return [.. counts.Select((count, slot) => count * shares[slot / SlotsPerDay])];
    }

    /// <summary>The starts and ends by slot, with piles cut down, and rounded times spread over their grid.</summary>
    private static double[] Instants(Activity activity)
    {
        var daily = QuietHours.Daily(slot => activity.Starts[slot] + activity.Ends[slot]);
        var most = daily.OrderDescending().ElementAt(ShiftChanges);
        double WeightAt(int slot) => activity.Weight * Math.Min(1, most / Math.Max(1, daily[slot % SlotsPerDay]));

        var starts = activity.Starts.Select((count, slot) => count * WeightAt(slot)).ToArray();
        var ends = activity.Ends.Select((count, slot) => count * WeightAt(slot)).ToArray();
        var (startGrid, endGrid) = (GridOf(starts, 0), GridOf(ends, 1));
        var counts = new double[Slots];
        for (var slot = 0; slot < Slots; slot++)
        {
            var after = slot % startGrid == 0 ? startGrid : 1;
            for (var later = 0; later < after; later++)
                counts[slot + later] += starts[slot] / after;
            var before = (slot + 1) % endGrid == 0 ? endGrid : 1;
            for (var earlier = 0; earlier < before; earlier++)
                counts[slot - earlier] += ends[slot] / before;
        }

        return counts;
    }

    /// <summary>
    /// In slots: an hour, a half, a quarter, ten minutes, or one.
    /// An end on the grid lies in the slot before it.
    /// </summary>
    private static int GridOf(double[] counts, int slotsEarly)
    {
        int[] grids = [SlotsPerHour, SlotsPerHour / 2, SlotsPerHour / 4, SlotsPerHour / 6];
        var least = Rounded * counts.Sum();
        return grids.FirstOrDefault(grid => counts.Where((_, slot) => (slot + slotsEarly) % grid == 0).Sum() >= least, 1);
    }

    /// <summary>
    /// The work by slot, without the unattended hours that rows span.
    /// It adds up to the independent observations.
    /// </summary>
    private static double[] Work(Activity activity, WeeklyHours attended)
    {
        var (all, overtime) = (new WeeklyCover(), new WeeklyCover());
        foreach (var (start, end) in activity.Rows)
        {
            all.Add(start, end);
            var (first, last) = (SlotAfter(start), SlotBefore(end));
            if (attended[first] && attended[last])
                continue;
            if (attended.OpenBetween(start, end) == 0)
            {
                overtime.Add(start, end);
                continue;
            }

            var early = attended[first] ? 0 : attended.RunFrom(first, 1) * SlotLength - Week.Within(SlotLength, start);
            var late = attended[last] ? 0 : attended.RunFrom(last, -1) * SlotLength - Week.Within(SlotLength, -end);
            overtime.Add(start, start + (early <= Closures.LongestOvertime ? early : 0));
            overtime.Add(end - (late <= Closures.LongestOvertime ? late : 0), end);
        }

        var (covered, extra) = (all.BySlot(), overtime.BySlot());
        double[] work = [.. covered.Select((time, slot) => attended[slot] ? time : extra[slot])];
        var scale = activity.Observations / work.Sum();
        return Array.ConvertAll(work, time => time * scale);
    }
}
