using System.Text.Json;

namespace CMfgTwin.Reports;

/// <summary>What a Gantt chart shows of one simulated future.</summary>
internal sealed class GanttExample(Utf8JsonWriter json, GanttBars bars, OperationBars operations)
{
    public static double EndOf(Trace trace) => trace.Operations.Concat(trace.LostWork).Max(operation => operation.End) ?? 0;

    public void Write(Example example)
    {
        var trace = example.Replication.Trace;
        var end = EndOf(trace);
        json.WriteString("label", example.Label);
        json.WriteString("policy", example.Policy);
        json.WriteNumber("replication", example.Replication.Number);
        json.WriteNumberOrNull("makespan", example.Replication.Kpis.GetValueOrDefault(Kpi.Makespan));
        bars.Write("operations", operations.OfWork(trace.Operations));
        bars.Write("lost", operations.OfWork(trace.LostWork));
        bars.Write("rework", operations.OfWork(trace.Rework));
        bars.Write("setups", operations.OfSetups(trace.Setups));
        WriteTrips(trace, end);
        bars.Write(
            "outages",
            trace.Outages,
            outage => bars.RowsOf(outage.Service, outage.Unit),
            outage => bars.WriteSpan(outage.Start, outage.End ?? Math.Max(end, outage.Start))
        );
        WriteMoments(trace);
        WriteDues(trace);
    }

    /// <summary>The dates of the orders that were completed, as this future left them.</summary>
    private void WriteDues(Trace trace)
    {
        var dated = trace.Orders.Where(order => order is { IsUrgent: false, Due: not null, Completion: not null });
        json.WriteObjects("dues", dated, order =>
        {
            json.WriteString("id", order.Id);
            json.WriteIfGiven("due", order.Due);
            if (order.Completion - order.Due is > 0 and var lateness)
                json.WriteNumber("lateBy", Rounding.Tidy(lateness));
        });
    }

    /// <summary>A trip lies in the row of the step that waits for it; one to the destination, in that of the last step.</summary>
    private void WriteTrips(Trace trace, double end)
    {
        var byStep = trace.Operations.ToLookup(operation => (operation.Order, (string?)operation.Step));
        var lastOfOrder = trace
            .Operations.GroupBy(operation => operation.Order)
            .ToDictionary(order => order.Key, order => order.Last());
        bars.Write(
            "trips",
            trace.Trips,
            trip =>
            {
                var waiting = byStep[(trip.Order, trip.Step)].FirstOrDefault(operation => operation.Start >= trip.Start);
                var host = waiting ?? lastOfOrder.GetValueOrDefault(trip.Order);
                return host is null ? [] : bars.RowsOf(host.Service, host.Unit);
            },
            trip =>
            {
                bars.WriteSpan(trip.Start, trip.End ?? end);
                json.WriteString("order", trip.Order);
                json.WriteString("from", trip.From);
                json.WriteString("to", trip.To);
            }
        );
    }

    private void WriteMoments(Trace trace)
    {
        json.WriteObjects("urgent", trace.Orders.Where(order => order.IsUrgent), order =>
        {
            json.WriteNumber("at", order.Release);
            json.WriteString("order", order.Id);
        });
        json.WriteObjects("notices", trace.Notices, notice =>
        {
            json.WriteNumber("at", notice.At);
            json.WriteString("text", notice.Text);
        });
        json.WriteObjects("replans", trace.Replans, replan =>
        {
            json.WriteNumber("at", replan.At);
            json.WriteNumber("changes", replan.Changes);
        });
    }
}
