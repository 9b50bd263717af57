namespace CMfgTwin.Core;

/// <summary>
/// Checks a plan from anywhere, or a trace, against a scenario. It reads the scenario as written and shares no code
/// with the timetable, the solvers or the twin, so that it can catch their mistakes. Only the steps, times and units that
/// a state leaves out are filled in as they are for those.
/// </summary>
public static class PlanChecker
{
    /// <summary>Checks that the operations keep every rule at nominal times, and every limit.</summary>
    /// <exception cref="InputException">The scenario is not valid.</exception>
    public static Verdict Check(Scenario scenario, IReadOnlyList<Operation> operations)
    {
        scenario = NominalValues.SetIn(scenario);
        ScenarioValidator.ThrowIfInvalid(scenario);
        scenario = Allotment.Expand(Bookings.Complete(scenario));
        var sheet = new CheckSheet(scenario, operations);
        foreach (var work in sheet.Listed.Where(work => work.Leads))
            CheckDuration(sheet, work);
        SequenceCheck.Run(sheet, link => link.Nominal, trip => trip.Time.Nominal, wasRunning: _ => false);
        SupplyCheck.ForPlan(sheet);
        GapCheck.Run(sheet);
        if (sheet.IsComplete)
            PinCheck.ForPlan(sheet);
        return sheet.IsComplete
            ? new ObjectiveCheck(scenario, sheet).Conclude()
            : new Verdict(sheet.Findings, new Dictionary<Objective, double>());
    }

    /// <summary>Checks that a replication could have happened: limits may be missed in one, but no rule may be broken.</summary>
    /// <exception cref="InputException">The scenario is not valid.</exception>
    public static Verdict Check(Scenario scenario, Trace trace)
    {
        scenario = NominalValues.SetIn(scenario);
        ScenarioValidator.ThrowIfInvalid(scenario);
        return TraceCheck.Run(Allotment.Expand(Bookings.Complete(scenario)), trace);
    }

    private static void CheckDuration(CheckSheet sheet, CheckedWork work)
    {
        var time = work.BatchTimeAt(Level.Nominal);
        if (CheckSheet.Same(work.Length, time))
            return;
        var clock = work.Length < work.End - work.Start ? " of open time" : "";
        var longest = work.Batch.MaxBy(member => member.TimeAt(Level.Nominal));
        var whose = work.Batch.Count > 1 ? $"the longest of its batch, {longest}, " : "";
        sheet.Report("duration", work, $"lasts {work.Length}{clock}, but {whose}takes {time} on {work.Service.Id}");
    }
}
