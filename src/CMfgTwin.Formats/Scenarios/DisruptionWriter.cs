using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Writes what has happened in a shop, its pins, and what may go wrong.</summary>
internal sealed class DisruptionWriter(Utf8JsonWriter json, OrderWriter orders, TimeWriter times)
{
    public void WriteState(StartingState state)
    {
        void WritePast(PastWork work)
        {
            WriteWork(work.Order, work.Step, work.Pass, work.Service, work.Start);
            times.Write("end", work.End);
            json.WriteIfGiven("done", work.Done);
            json.WriteIfGiven("unit", work.Unit);
            json.WriteAny("with", work.With);
        }

        times.Write("now", state.Now, assumed: 0);
        var finished = state.Finished.Where(work => !work.IsAssumed).Select(work => work with { Done = null });
        json.WriteAny("finished", [.. finished], WritePast);
        json.WriteAny("running", [.. state.Running, .. state.SetAside], WritePast);
        json.WriteAny("setting_up", state.SettingUp, WritePast);
        json.WriteAny("down", state.Down, outage =>
        {
            json.WriteString("service", outage.Service);
            times.Write("since", outage.Since);
            json.WriteEstimate("duration", outage.Duration);
            times.WriteEstimate("until", outage.Until);
            json.WriteIfGiven("units", outage.Units);
            json.WriteIfGiven("unit", outage.Unit);
        });
    }

    public void WritePin(Pin pin) => WriteWork(pin.Order, pin.Step, pin.Pass, pin.Service, pin.Start);

    public void WriteDisruptions(Disruptions disruptions)
    {
        json.WriteAny("urgent_orders", disruptions.UrgentOrders, urgent =>
        {
            orders.WriteOrder(urgent.Order);
            WriteTiming(urgent.Timing);
            json.WriteIfGiven("due_in", urgent.DueIn, assumed: 0);
        });
        json.WriteAny("arrivals", disruptions.Arrivals, stream =>
        {
            json.WriteString("id", stream.Id);
            WriteTiming(stream.Timing);
            json.WriteMap("products", stream.Products.Select(share => (share.Key, share.Value)), json.WriteNumber);
            json.WriteEstimate("quantity", stream.Quantity);
            json.WriteEstimate("due_in", stream.DueIn);
            json.WriteIfGiven("due_factor", stream.DueFactor);
        });
        json.WriteAny("outages", disruptions.Outages, outage =>
        {
            json.WriteIfGiven("service", outage.Service);
            json.WriteIfGiven("provider", outage.Provider);
            json.WriteIfGiven("units", outage.Units);
            WriteTiming(outage.Timing);
            json.WriteEstimate("every_busy", outage.EveryBusy);
            json.WriteEstimate("duration", outage.Duration);
            json.WriteString("interrupted", outage.Interrupted.Name());
        });
        json.WriteAny("cancellations", disruptions.Cancellations, cancellation =>
            WriteChange("order", cancellation.Order, cancellation.At)
        );
        json.WriteAny("due_changes", disruptions.DueChanges, change =>
        {
            WriteChange("order", change.Order, change.At);
            times.Write("due", change.Due);
        });
        json.WriteAny("late_material", disruptions.LateMaterial, late =>
        {
            json.WriteString("order", late.Order);
            json.WriteEstimate("delay", late.Delay);
            json.WriteIfGiven("chance", late.Chance, assumed: 1);
        });
        json.WriteAny("joins", disruptions.Joins, join => WriteChange("service", join.Service, join.At));
        json.WriteAny("leaves", disruptions.Leaves, leave => WriteChange("service", leave.Service, leave.At));
    }

    private void WriteWork(string order, string step, int? pass, string? service, double? start)
    {
        json.WriteString("order", order);
        json.WriteString("step", step);
        json.WriteIfGiven("pass", pass);
        json.WriteIfGiven("service", service);
        times.Write("start", start);
    }

    private void WriteChange(string key, string id, double at)
    {
        json.WriteString(key, id);
        times.Write("at", at);
    }

    private void WriteTiming(Timing timing)
    {
        times.Write("at", timing.At);
        json.WriteEstimate("every", timing.Every);
        times.Write("until", timing.Until);
    }
}
