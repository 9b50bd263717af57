using System.Text.Json.Nodes;

namespace CMfgTwin.Live;

/// <summary>Reports a simulated shop as a real one would: a batch of events for each instant.</summary>
/// <param name="prefix">Of the events' ids.</param>
/// <param name="send">Takes a batch as JSON.</param>
internal sealed class EventSender(string prefix, Action<string> send) : ITwinObserver
{
    private readonly JsonArray batch = [];
    private readonly Dictionary<Downtime, JsonObject> outages = [];

    /// <summary>
    /// For each unit with work, the report of the last outage of this instant that hit it or one of its helpers.
    /// </summary>
    private readonly Dictionary<UnitState, JsonObject> hits = [];
    private long count;

    public void Hear(in ShopEvent happened, ShopState state)
    {
        var at = happened.At;
        JsonObject Add(LiveEventType type, params (string Key, JsonNode? Value)[] keys) => Report(type, at, keys);
        Service ServiceOf(int number) => state.Model.Network.Services[number];
        int? UnitOf(int service, int unit) =>
            ServiceOf(service).Capacity > 1 ? 1 + unit - state.Model.Network.LaneOf(service).FirstUnit : null;

        switch (happened.Kind, happened.Subject)
        {
            case (EventKind.StepStarted, StepState { Start.Unit: { Lane.Service: var service } unit } step):
                var with = HelpersOf(step, happened.Team, state.Model.Network);
                Add(
                    LiveEventType.StepStarted,
                    [.. NamesOf(step), ("service", ServiceOf(service).Id), ("unit", UnitOf(service, unit.Number)), ("with", with)]
                );
                break;
            case (EventKind.StepEnded or EventKind.StepFailed, StepState step):
                Add(
                    LiveEventType.StepEnded,
                    [.. NamesOf(step), ("cost", happened.Amount), ("failed", happened.Kind == EventKind.StepFailed ? true : null)]
                );
                break;
            case (EventKind.ServiceDown, Downtime down):
                outages[down] = Add(
                    LiveEventType.ServiceDown,
                    ("service", ServiceOf(down.Service).Id),
                    down.Units is [var only] ? ("unit", UnitOf(down.Service, only)) : ("units", down.Units.Length),
                    (
                        "duration",
                        JsonNode.Parse(Json.ToBytes(json => json.WriteEstimate("value", down.Duration)))?["value"]?.DeepClone()
                    ),
                    ("interrupted", Interruption.Finish.Name())
                );
                foreach (var number in down.Units)
                    hits[state.Units[number].Main] = outages[down];
                break;
            case (EventKind.WorkPaused or EventKind.WorkSpoilt, UnitState unit) when hits.TryGetValue(unit, out var report):
                report["interrupted"] = (
                    happened.Kind == EventKind.WorkPaused ? Interruption.Resume : Interruption.Restart
                ).Name();
                break;
            case (EventKind.ServiceUp, Downtime down):
                Add(
                    LiveEventType.ServiceUp,
                    ("service", ServiceOf(down.Service).Id),
                    ("outage", outages.Remove(down, out var begun) ? begun["id"]?.DeepClone() : "")
                );
                break;
            case (EventKind.OrderArrived, OrderState { Order.IsMade: false } order):
                Add(LiveEventType.OrderArrived, ("order", ArrivalOf(order.Order)));
                break;
            case (EventKind.OrderCancelled, OrderState { Order.IsMade: false } order):
                Add(LiveEventType.OrderCancelled, ("order", order.Order.Id));
                break;
            case (EventKind.DueChanged, OrderState { Order.IsMade: false } order):
                Add(LiveEventType.DueChanged, ("order", order.Order.Id), ("due", Ticks.ToUnits(happened.Amount)));
                break;
            case (EventKind.DeliveryCame, Delivery delivery):
                var buyer = delivery.Receipt is null ? BuyerOf(delivery, state) : null;
                Add(LiveEventType.DeliveryCame, ("material", delivery.Material), ("receipt", delivery.Receipt), ("order", buyer));
                break;
            case (EventKind.RouteTaken, OrderState order) when happened.Detail is Branch route:
                var forks = order.Order.Recipe.Forks;
                Add(
                    LiveEventType.RouteTaken,
                    ("order", order.Order.Id),
                    ("step", forks[route.Choice].Id),
                    ("pass", forks.Take(route.Choice + 1).Count(fork => fork.Id == forks[route.Choice].Id)),
                    ("route", route.Number + 1)
                );
                break;
        }
    }

    public void Settle(ShopState state, double? next)
    {
        if (next is null)
            Report(LiveEventType.Tick, state.Now, []);
        foreach (var part in batch.Chunk(EventReader.MostInBatch))
            send($"[{string.Join(',', part.Select(item => item?.ToJsonString()))}]");
        batch.Clear();
        hits.Clear();
    }

    /// <summary>The id is enough for an order that the scenario describes. An ordinary arrival has drawn terms.</summary>
    private static JsonNode ArrivalOf(ShopOrder order)
    {
        if (order.IsUrgent || !order.IsUnannounced)
            return JsonValue.Create(order.Id);
        var terms = new JsonObject
        {
            ["id"] = order.Id,
            ["product"] = order.Terms.Product,
            ["quantity"] = order.Terms.Quantity,
            ["urgent"] = false,
        };
        if (order.DueInUnits is { } due)
            terms["due"] = due;
        return terms;
    }

    private static string? BuyerOf(Delivery purchase, ShopState state) =>
        state.Orders.FirstOrDefault(order => order.Order.Shares.Any(share => share.Delivery == purchase))?.Order.Id;

    /// <summary>Null for a step that has helpers under none of its options.</summary>
    private static JsonArray? HelpersOf(StepState step, Team? team, Network network)
    {
        if (!Array.Exists(step.Step.Options, option => option.Helpers.Length > 0))
            return null;
        var held = team?.Helpers.Select(helper => HeldUnit.Of(network, helper.Lane.Service, helper.Number)) ?? [];
        return [.. held.Select(unit => new JsonObject { ["service"] = unit.Service, ["unit"] = unit.Unit })];
    }

    private static (string, JsonNode?)[] NamesOf(StepState step) =>
        [("order", step.Order.Order.Id), ("step", step.Step.Id), ("pass", step.Step.Pass)];

    private JsonObject Report(LiveEventType type, double at, (string Key, JsonNode? Value)[] keys)
    {
        var report = new JsonObject
        {
            ["id"] = FormattableString.Invariant($"{prefix}{++count}"),
            ["at"] = Ticks.ToUnits(at),
            ["type"] = type.Name(),
        };
        foreach (var (key, value) in keys.Where(entry => entry.Value is not null))
            report[key] = value;
        batch.Add(report);
        return report;
    }
}
