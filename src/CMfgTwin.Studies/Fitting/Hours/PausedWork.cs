using static CMfgTwin.Studies.WeeklyHours;

namespace CMfgTwin.Studies;

/// <summary>
/// In a shop that keeps its hours to the minute, and whose rows run on through nights, a true closing holds work back.
/// Where work only fades, the service ran out of it. This mends the hours that were learnt from such a fading.
/// </summary>
internal static class PausedWork
{
    /// <summary>Fewer rows at an edge may be chance.</summary>
    private const int Fewest = 3;

    /// <summary>Fewer rows do not show that a service never closes.</summary>
    private const int FewestNeverClosed = 50;

    /// <summary>A day closes later if this share of the rows that outlast it end in the same evening.</summary>
    private const double MostOvertime = 1.0 / 3;

    /// <summary>A day is made longer by no more than this.</summary>
    private const double Evening = 3 * Week.Hour;

    private const double HalfHour = Week.Hour / 2;
    private const double UsualShift = 8 * Week.Hour;

    /// <summary>The shop's group stays the first.</summary>
    public static List<ShiftGroup> Mend(List<ShiftGroup> groups)
    {
        groups = groups.ConvertAll(WithWholeShift);
        var paused = groups.ConvertAll(all => all with { Services = all.Services.FindAll(one => IsHeld(one, all.Hours)) });
        if (!IsPunctual(paused))
            return groups;

        var sure = groups.Zip(paused, (group, own) => own.Services.Count > 0 ? HoursOf(own, group) : null).ToList();
        var bySize = sure.OfType<WeeklyHours>().OrderBy(hours => hours.OpenBetween(0, Week.Length)).ToList();
        List<ShiftGroup> mended = [];
        foreach (var (index, group) in groups.Index())
        {
            foreach (var service in group.Services)
            {
                var own = sure[index] ?? group.Hours;
                var hours = paused[index].Services.Contains(service)
                    ? bySize.Find(other => other != own && Explains(other, group.Hours, service)) ?? own
                    : OfNeverHeld(service, own, isSure: sure[index] is not null, bySize);
                if (mended.Find(known => known.Hours.IsSameAs(hours)) is { } same)
                    same.Services.Add(service);
                else
                    mended.Add(new ShiftGroup(hours, [service]));
            }
        }

        return mended;
    }

    /// <summary>A short day whose closing holds nothing back is a usual shift, if that holds the rows beyond it.</summary>
    private static ShiftGroup WithWholeShift(ShiftGroup group)
    {
        var (hours, services) = group;
        if (hours.LongestDay >= UsualShift || services.Exists(service => IsHeld(service, hours)))
            return group;
        var whole = hours.Longer(UsualShift - hours.LongestDay);
        var beyond = services.Sum(service => service.Rows.Count(row => !hours[SlotBefore(row.End)]));
        return beyond >= Fewest && services.TrueForAll(service => Holds(whole, service)) ? group with { Hours = whole } : group;
    }

    /// <summary>Rows run through its nights, and wait for its openings. None starts or ends shortly before one.</summary>
    private static bool IsPunctual(List<ShiftGroup> paused)
    {
        static bool IsEarly(int slot, WeeklyHours hours) => !hours[slot] && hours.RunFrom(slot, 1) * SlotLength <= Evening;
        static bool ComesEarly(ClockedRows service, WeeklyHours hours) =>
            service.Rows.Any(row => IsEarly(SlotAfter(row.Start), hours) || IsEarly(SlotBefore(row.End), hours));

        var all = paused.SelectMany(group => group.Services, (group, service) => (Service: service, group.Hours)).ToList();
        return all.Exists(one => OverNights(one.Service, one.Hours) >= Fewest && AtOpenings(one.Service, one.Hours) >= Fewest)
            && !all.Exists(one => ComesEarly(one.Service, one.Hours));
    }

