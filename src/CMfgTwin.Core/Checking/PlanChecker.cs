namespace CMfgTwin.Core;

/// <summary>
/// Checks a plan from anywhere, or a trace, against a scenario. It reads the scenario as written and shares no code
/// with the timetable, the solvers or the twin, so that it can catch their mistakes.
/// </summary>
public static class PlanChecker
{
    /// <summary>Checks that the operations keep every rule at nominal times, and every limit.</summary>
    /// <exception cref="InputException">The scenario is not valid.</exception>
    public static Verdict Check(Scenario scenario, IReadOnlyList<Operation> operations)
    {
        ScenarioValidator.ThrowIfInvalid(scenario);
        var sheet = new CheckSheet(scenario, scenario.Orders, operations);
        sheet.RequireAllSteps(scenario.Orders);
        foreach (var work in sheet.Work)
        {
            if (!CheckSheet.Same(work.End - work.Start, work.TimeAt(Level.Nominal)))
                sheet.Report("duration", work, $"lasts {work.End - work.Start}, but takes {work.TimeAt(Level.Nominal)} on {work.Service.Id}");
        }

        sheet.CheckSequence(trip => trip.Time.Nominal);
        return sheet.IsComplete ? new ObjectiveCheck(scenario, sheet).Conclude() : new Verdict(sheet.Findings, new Dictionary<Objective, double>());
    }

    /// <summary>Checks that a replication could have happened: limits may be missed in one, but no rule may be broken.</summary>
    /// <exception cref="InputException">The scenario is not valid.</exception>
    public static Verdict Check(Scenario scenario, Trace trace)
    {
        ScenarioValidator.ThrowIfInvalid(scenario);
        return TraceCheck.Run(scenario, trace);
    }

    /// <summary>What keeps the operations from being one whole plan, whatever their times.</summary>
    internal static IReadOnlyList<Finding> CheckAssignment(Scenario scenario, IReadOnlyList<Operation> operations)
    {
        var sheet = new CheckSheet(scenario, scenario.Orders, operations);
        sheet.RequireAllSteps(scenario.Orders);
        return sheet.Findings;
    }
}

/// <summary>What the checker found, and the objectives at the times as stated, if the plan is whole.</summary>
public sealed record Verdict(IReadOnlyList<Finding> Findings, IReadOnlyDictionary<Objective, double> Objectives)
{
    public bool IsValid => Findings.Count == 0;
}

/// <summary>A broken rule, and the position of the operation that breaks it, if one does.</summary>
public sealed record Finding(string Rule, string Message, int? Operation = null);
