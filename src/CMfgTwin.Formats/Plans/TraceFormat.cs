using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>A replication in JSON.</summary>
internal static class TraceFormat
{
    /// <summary>All but the operations, which a plan file has too.</summary>
    public static Trace Read(Fields keys)
    {
        static string Text(Field field) => field.Required("\"A1\"").Text() ?? "";
        static double Time(Field field) => field.Required("0").Number() ?? 0;
        return new Trace
        {
            LostWork = keys["lost_work"].List(OperationFormat.Read),
            Orders = keys["orders"].Objects(order => new TracedOrder(Text(order["id"]), order["urgent"].Flag() ?? false, Time(order["release"]), order["due"].Number(), order["completion"].Number())),
            Trips = keys["trips"].Objects(trip => new TracedTrip(Text(trip["order"]), trip["step"].Text(), Text(trip["from"]), Text(trip["to"]), Time(trip["start"]), trip["end"].Number())),
            Outages = keys["outages"].Objects(outage => new TracedOutage(Text(outage["service"]), Time(outage["start"]), outage["end"].Number())),
            Replans = keys["replans"].Objects(replan => new TracedReplan(Time(replan["at"]), (int)Time(replan["changes"]), Time(replan["makespan"]))),
        };
    }

    public static void WriteTrace(this Utf8JsonWriter json, Trace trace)
    {
        void WriteSpan(double start, double? end)
        {
            json.WriteNumber("start", start);
            json.WriteNumberOrNull("end", end);
        }

        json.WriteOperations("operations", trace.Operations);
        json.WriteOperations("lost_work", trace.LostWork);
        json.WriteObjects("orders", trace.Orders, order =>
        {
            json.WriteString("id", order.Id);
            json.WriteBoolean("urgent", order.Urgent);
            json.WriteNumber("release", order.Release);
            json.WriteNumberOrNull("due", order.Due);
            json.WriteNumberOrNull("completion", order.Completion);
        });
        json.WriteObjects("trips", trace.Trips, trip =>
        {
            json.WriteString("order", trip.Order);
            json.WriteString("step", trip.Step);
            json.WriteString("from", trip.From);
            json.WriteString("to", trip.To);
            WriteSpan(trip.Start, trip.End);
        });
        json.WriteObjects("outages", trace.Outages, outage =>
        {
            json.WriteString("service", outage.Service);
            WriteSpan(outage.Start, outage.End);
        });
        json.WriteObjects("replans", trace.Replans, replan =>
        {
            json.WriteNumber("at", replan.At);
            json.WriteNumber("changes", replan.Changes);
            json.WriteNumber("makespan", replan.Makespan);
        });
    }
}