    /// <summary>Those of a group's paused services. The others may have drawn its hours out, and idle days cut them short.</summary>
    private static WeeklyHours HoursOf(ShiftGroup paused, ShiftGroup all)
    {
        var hours = all.Hours;
        if (all.Services.Except(paused.Services).Any(service => !Holds(all.Hours, service)))
        {
            var own = ShiftEvidence.HoursOf(new Activity(paused.Services));
            hours = own.IsRoundTheClock ? hours : own;
        }

        var even = hours.WithEvenDays();
        if (paused.Services.TrueForAll(service => HoldsBackAlike(even, hours, service)))
            hours = even;
        if (!hours.IsSameAs(even))
            return hours;

        var rows = paused.Services.SelectMany(service => service.Rows).ToList();
        var late = rows.Select(row => row.End)
            .Where(end => !hours[SlotBefore(end)])
            .Select(end => hours.RunFrom(SlotBefore(end), -1) * SlotLength)
            .Where(after => after <= Evening)
            .ToList();
        var overNights = paused.Services.Sum(service => OverNights(service, hours));
        var closesLater = late.Count > 1 && late.Count >= MostOvertime * (late.Count + overNights);
        return closesLater ? hours.Longer(Math.Ceiling(late.Max() / HalfHour) * HalfHour) : hours;
    }

    /// <summary>The shortest of the sure hours that explain its rows, or else round the clock.</summary>
    private static WeeklyHours OfNeverHeld(ClockedRows service, WeeklyHours own, bool isSure, List<WeeklyHours> bySize)
    {
        if (own.IsRoundTheClock || (isSure && Holds(own, service)))
            return own;
        if (bySize.Find(hours => Explains(hours, own, service)) is { } known)
            return known;

        // A row over a night in which no other ends has more likely stood still.
        var nights = RoundTheClock.With(Enumerable.Range(0, Week.Days).Select(DeadOfNight), isOpen: false);
        var pausesAtNight = Holds(nights, service) && OverNights(service, nights) > 0;
        var neverCloses = service.Rows.Length >= FewestNeverClosed && !pausesAtNight && Explains(RoundTheClock, own, service);
        return neverCloses ? RoundTheClock : own;
    }

    /// <summary>From 00:00 to 04:00.</summary>
    private static (int First, int Length) DeadOfNight(int day) => (day * SlotsPerDay, 4 * SlotsPerHour);

    /// <summary>Whether other hours hold all of a service's rows, and hold them back wherever its own do.</summary>
    private static bool Explains(WeeklyHours other, WeeklyHours own, ClockedRows service) =>
        Holds(other, service) && HoldsBackAlike(other, own, service);

    private static bool HoldsBackAlike(WeeklyHours other, WeeklyHours own, ClockedRows service)
    {
        bool PausesAlike((double Start, double End) row) =>
            Math.Abs(other.OpenBetween(row.Start, row.End) - own.OpenBetween(row.Start, row.End)) < SlotLength;

        return service.Rows.Where(row => IsOverNight(row, own)).All(PausesAlike)
            && AtOpenings(service, other) > AtOpenings(service, own) - Fewest
            && AtClosings(service, other) > AtClosings(service, own) - Fewest;
    }

    private static bool Holds(WeeklyHours hours, ClockedRows service) =>
        service.Rows.All(row => hours[SlotAfter(row.Start)] && hours[SlotBefore(row.End)]);

    private static bool IsHeld(ClockedRows service, WeeklyHours hours) =>
        OverNights(service, hours) + AtClosings(service, hours) >= Fewest;

    private static int OverNights(ClockedRows service, WeeklyHours hours) => service.Rows.Count(row => IsOverNight(row, hours));

    private static bool IsOverNight((double Start, double End) row, WeeklyHours hours) =>
        hours[SlotAfter(row.Start)]
        && hours[SlotBefore(row.End)]
        && row.End - row.Start - hours.OpenBetween(row.Start, row.End) >= ShortestNight;

    private static int AtClosings(ClockedRows service, WeeklyHours hours) =>
        service.Rows.Count(row => IsEdge(row.End, hours, opens: false));

    private static int AtOpenings(ClockedRows service, WeeklyHours hours) =>
        service.Rows.Count(row => IsEdge(row.Start, hours, opens: true));

    private static bool IsEdge(double local, WeeklyHours hours, bool opens) =>
        hours[SlotAfter(local)] == opens && hours[SlotBefore(local)] != opens;
}
