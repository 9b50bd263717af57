namespace CMfgTwin.Core;

/// <summary>Tells which of the scenario's recurring outages a stated or reported one belongs to. The next then counts from its end.</summary>
internal static class OutageBlame
{
    /// <summary>The entry's position among the scenario's outages, or null if it belongs to none.</summary>
    public static int? SourceOf(ShopState state, Downtime downtime)
    {
        var service = state.Model.Network.Services[downtime.Service];
        var entries = state
            .Model.Scenario.Disruptions.Outages.Index()
            .Where(entry => entry.Item.Hits(service))
            .ToList();
        if (entries.Exists(entry => IsOnTimetable(entry.Item, downtime.Since)))
            return null;

        // The one with the nearest duration is the likeliest, then one that could be due, and then the most frequent.
        return entries
            .Where(entry => CanBeOneOf(entry.Item, downtime))
            .OrderBy(entry => Math.Abs(entry.Item.Duration?.Mean - downtime.MeanLength ?? 0))
            .ThenByDescending(entry => CouldBeDue(state, entry.Index, entry.Item, downtime))
            .ThenBy(entry => (entry.Item.EveryBusy ?? entry.Item.Timing.Every)?.Mean)
            .Select(entry => (int?)entry.Index)
            .FirstOrDefault();
    }

    /// <summary>A single outage has its set time. So has each of a stream whose start, gap and duration are all certain.</summary>
    private static bool HasTimetable(Outage outage) =>
        outage.Timing.At is not null
        && (outage.Timing.Every is null || (outage.Timing.Every.IsCertain && outage.Duration?.IsCertain == true));

    private static bool IsOnTimetable(Outage outage, double since)
    {
        if (!HasTimetable(outage))
            return false;
        var afterFirst = since - Ticks.From(outage.Timing.At ?? 0);
        var cycle = Ticks.From(outage.Timing.Every?.Nominal ?? Ticks.Never) + Ticks.From(outage.Duration?.Nominal ?? 0);
        return afterFirst >= 0 && afterFirst % cycle == 0;
    }

    private static bool CanBeOneOf(Outage outage, Downtime downtime)
    {
        if (outage.Duration is null || HasTimetable(outage))
            return false;
        return outage.EveryBusy is null ? Ticks.From(outage.Timing.At ?? 0) <= downtime.Since : downtime.Units.Length == 1;
    }

    private static bool CouldBeDue(ShopState state, int source, Outage outage, Downtime downtime)
    {
        if (outage.EveryBusy is not { } life)
            return downtime.Since - (state.Repairs.LastEnd(source) ?? 0) >= Ticks.From(outage.Timing.Every?.Minimum ?? 0);
        var unit = state.Units[downtime.Units[0]];
        return unit.WearBy(state.Now) - state.Repairs.WearAtLast(source, unit) >= Ticks.From(life.Minimum);
    }
}
