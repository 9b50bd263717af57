using System.Text.Json;

namespace CMfgTwin.Reports;

/// <summary>What the Gantt charts show. A bar is a short list, with its texts by number, so that a large plan stays small.</summary>
internal sealed class GanttData
{
    /// <summary>More closed stretches than this would only be a grey haze.</summary>
    private const int MostClosures = 5000;

    private const int Decimals = 4;

    private readonly Utf8JsonWriter json;
    private readonly Network network;
    private readonly OperationBars bars;
    private readonly OrderedDictionary<string, int> texts = [];

    private GanttData(Utf8JsonWriter json, Network network, OperationBars bars) =>
        (this.json, this.network, this.bars) = (json, network, bars);

    public static void Write(Utf8JsonWriter json, Plan plan, IReadOnlyList<Example> examples)
    {
        var scenario = plan.Problem.Scenario;
        var data = new GanttData(json, plan.Problem.Model.Network, new OperationBars(scenario));
        var end = examples
            .Select(example => EndOf(example.Replication.Trace))
            .Append(plan.Nominal.ValueOf(Objective.Makespan))
            .Max();

        // The orders come first, as an order's number gives its colour.
        foreach (var order in scenario.Orders)
            data.Text(order.Id);
        if (scenario.Orders.Any(order => order.MadeFor is not null))
            json.WriteValues("colours", ColoursOf(scenario.Orders), json.WriteNumberValue);
        json.WriteString("unit", scenario.Units.Time);
        json.WriteValues(
            "services",
            scenario.Services.SelectMany(service =>
                Enumerable
                    .Range(1, service.Capacity)
                    .Select(unit => Readout.UnitName(service.Id, service.Capacity > 1 ? unit : null))
            ),
            json.WriteStringValue
        );
        Operation[] planned = [.. UnderWay(plan.Problem.State), .. plan.Operations];
        data.WriteOperations("planned", data.bars.OfWork(planned));
        data.WriteOperations("setups", data.bars.OfSetups(plan.Setups));
        data.WriteOperations("waits", data.bars.OfWaits(planned));
        data.WriteClosures(Ticks.From(1.02 * end));
        json.WriteObjects("examples", examples, data.WriteExample);
        json.WriteValues("texts", data.texts.Keys, json.WriteStringValue);
        json.WriteNumber(
            "from",
            UnderWay(plan.Problem.State)
                .Select(operation => operation.Start)
                .Append(examples.Count > 0 ? scenario.State.Now : Ticks.ToUnits(plan.Problem.Now))
                .Min()
        );
        if (Dates.Of(scenario) is not { } dates)
            return;
        json.WriteObject("dates", () =>
        {
            json.WriteNumber("start", scenario.Start?.ToUnixTimeSeconds() ?? 0);
            json.WriteNumber("seconds", scenario.Units.Seconds);
            json.WriteString(
                "zone",
                scenario.TimeZone ?? (scenario.Start?.Offset == TimeSpan.Zero ? null : $"UTC{dates.Iso(0)?[^6..]}")
            );
            json.WriteValues("offsets", dates.Offsets(end), offset => json.WriteNumbers([offset.From, offset.Seconds]));
        });
    }

    /// <summary>The orders that are made for a customer's order stand just before it, and get its number.</summary>
    private static IEnumerable<int> ColoursOf(IEnumerable<Order> orders)
    {
        var customers = 0;
        foreach (var order in orders)
            yield return order.MadeFor is null ? customers++ : customers;
    }

    private static double EndOf(Trace trace) => trace.Operations.Concat(trace.LostWork).Max(operation => operation.End) ?? 0;

    private static IEnumerable<Operation> UnderWay(ShopState state) =>
        from unit in state.Units
        where unit is { Step: not null, Setup: null } && unit.ExpectedEnd(state.Now) < Ticks.Never
        from step in unit.Steps.ToArray()
        select UnderWay(state, unit, step);

    private static Operation UnderWay(ShopState state, UnitState unit, StepState step)
    {
        var held = unit
            .Helpers.Where(helper => helper.Helped == step)
            .Select(helper => HeldUnit.Of(state.Model.Network, helper.Lane.Service, helper.Number));
        var operation = Operation.Of(state.Model, step, step.Planned, unit.Number, unit.Start, unit.ExpectedEnd(state.Now));

        // Its unit and its start tell this batch from the others, so any number will do.
        return operation with { With = [.. held], Batch = unit.Lane.HasBatches ? 1 : null };
    }

