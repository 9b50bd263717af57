using System.Text.Json;
using CMfgTwin.Solvers;

namespace CMfgTwin.Reports;

/// <summary>What the Gantt charts show: a plan, and the futures that were simulated from it.</summary>
internal static class GanttData
{
    /// <summary>A chart reaches past its work to show a due date, but by no more than this share of the work's length.</summary>
    private const double Reach = 0.35;

    public static void Write(Utf8JsonWriter json, Plan plan, IReadOnlyList<Example> examples) =>
        Write(json, new PlanOutlook(plan), examples, moved: []);

    public static void Write(
        Utf8JsonWriter json,
        PlanOutlook outlook,
        IReadOnlyList<Example> examples,
        IEnumerable<MovedStep> moved
    )
    {
        var (scenario, network) = (outlook.Scenario, outlook.Plan.Problem.Model.Network);
        var (bars, operations) = (new GanttBars(json, network), new OperationBars(scenario));
        var end = examples
            .Select(example => GanttExample.EndOf(example.Replication.Trace))
            .Concat([outlook.Plan.Nominal.ValueOf(Objective.Makespan), outlook.Now])
            .Max();
        var from = FirstInstant(outlook, end);
        var horizon = end + Reach * (end - from);

        json.WriteString("unit", scenario.Units.Time);
        json.WriteNumber("secondsPerUnit", scenario.Units.Seconds);
        json.WriteNumber("from", from);
        json.WriteNumber("now", outlook.Now);
        json.WriteNumber("horizon", horizon);
        json.WriteValues("services", scenario.Services.SelectMany(RowNamesOf), json.WriteStringValue);
        new GanttPlan(json, bars, operations, outlook).Write(horizon, moved);
        new GanttClosures(json, network).Write(from, horizon);
        json.WriteObjects("examples", examples, new GanttExample(json, bars, operations).Write);
        if (Dates.Of(scenario) is { } dates)
        {
            var lastDue = outlook.Orders.Max(order => order.Due) ?? 0;
            json.WriteObject("dates", () => WriteDates(json, scenario, dates, Math.Max(horizon, lastDue)));
        }
    }

    /// <summary>Work that is under way is shown from its start, unless that would squeeze the plan.</summary>
    private static double FirstInstant(PlanOutlook outlook, double end)
    {
        var day = TimeSpan.SecondsPerDay / outlook.Scenario.Units.Seconds;
        var begun = outlook.Running.Concat(outlook.SettingUp).Select(work => work.Start).Append(outlook.Now).Min();
        return Math.Max(begun, outlook.Now - Math.Max(day, Reach * (end - outlook.Now)));
    }

    private static IEnumerable<string> RowNamesOf(Service service) =>
        Enumerable.Range(1, service.Capacity).Select(unit => Readout.UnitName(service.Id, service.Capacity > 1 ? unit : null));

    private static void WriteDates(Utf8JsonWriter json, Scenario scenario, Dates dates, double until)
    {
        var fixedZone = scenario.Start?.Offset == TimeSpan.Zero ? null : $"UTC{dates.Iso(0)?[^6..]}";
        json.WriteNumber("start", scenario.Start?.ToUnixTimeSeconds() ?? 0);
        json.WriteString("zone", scenario.TimeZone ?? fixedZone);
        json.WriteBoolean("dueAtEndOfDay", scenario.Conventions.DueAtEndOfDay);
        json.WriteObjects("offsets", dates.Offsets(until), offset =>
        {
            json.WriteNumber("from", offset.From);
            json.WriteNumber("seconds", offset.Seconds);
        });
    }
}
