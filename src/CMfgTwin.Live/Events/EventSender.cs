using System.Text.Json.Nodes;

namespace CMfgTwin.Live;

/// <summary>Reports a simulated shop as a real one would: a batch of events for each instant.</summary>
/// <param name="prefix">Of the events' ids.</param>
/// <param name="send">Takes a batch as JSON.</param>
internal sealed class EventSender(string prefix, Action<string> send) : ITwinObserver
{
    private readonly JsonArray batch = [];
    private readonly Dictionary<Downtime, JsonObject> outages = [];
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
                Add(
                    LiveEventType.StepStarted,
                    [.. NamesOf(step), ("service", ServiceOf(service).Id), ("unit", UnitOf(service, unit.Number))]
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
                break;
            case (EventKind.WorkPaused or EventKind.WorkSpoilt, UnitState { Outages: [.., var down] })
                when outages.TryGetValue(down, out var report):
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
            case (EventKind.OrderArrived or EventKind.OrderCancelled, OrderState order):
                Add(
                    happened.Kind == EventKind.OrderArrived ? LiveEventType.OrderArrived : LiveEventType.OrderCancelled,
                    ("order", order.Order.Id)
                );
                break;
            case (EventKind.DueChanged, OrderState order):
                Add(LiveEventType.DueChanged, ("order", order.Order.Id), ("due", Ticks.ToUnits(happened.Amount)));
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