    private void WriteClosures(double until)
    {
        var closures = new List<double[]>();
        foreach (var lane in network.Lanes)
        {
            for (
                var time = 0.0;
                lane.Hours is { } hours && time < until && closures.Count <= MostClosures;
                time = hours.NextChange(time)
            )
            {
                if (hours.NextOpen(time) > time)
                    closures.Add([lane.FirstUnit, Ticks.ToUnits(time), Ticks.ToUnits(hours.NextOpen(time)), lane.UnitCount]);
            }

            if (lane.OutlastedAt < until)
                closures.Add([lane.FirstUnit, Ticks.ToUnits(lane.OutlastedAt), Ticks.ToUnits(until), lane.UnitCount]);
        }

        json.WriteValues("closed", closures.Count > MostClosures ? [] : closures, json.WriteNumbers);
    }

    private void WriteExample(Example example)
    {
        var trace = example.Replication.Trace;
        var end = EndOf(example.Replication.Trace);
        json.WriteString("label", example.Label);
        json.WriteString("policy", example.Policy);
        json.WriteNumber("replication", example.Replication.Number);
        json.WriteNumberOrNull("makespan", example.Replication.Kpis.GetValueOrDefault(Kpi.Makespan));
        WriteOperations("operations", bars.OfWork(trace.Operations));
        WriteOperations("lost", bars.OfWork(trace.LostWork));
        WriteOperations("rework", bars.OfWork(trace.Rework));
        WriteOperations("setups", bars.OfSetups(trace.Setups));

        // A trip is drawn in the row of the step that waits for it, or on the way to the destination, of its order's last.
        var byStep = trace.Operations.ToLookup(operation => (operation.Order, (string?)operation.Step));
        var lastOfOrder = trace
            .Operations.GroupBy(operation => operation.Order)
            .ToDictionary(order => order.Key, order => order.Last());
        WriteBars(
            "trips",
            trace.Trips,
            trip =>
                (
                    byStep[(trip.Order, trip.Step)].FirstOrDefault(operation => operation.Start >= trip.Start)
                    ?? lastOfOrder.GetValueOrDefault(trip.Order)
                )
                    is { } bar
                    ? RowsOf(bar.Service, bar.Unit)
                    : [],
            trip => [trip.Start, trip.End ?? end, Text(trip.Order), Text($"{trip.From} → {trip.To}")]
        );
        WriteBars(
            "outages",
            trace.Outages,
            outage => RowsOf(outage.Service, outage.Unit),
            outage => [outage.Start, outage.End ?? Math.Max(end, outage.Start)]
        );
        json.WriteValues("urgent", trace.Orders.Where(order => order.IsUrgent), order =>
            json.WriteNumbers([order.Release, Text(order.Id)])
        );
        json.WriteValues("notices", trace.Notices, notice => json.WriteNumbers([notice.At, Text(notice.Text)]));
        json.WriteValues("replans", trace.Replans, replan => json.WriteNumbers([replan.At, replan.Changes]));
    }

    private void WriteOperations(string key, IEnumerable<OperationBar> all) =>
        json.WriteValues(key, all.SelectMany(bar => RowsOf(bar.Service, bar.Unit), (bar, row) => (bar, row)), placed =>
            WriteOperation(placed.bar, placed.row)
        );

    /// <summary>Only a bar with helpers, a batch or waits ends in an object, which tells of those.</summary>
    private void WriteOperation(OperationBar bar, int row)
    {
        var work = bar.Operation;
        double[] values = [row, work.Start, work.End ?? work.Start, Text(work.Order), Text(Readout.StepOf(work))];
        json.WriteStartArray();
        foreach (var value in values)
            json.WriteNumberValue(Math.Round(value, Decimals));
        if (!bar.IsPlain)
        {
            json.WriteStartObject();
            json.WriteValues("notes", bar.Notes.Select(Text), json.WriteNumberValue);
            json.WriteBoolean("helps", bar.IsHelp);
            json.WriteNumber("member", bar.Member);
            json.WriteNumber("members", bar.Members);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>There is a row for each unit. Without a unit, all of the service's are meant.</summary>
    private IEnumerable<int> RowsOf(string service, int? unit) =>
        network.ServiceNumbers.TryGetValue(service, out var number)
            ? Enumerable
                .Range(network.LaneOf(number).FirstUnit, network.Services[number].Capacity)
                .Where((_, index) => (unit ?? index + 1) == index + 1)
            : [];

    private void WriteBars<T>(string key, IEnumerable<T> items, Func<T, IEnumerable<int>> rowsOf, Func<T, double[]> values) =>
        json.WriteValues(key, items.SelectMany(rowsOf, (item, row) => (item, row)), bar =>
            json.WriteNumbers([bar.row, .. values(bar.item).Select(value => Math.Round(value, Decimals))])
        );

    private int Text(string text) => texts.TryAdd(text, texts.Count) ? texts.Count - 1 : texts[text];
}
