using System.Text.Json;

namespace CMfgTwin.Live;

/// <summary>What the service answers in JSON.</summary>
internal sealed class LiveJson(Scenario scenario, LiveSettings settings)
{
    /// <summary>An order suffers from a what-if when its chance of being on time falls by this much.</summary>
    private const double Noticeable = 0.05;

    private readonly Dates? dates = Dates.Of(scenario);

    public void WriteState(Utf8JsonWriter json, LiveSnapshot snapshot)
    {
        var state = snapshot.State;
        var glance = new ShopSnapshot(snapshot.State);
        json.WriteHead(scenario);
        json.WriteInstant("now", Ticks.ToUnits(state.Now), dates);
        json.WriteNumber("events", snapshot.Events);
        json.WriteNumber("reschedules", state.Plan.Reschedules);
        json.WriteNumber("cost", Rounding.Tidy(glance.Cost));
        json.WriteObjects("services", scenario.Services.Index(), service =>
        {
            json.WriteString("id", service.Item.Id);
            json.WriteString("state", glance.StateOf(service.Index));
            json.WriteNumber("queue", glance.Queues[service.Index]);
            json.WriteAny("helps", [.. HelpedBy(service.Index, state).Select(step => step.Name()).Distinct()]);
            json.WriteObjects("outages", state.Outages.Where(outage => outage.Service == service.Index), outage =>
            {
                json.WriteInstant("since", Ticks.ToUnits(outage.Since), dates);
                json.WriteInstant(
                    "expected_end",
                    outage.Duration is null ? null : Ticks.ToUnits(outage.ExpectedEnd(state.Now)),
                    dates
                );
                json.WriteNumber("units", outage.Units.Length);
            });
        });
        json.WriteObjects("orders", state.Orders, order => WriteOrder(json, order, state.Model.Network));
        json.WriteAny("deliveries", state.Stockroom.Deliveries, delivery => WriteDelivery(json, delivery, state));
    }

    public void WritePlan(Utf8JsonWriter json, LiveView view)
    {
        json.WritePlanning(Planning.Of([view.Outlook.Plan]));
        json.WriteInstant("now", Ticks.ToUnits(view.Outlook.State.Now), dates);
        json.WriteNumber("reschedules", view.Outlook.State.Plan.Reschedules);
        json.WriteBoolean("replanning", view.IsReplanning);
    }

    public void WriteForecast(Utf8JsonWriter json, Outlook outlook, List<OrderResult> orders)
    {
        json.WriteHead(scenario);
        json.WriteInstant("now", Ticks.ToUnits(outlook.State.Now), dates);
        json.WriteString("policy", settings.Policy.Name);
        json.WriteNumber("replications", settings.Replications);
        json.WriteObjects("orders", orders, order => StudyFormat.WriteOrder(json, order, dates));
    }

    public void WriteWhatIf(Utf8JsonWriter json, Outlook outlook, List<OrderResult> after, List<OrderResult> before)
    {
        var earlier = before.ToDictionary(order => order.Id);
        WriteForecast(json, outlook, after);
        json.WriteObjects("before", before, order => StudyFormat.WriteOrder(json, order, dates));
        json.WriteValues(
            "endangered",
            after
                .Where(order =>
                    earlier.TryGetValue(order.Id, out var was)
                    && (was.OnTime?.Mean - order.OnTime?.Mean >= Noticeable || (was.Completion.N > 0 && order.Completion.N == 0))
                )
                .Select(order => order.Id),
            json.WriteStringValue
        );
        json.WriteOperations("operations", outlook.Plan.Operations, dates);
    }

    private static IEnumerable<StepState> HelpedBy(int service, ShopState state) =>
        state.UnitsOf(service).ToArray().Select(unit => unit.Helped).OfType<StepState>();

    /// <summary>For a step under way: the units that it holds beside its own, and the other members of its batch.</summary>
    private static void WriteCompany(Utf8JsonWriter json, StepState step, UnitState unit, Network network)
    {
        json.WriteAny("with", Array.FindAll(unit.Helpers, helper => helper.Helped == step), helper =>
        {
            var held = HeldUnit.Of(network, helper.Lane.Service, helper.Number);
            json.WriteString("service", held.Service);
            json.WriteIfGiven("unit", held.Unit);
        });
        json.WriteAny("in_batch_with", [.. unit.Steps.ToArray().Where(other => other != step).Select(other => other.Name())]);
    }

    private void WriteDelivery(Utf8JsonWriter json, Delivery delivery, ShopState state)
    {
        var arrival = state.Stockroom.ArrivalOf(delivery);
        json.WriteString("material", delivery.Material);
        json.WriteIfGiven("receipt", delivery.Receipt);
        json.WriteIfGiven("order", delivery.Buyer);
        json.WriteString("status", arrival is null ? "expected" : "there");
        json.WriteInstant("at", Ticks.ToUnits(arrival ?? delivery.ExpectedAt(state, Level.Nominal)), dates);
    }

    private void WriteOrder(Utf8JsonWriter json, OrderState order, Network network)
    {
        json.WriteString("id", order.Order.Id);
        json.WriteString(
            "status",
            order.IsCancelled ? "cancelled"
                : order.IsDeclined ? "declined"
                : order.IsComplete ? "complete"
                : order.IsReleased ? "open"
                : "waiting"
        );
        json.WriteInstant("due", order.Order.DueInUnits, dates);
        json.WriteInstant("completion", order.IsComplete ? Ticks.ToUnits(order.LastDelivery) : null, dates);
        json.WriteObjects("steps", order.Steps.Where(step => step.Status != StepStatus.Dormant), step =>
        {
            json.WriteString("id", step.Step.Id);
            json.WriteIfGiven("pass", step.Step.Pass);
            json.WriteString("status", step.Status.Name());
            if (!step.IsUnderWay && step.Status != StepStatus.Done)
                return;
            json.WriteString("service", scenario.Services[step.Planned.Service].Id);
            json.WriteInstant("start", Ticks.ToUnits(step.Start.At), dates);
            json.WriteInstant("end", step.IsUnderWay ? null : Ticks.ToUnits(step.End), dates);
            if (step is { IsUnderWay: true, Start.Unit: { } unit })
                WriteCompany(json, step, unit, network);
        });
    }
}
