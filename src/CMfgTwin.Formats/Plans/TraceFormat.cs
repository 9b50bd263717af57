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
            Rework = keys["rework"].List(OperationFormat.Read),
            Setups = keys["setups"].List(OperationFormat.Read),
            Supplies = keys["supplies"].Objects(SupplyFormat.Read),
            Notices = keys["notices"].Objects(notice => new TracedNotice(Time(notice["at"]), Text(notice["text"]))),
            Orders = keys["orders"]
                .Objects(order => new TracedOrder(
                    Text(order["id"]),
                    order["urgent"].Flag() ?? false,
                    Time(order["release"]),
                    order["due"].Number(),
                    order["completion"].Number()
                )
                {
                    IsCancelled = order["cancelled"].Flag() ?? false,
                    Product = order["product"].Text(),
                    Quantity = order["quantity"].Number(),
                }),
            Trips = keys["trips"]
                .Objects(trip => new TracedTrip(
                    Text(trip["order"]),
                    trip["step"].Text(),
                    Text(trip["from"]),
                    Text(trip["to"]),
                    Time(trip["start"]),
                    trip["end"].Number()
                )
                {
                    Pass = trip["pass"].Count(),
                    IsScrapped = trip["scrapped"].Flag() ?? false,
                }),
            Outages = keys["outages"]
                .Objects(outage => new TracedOutage(Text(outage["service"]), Time(outage["start"]), outage["end"].Number())
                {
                    Unit = outage["unit"].Count(),
                }),
            Replans = keys["replans"]
                .Objects(replan => new TracedReplan(Time(replan["at"]), (int)Time(replan["changes"]), Time(replan["makespan"]))),
        };
    }

    public static void WriteTrace(this Utf8JsonWriter json, Trace trace, Dates? dates)
    {
        void WriteSpan(double start, double? end)
        {
            json.WriteInstant("start", start, dates);
            json.WriteInstant("end", end, dates);
        }

        json.WriteOperations("operations", trace.Operations, dates);
        json.WriteOperations("lost_work", trace.LostWork, dates);
        json.WriteOperations("rework", trace.Rework, dates);
        json.WriteOperations("setups", trace.Setups, dates);
        json.WriteSupplies(trace.Supplies, dates);
        json.WriteObjects("notices", trace.Notices, notice =>
        {
            json.WriteInstant("at", notice.At, dates);
            json.WriteString("text", notice.Text);
        });
        json.WriteObjects("orders", trace.Orders, order =>
        {
            json.WriteString("id", order.Id);
            json.WriteIfGiven("product", order.Product);
            json.WriteIfGiven("quantity", order.Quantity);
            json.WriteBoolean("urgent", order.IsUrgent);
            json.WriteBoolean("cancelled", order.IsCancelled);
            json.WriteInstant("release", order.Release, dates);
            json.WriteInstant("due", order.Due, dates);
            json.WriteInstant("completion", order.Completion, dates);
        });
        json.WriteObjects("trips", trace.Trips, trip =>
        {
            json.WriteString("order", trip.Order);
            json.WriteString("step", trip.Step);
            json.WriteIfGiven("pass", trip.Pass);
            json.WriteString("from", trip.From);
            json.WriteString("to", trip.To);
            WriteSpan(trip.Start, trip.End);
            if (trip.IsScrapped)
                json.WriteBoolean("scrapped", true);
        });
        json.WriteObjects("outages", trace.Outages, outage =>
        {
            json.WriteString("service", outage.Service);
            json.WriteIfGiven("unit", outage.Unit);
            WriteSpan(outage.Start, outage.End);
        });
        json.WriteObjects("replans", trace.Replans, replan =>
        {
            json.WriteInstant("at", replan.At, dates);
            json.WriteNumber("changes", replan.Changes);
            json.WriteNumber("makespan", replan.Makespan);
        });
    }
}
