using System.Text.Json;

namespace CMfgTwin.Reports;

/// <summary>What the Gantt charts show. A bar is a short list, with its texts by number, so that a large plan stays small.</summary>
internal sealed class GanttData(Utf8JsonWriter json, Scenario scenario)
{
    private readonly Dictionary<string, int> rows = scenario.Services.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
    private readonly OrderedDictionary<string, int> texts = [];

    public static void Write(Utf8JsonWriter json, Scenario scenario, IReadOnlyList<Operation> planned, IReadOnlyList<Example> examples)
    {
        var data = new GanttData(json, scenario);

        // The orders come first, as an order's number gives its colour.
        foreach (var order in scenario.Orders) data.Text(order.Id);
        json.WriteString("unit", scenario.Units.Time);
        json.WriteValues("services", scenario.Services.Select(service => service.Id), json.WriteStringValue);
        data.WriteOperations("planned", planned);
        json.WriteObjects("examples", examples, data.WriteExample);
        json.WriteValues("texts", data.texts.Keys, json.WriteStringValue);
    }

    private void WriteExample(Example example)
    {
        var trace = example.Replication.Trace;
        var end = trace.Operations.Concat(trace.LostWork).Max(operation => operation.End) ?? 0;
        json.WriteString("label", example.Label);
        json.WriteString("policy", example.Policy);
        json.WriteNumber("replication", example.Replication.Number);
        json.WriteNumberOrNull("makespan", example.Replication.Kpis.GetValueOrDefault(Kpi.Makespan));
        WriteOperations("operations", trace.Operations);
        WriteOperations("lost", trace.LostWork);

        // A trip is drawn in the row of the step that waits for it, or on the way to the destination, of its order's last.
        var byStep = trace.Operations.ToLookup(operation => (operation.Order, (string?)operation.Step));
        var lastOfOrder = trace.Operations.GroupBy(operation => operation.Order).ToDictionary(order => order.Key, order => order.Last());
        WriteBars("trips", trace.Trips, trip => (byStep[(trip.Order, trip.Step)].FirstOrDefault(operation => operation.Start >= trip.Start) ?? lastOfOrder.GetValueOrDefault(trip.Order))?.Service,
            trip => [trip.Start, trip.End ?? end, Text(trip.Order), Text($"{trip.From} → {trip.To}")]);
        WriteBars("outages", trace.Outages, outage => outage.Service, outage => [outage.Start, outage.End ?? Math.Max(end, outage.Start)]);
        json.WriteValues("urgent", trace.Orders.Where(order => order.Urgent), order => json.WriteNumbers([order.Release, Text(order.Id)]));
        json.WriteValues("replans", trace.Replans, replan => json.WriteNumbers([replan.At, replan.Changes]));
    }

    private void WriteOperations(string key, IEnumerable<Operation> operations) =>
        WriteBars(key, operations, operation => operation.Service, operation => [operation.Start, operation.End ?? operation.Start, Text(operation.Order), Text(operation.Step)]);

    private void WriteBars<T>(string key, IEnumerable<T> items, Func<T, string?> serviceOf, Func<T, double[]> values) =>
        json.WriteValues(key, items.Where(item => rows.ContainsKey(serviceOf(item) ?? "")), item => json.WriteNumbers([rows[serviceOf(item) ?? ""], .. values(item).Select(value => Math.Round(value, 4))]));

    private int Text(string text) => texts.TryAdd(text, texts.Count) ? texts.Count - 1 : texts[text];
}
