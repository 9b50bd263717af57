namespace CMfgTwin.Studies;

/// <summary>Services that share their weekly hours.</summary>
internal sealed record ShiftGroup(WeeklyHours Hours, List<ClockedRows> Services);

/// <summary>
/// Gives services the shop's hours, unless their rows clearly show others.
/// Those that differ alike share theirs.
/// </summary>
internal static class ShiftGroups
{
    /// <summary>The log-likelihood by which other hours must be better.</summary>
    private const double Clearly = 8;

    /// <summary>
    /// And so much for each observation, which is about 4% of the hours.
    /// However long the log, less is not worth a calendar.
    /// </summary>
    private const double Noticeably = 0.04;

    /// <summary>A service that works for this share of its hours shows that it needs them.</summary>
    private const double Busy = 0.6;

    /// <summary>If other hours add more than this share to the work of its rows, those rows span closed hours.</summary>
    private const double Overrun = 0.15;

    private const int Rounds = 2;

    /// <summary>The first is the shop's: the one that most services fit best.</summary>
    public static List<ShiftGroup> Of(IEnumerable<ClockedRows> services)
    {
        List<ClockedRows> all =
        [
            .. services.OrderByDescending(one => one.Rows.Length).ThenBy(one => one.Name, StringComparer.Ordinal),
        ];
        List<WeeklyHours> known = [ShiftEvidence.HoursOf(new Activity(all))];
        if (all.Count <= 1)
            return [new ShiftGroup(known[0], all)];

        foreach (var activity in all.Select(service => new Activity([service])))
            AddIfNew(known, ShiftEvidence.HoursOf(activity), activity);
        var groups = Assign(all, known);
        for (var round = 0; round < Rounds && known.Count > 1; round++)
        {
            known = [];
            foreach (var group in groups)
            {
                var activity = new Activity(group.Services);
                AddIfNew(known, Relearn(group.Hours, activity), activity);
            }

            groups = Assign(all, known);
        }

        return groups;
    }

    /// <summary>A group whose own rows are too few to show its hours keeps them.</summary>
    private static WeeklyHours Relearn(WeeklyHours hours, Activity activity)
    {
        var own = ShiftEvidence.HoursOf(activity);
        return IsBetter(hours, own, activity, cost: 0) || activity.Count < ShiftEvidence.FewestRows ? hours : own;
    }

    private static void AddIfNew(List<WeeklyHours> known, WeeklyHours own, Activity activity)
    {
        bool Beats(WeeklyHours other) =>
            IsBetter(own, other, activity, QuietHours.EdgeCost * own.Edges.Except(other.Edges).Count())
            && !IsSliverOf(other, own, activity);

        if (known.TrueForAll(Beats))
            known.Add(own);
    }

    /// <summary>
    /// Short days within other hours, and idle for much of them, show when work comes and not when it can be done.
    /// </summary>
    private static bool IsSliverOf(WeeklyHours other, WeeklyHours own, Activity activity)
    {
        var within = activity.Rows.Where(row => own[WeeklyHours.SlotAfter(row.Start)] && own[WeeklyHours.SlotBefore(row.End)]);
        double WorkIn(WeeklyHours hours) => within.Sum(row => hours.OpenBetween(row.Start, row.End));

        if (own.MeanDay >= ShiftEvidence.ShortestDay || other.ShareOutside(activity.Starts) > Noticeably)
            return false;
        var standsStillInOther = WorkIn(other) > (1 + Overrun) * WorkIn(own);
        return !standsStillInOther && WorkIn(own) < Busy * own.OpenBetween(0, activity.Span);
    }

    private static bool IsBetter(WeeklyHours hours, WeeklyHours than, Activity activity, double cost) =>
        activity.Likelihood(hours) - activity.Likelihood(than) > Math.Max(Clearly + cost, Noticeably * activity.Observations);

    private static List<ShiftGroup> Assign(List<ClockedRows> all, List<WeeklyHours> known)
    {
        if (known.Count == 1)
            return [new ShiftGroup(known[0], all)];
        var choices = all.ConvertAll(service =>
        {
            var activity = new Activity([service]);
            var best = known.MaxBy(activity.Likelihood)!;
            return (Service: service, Best: best, Fitting: known.FindAll(hours => !IsBetter(best, hours, activity, cost: 0)));
        });
        var shop = known.MaxBy(hours => choices.Count(choice => choice.Best == hours && choice.Fitting.Count < known.Count))!;
        return
        [
            .. choices
                .GroupBy(choice => choice.Fitting.Contains(shop) ? shop : choice.Best, choice => choice.Service)
                .OrderBy(group => group.Key != shop)
                .Select(group => new ShiftGroup(group.Key, [.. group])),
        ];
    }
}
