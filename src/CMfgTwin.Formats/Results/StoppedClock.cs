namespace CMfgTwin.Formats;

/// <summary>Notices a scenario whose time was not moved on with its data, as when the day's start is forgotten.</summary>
internal static class StoppedClock
{
    private const string Remedy = "If this is a later day, set start or state.now to it, or all dates will be too early.";

    /// <summary>Null if all is well.</summary>
    public static string? Warning(Scenario earlier, Scenario today)
    {
        var (was, now) = (PlanClock.Of(earlier).On(PlanClock.Of(today), earlier.State.Now), today.State.Now);
        var readout = new Readout(today);
        if (!CheckSheet.Same(was, now))
            return now < was ? $"now is {readout.Moment(now)}, before the earlier plan's {readout.Moment(was)}. {Remedy}" : null;
        return HasGoneOn(earlier, today)
            ? $"more work is done or closed than in the earlier plan, but now is still {readout.Moment(now)}. {Remedy}"
            : null;
    }

    private static bool HasGoneOn(Scenario earlier, Scenario today)
    {
        static IEnumerable<(string, string)> Finished(Scenario scenario) =>
            scenario.State.Finished.Select(work => (work.Order, work.Step));
        var made = earlier.State.Running.ToLookup(work => (work.Order, work.Step), work => work.Done);
        return earlier.Orders.Select(order => order.Id).Except(today.Orders.Select(order => order.Id)).Any()
            || Finished(today).Except(Finished(earlier)).Any()
            || today.State.Running.Any(work => work.Done > (made[(work.Order, work.Step)].Max() ?? 0));
    }
}
