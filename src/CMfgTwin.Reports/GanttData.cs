using System.Text.Json;

namespace CMfgTwin.Reports;

/// <summary>What the Gantt charts show: a plan, and the futures that were simulated from it.</summary>
internal static class GanttData
{
    /// <summary>More closed stretches than this would only be a grey haze.</summary>
    private const int MostClosures = 5000;

    public static void Write(Utf8JsonWriter json, Plan plan, IReadOnlyList<Example> examples)
    {
        var (scenario, network) = (plan.Problem.Scenario, plan.Problem.Model.Network);
        var (bars, operations) = (new GanttBars(json, network), new OperationBars(scenario));
        var end = examples
            .Select(example => GanttExample.EndOf(example.Replication.Trace))
            .Append(plan.Nominal.ValueOf(Objective.Makespan))
            .Max();
        Operation[] underWay = [.. UnderWay(plan.Problem.State)];
        Operation[] planned = [.. underWay, .. plan.Operations];
        var now = examples.Count > 0 ? scenario.State.Now : Ticks.ToUnits(plan.Problem.Now);

        json.WriteString("unit", scenario.Units.Time);
        json.WriteNumber("from", underWay.Select(operation => operation.Start).Append(now).Min());
        json.WriteValues("services", scenario.Services.SelectMany(RowNamesOf), json.WriteStringValue);
        WriteOrders(json, scenario.Orders);
        bars.Write("planned", operations.OfWork(planned));
        bars.Write("setups", operations.OfSetups(plan.Setups));
        bars.Write("waits", operations.OfWaits(planned));
        WriteClosures(json, bars, network, Ticks.From(1.02 * end));
        json.WriteObjects("examples", examples, new GanttExample(json, bars, operations).Write);
        if (Dates.Of(scenario) is { } dates)
            json.WriteObject("dates", () => WriteDates(json, scenario, dates, end));
    }

    private static IEnumerable<string> RowNamesOf(Service service) =>
        Enumerable.Range(1, service.Capacity).Select(unit => Readout.UnitName(service.Id, service.Capacity > 1 ? unit : null));

    /// <summary>The orders that are made for a customer's order stand just before it, and get its colour.</summary>
    private static void WriteOrders(Utf8JsonWriter json, IEnumerable<Order> orders)
    {
        var customers = 0;
        json.WriteObjects("orders", orders, order =>
        {
            json.WriteString("id", order.Id);
            json.WriteNumber("colour", order.MadeFor is null ? customers++ : customers);
        });
    }

    private static void WriteDates(Utf8JsonWriter json, Scenario scenario, Dates dates, double end)
    {
        var fixedZone = scenario.Start?.Offset == TimeSpan.Zero ? null : $"UTC{dates.Iso(0)?[^6..]}";
        json.WriteNumber("start", scenario.Start?.ToUnixTimeSeconds() ?? 0);
        json.WriteNumber("seconds", scenario.Units.Seconds);
        json.WriteString("zone", scenario.TimeZone ?? fixedZone);
        json.WriteObjects("offsets", dates.Offsets(end), offset =>
        {
            json.WriteNumber("from", offset.From);
            json.WriteNumber("seconds", offset.Seconds);
        });
    }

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

    private static void WriteClosures(Utf8JsonWriter json, GanttBars bars, Network network, double until)
    {
        var closures = new List<(Lane Lane, double From, double To)>();
        foreach (var lane in network.Lanes)
        {
            for (
                var time = 0.0;
                lane.Hours is { } hours && time < until && closures.Count <= MostClosures;
                time = hours.NextChange(time)
            )
            {
                if (hours.NextOpen(time) > time)
                    closures.Add((lane, time, hours.NextOpen(time)));
            }

            if (lane.OutlastedAt < until)
                closures.Add((lane, lane.OutlastedAt, until));
        }

        bars.Write(
            "closed",
            closures.Count > MostClosures ? [] : closures,
            closure => Enumerable.Range(closure.Lane.FirstUnit, closure.Lane.UnitCount),
            closure => bars.WriteSpan(Ticks.ToUnits(closure.From), Ticks.ToUnits(closure.To))
        );
    }
}
