using MathNet.Numerics.Statistics;
using static CMfgTwin.Studies.WeeklyHours;

namespace CMfgTwin.Studies;

/// <summary>Finds the days on which no row started or ended in the whole shop, though such days are usually busy.</summary>
internal sealed class Holidays
{
    /// <summary>Chance gives a log a holiday that was none with at most about this probability.</summary>
    private const double FalseAlarm = 0.02;

    /// <summary>Queues smooth the daily counts, so a small shop runs out of work more often than their variance says.</summary>
    private const double Caution = 2;

    /// <summary>
    /// So large a share of empty days may be holidays.
    /// They must not hide each other by adding to the variance.
    /// </summary>
    private const double MostHolidays = 0.25;

    /// <summary>A gap counts so many times if a row spans it that would otherwise be by far the longest of its service.</summary>
    private const double SpannedWeight = 4;

    /// <summary>The gap alone is then so many times as long as nineteen in twenty of the service's rows.</summary>
    private const double ByFar = 1.5;

    private readonly Activity shop;

    /// <summary>The independent observations that a usual week has before each slot.</summary>
    private readonly double[] usualBefore = new double[Slots + 1];

    private Holidays(Activity shop)
    {
        this.shop = shop;
        var dispersion = Caution * shop.Dispersion(Week.Day, MostHolidays);
        for (var slot = 0; slot < Slots; slot++)
        {
            var usual = (shop.Starts[slot] + shop.Ends[slot]) / Math.Max(1, shop.Exposure[slot]);
            usualBefore[slot + 1] = usualBefore[slot] + usual / dispersion;
        }
    }

    /// <summary>In the log's seconds, in order.</summary>
    public static List<(double From, double To)> Of(Activity shop, LogClock clock) =>
        shop.Count < ShiftEvidence.FewestRows
            ? []
            : [.. new Holidays(shop).Find().Select(days => (clock.SecondsOfLocal(days.From), clock.SecondsOfLocal(days.To)))];

    private IEnumerable<(double From, double To)> Find()
    {
        double[] instants = [.. shop.Rows.Select(row => row.Start), .. shop.Rows.Select(row => row.End)];
        Array.Sort(instants);
        foreach (var (from, to) in instants.Zip(instants.Skip(1)))
        {
            if (to - from < Week.Day || !IsRemarkable(SpannedWeight * Usual(from, to)))
                continue;
            if (!IsRemarkable(Usual(from, to)) && !shop.Services.Any(service => StoodStill(service, from, to)))
                continue;

            // A shop that works at night stops and starts at a change of shift, and not at midnight.
            var (first, last) = (Math.Ceiling(from / Week.Day) * Week.Day, Math.Floor(to / Week.Day) * Week.Day);
            var isWholeDays = last > first && !IsRemarkable(Usual(from, first) + Usual(last, to));
            yield return isWholeDays ? (first, last) : (from, to);
        }
    }

    private bool StoodStill(ClockedRows service, double from, double to) =>
        service.Rows.Any(row => row.Start <= from && row.End >= to)
        && Usual(from, to) > ByFar * service.Rows.Select(row => Usual(row.Start, row.End)).Percentile(95);

    /// <summary>A Poisson count with this mean is zero with the probability e^-mean, and each day is another try.</summary>
    private bool IsRemarkable(double missing) => shop.Days * Math.Exp(-missing) < FalseAlarm;

    /// <summary>In the whole slots between two local times.</summary>
    private double Usual(double from, double to) => Math.Max(0, UsualUntil(to - SlotLength) - UsualUntil(from + SlotLength));

    private double UsualUntil(double local) =>
        Math.Floor(local / Week.Length) * usualBefore[Slots] + usualBefore[SlotAfter(local)];
}
