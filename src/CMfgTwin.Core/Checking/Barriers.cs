namespace CMfgTwin.Core;

/// <summary>Why no plan may put some work on its service with its helpers, at whatever time.</summary>
internal static class Barriers
{
    /// <summary>Null where nothing stands in the way.</summary>
    public static (string Rule, FormattableString Cause)? Before(CheckedWork work, Scenario scenario)
    {
        bool IsBroken(Pin pin) =>
            (pin.Order, pin.Step, pin.Pass ?? work.Pass) == (work.Order.Id, work.Step.Id, work.Pass)
            && (pin.Service ?? work.Service.Id) != work.Service.Id;
        bool IsSameWork(PastWork past) =>
            (past.Order, past.Step, past.Pass ?? work.Pass, past.Service)
            == (work.Order.Id, work.Step.Id, work.Pass, work.Service.Id);
        string Crew() => string.Join(" with ", work.Services.Select(service => service.Id));

        if (scenario.Pins.FirstOrDefault(IsBroken) is { } broken)
            return ("pin", $"is on {work.Service.Id}, but pinned to {broken.Service}");
        if (work.CrewFault is { } fault)
            return ("with", $"{fault}");
        if (work.Service.Batch is { } room && CheckSheet.Before(room, work.Room))
            return ("batch", $"has a size of {work.Room}, but a batch of {work.Service.Id} holds {room}");

        // A trace also holds work that was running at the start, wherever the shop had put it.
        var mustFitShift = !work.Step.Split && !scenario.State.Running.Any(IsSameWork);
        if (mustFitShift && CheckSheet.Before(work.Hours.LongestStretch, work.TimeAt(Level.Nominal)))
            return ("calendar", $"must not be split, but no shift of {Crew()} is long enough for it");
        return null;
    }
}
