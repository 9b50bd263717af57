namespace CMfgTwin.Core;

/// <summary>
/// Checks a plan from anywhere, or a trace, against a scenario. It reads the scenario as written and shares no code
/// with the timetable, the solvers or the twin, so that it can catch their mistakes. Only the times and units that a
/// state leaves out are filled in as they are for those.
/// </summary>
public static class PlanChecker
{
    /// <summary>Checks that the operations keep every rule at nominal times, and every limit.</summary>
    /// <exception cref="InputException">The scenario is not valid.</exception>
    public static Verdict Check(Scenario scenario, IReadOnlyList<Operation> operations)
    {
        scenario = NominalValues.SetIn(scenario);
        ScenarioValidator.ThrowIfInvalid(scenario);
        scenario = Allotment.Expand(scenario);
        var sheet = new CheckSheet(scenario, operations);
        foreach (var work in sheet.Listed)
        {
            if (!CheckSheet.Same(work.Length, work.TimeAt(Level.Nominal)))
            {
                sheet.Report(
                    "duration",
                    work,
                    $"lasts {work.Length}{(work.Length < work.End - work.Start ? " of open time" : "")}, but takes {work.TimeAt(Level.Nominal)} on {work.Service.Id}"
                );
            }
        }

        SequenceCheck.Run(sheet, trip => trip.Time.Nominal, wasRunning: _ => false);
        foreach (var turns in sheet.Turns.ByService)
            CheckGaps(sheet, turns);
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
        return TraceCheck.Run(Allotment.Expand(scenario), trace);
    }

    /// <summary>Each unit must be there and free, and have had the time for its set-up.</summary>
    private static void CheckGaps(CheckSheet sheet, IGrouping<Service, CheckedWork> turns)
    {
        var units = sheet.Turns.UnitsOf(turns.Key);
        var isUsed = new bool[turns.Key.Capacity];
        foreach (var work in turns)
        {
            var free = units[work.Unit - 1].Free;
            if (double.IsInfinity(free) && !isUsed[work.Unit - 1])
            {
                sheet.Report("outage", work, $"is on {work.Service.Id}, which is gone or has yet to join");
            }
            else if (CheckSheet.Before(work.Start, free) && !isUsed[work.Unit - 1] && free > sheet.Scenario.State.Now)
            {
                sheet.Report(
                    "overlap",
                    work,
                    $"starts at {work.Start}, but {work.Service.Id} is expected to be busy or down until {free}"
                );
            }
            else if (
                work.Setup is { } setup
                && !CheckSheet.Before(work.Start, free)
                && CheckSheet.Before(work.Hours.Between(free, work.Start), setup.Time.Nominal)
            )
            {
                var (wanted, time) = (CheckedSetups.InWords(sheet.Turns.WantedBy(work)), setup.Time.Nominal);
                sheet.Report(
                    "setup",
                    work,
                    $"starts at {work.Start}, but {work.Service.Id} needs {time} from {free} to be set up for {wanted}"
                );
            }

            if (work.Setup is { Forbidden: true })
            {
                var wanted = CheckedSetups.InWords(sheet.Turns.WantedBy(work));
                sheet.Report("limit", work, $"needs {work.Service.Id} changed to {wanted}, which is forbidden at that turn");
            }

            (units[work.Unit - 1].Free, isUsed[work.Unit - 1]) = (work.End, true);
        }
    }
}
