using System.Text.Json;

namespace CMfgTwin.Live;

/// <summary>Reads events from JSON. It checks their form, and knows nothing of what has happened.</summary>
internal sealed class EventReader(ShopModel model)
{
    public const int MostInBatch = 10_000;

    private const int LongestId = 200;

    private readonly Scenario scenario = model.Scenario;

    /// <summary>One event, a list of them, or an object with a list under "events".</summary>
    /// <param name="body">The request's.</param>
    /// <param name="now">For an event without a time.</param>
    /// <param name="needsIds">Without, an event may lack its id.</param>
    public List<LiveEvent> Read(ReadOnlyMemory<byte> body, double now, bool needsIds)
    {
        try
        {
            using var document = JsonDocument.Parse(body.Span.StartsWith("\ufeff"u8) ? body[3..] : body);
            var root =
                document.RootElement is { ValueKind: JsonValueKind.Object } whole && whole.TryGetProperty("events", out var inner)
                    ? inner
                    : document.RootElement;
            if (root.ValueKind != JsonValueKind.Array)
                return [ReadOne(root.GetRawText(), now, needsIds ? null : "what-if", isTrusted: false, "the event")];
            if (root.GetArrayLength() > MostInBatch)
                throw new RefusalException(413, $"a batch has at most {MostInBatch} events. Send several.");
            return
            [
                .. root.EnumerateArray()
                    .Select(
                        (item, index) =>
                            ReadOne(
                                item.GetRawText(),
                                now,
                                needsIds ? null : $"what-if {index + 1}",
                                isTrusted: false,
                                $"event {index + 1} of the batch"
                            )
                    ),
            ];
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw new RefusalException(400, $"the body is not JSON in UTF-8. {exception.Message}");
        }
    }

    /// <summary>One that was accepted before.</summary>
    public LiveEvent ReadStored(string json, double at) => ReadOne(json, at, null, isTrusted: true, "a stored event");

    private LiveEvent ReadOne(string json, double now, string? defaultId, bool isTrusted, string place)
    {
        try
        {
            var errors = new ErrorList(JsonTree.Parse(json, ""));
            var (read, order) = errors.Root.Map(keys => ReadKeys(keys, errors.Root, json, now, defaultId));
            errors.ThrowIfAny();
            if (order is null)
                return read;

            // Only the shop can tell whether it knows the orders that this one comes after.
            var faults = isTrusted
                ? []
                : ScenarioValidator.FindFaults(
                    scenario with
                    {
                        Orders = [order.Terms with { After = [] }],
                        State = new(),
                        Pins = [],
                        Disruptions = new(),
                    }
                );
            if (faults.Count > 0)
                throw new InputException(faults.Select(fault => new InputError(fault.Path.ToString(), fault.Message)));
            return read with { Arriving = Compile(order, read.At) };
        }
        catch (InputException exception)
        {
            throw new RefusalException(
                400,
                $"{place}: {string.Join(' ', exception.Errors.Take(5).Select(error => $"{error.Key}: {error.Message}".TrimStart(':', ' ')))}"
            );
        }
    }

    /// <summary>An order that is named as one of a stream comes as it would in the twin.</summary>
    private ShopOrder Compile(Arrival order, double at)
    {
        var compiled = model.Compile(order.Terms);
        if (order.IsUrgent)
            return compiled.ArrivingUrgently(compiled.Id, at, 0).DueAt(compiled.Due);
        return IsOfStream(compiled.Id) ? compiled.Arriving(compiled.Id, compiled.Release, compiled.Due) : compiled;
    }

    private bool IsOfStream(string order) => scenario.Disruptions.StreamOf(order) is not null;

    private (LiveEvent, Arrival?) ReadKeys(Fields keys, Field root, string json, double now, string? defaultId)
    {
        var times = new TimeReader(scenario);
        static double? Instant(Field field, Func<Field, double?> read, double earliest = 0)
        {
            if (read(field) is not { } time)
                return null;
            if (time >= earliest && time <= Faults.LongestTime)
                return Ticks.From(time);
            field.Reject("this lies outside the scenario's time, which runs from 0 to 10⁹.");
            return null;
        }

        string? Needed(string key, string example) => keys[key].Required(example).Text();

        var id = defaultId is null ? Needed("id", "e1") : keys["id"].Text() ?? defaultId;
        var type = keys["type"].Required("step_started").Word<LiveEventType>("type");
        if (id is { Length: 0 or > LongestId })
            keys["id"].Reject($"an id has from 1 to {LongestId} characters.");
        if (type == LiveEventType.StepEnded && keys["cost"].Number() is < 0 or > Estimate.Largest)
            keys["cost"].Reject("a cost lies between 0 and 10¹².");
        var read = new LiveEvent(id ?? "", type ?? LiveEventType.Tick, Instant(keys["at"], times.Instant) ?? now, json);
        if (type is null)
            keys.All();
        if (type == LiveEventType.OrderArrived)
            return ReadArrival(keys, root, read, times);
        if (type is LiveEventType.StepStarted or LiveEventType.StepEnded or LiveEventType.RouteTaken)
            read = read with { Order = Needed("order", "A1"), Step = Needed("step", "cut") };
        if (type is LiveEventType.StepStarted or LiveEventType.ServiceDown or LiveEventType.ServiceUp)
            read = read with { Service = Needed("service", "mill-1") };
        return (
            type switch
            {
                LiveEventType.StepStarted => read with
                {
                    Pass = keys["pass"].Count(),
                    Unit = keys["unit"].Count(),
                    With = keys["with"].IsGiven ? keys["with"].OneOrMore(OperationFormat.ReadHeldUnit) : null,
                },
                LiveEventType.StepEnded => read with
                {
                    Pass = keys["pass"].Count(),
                    Service = keys["service"].Text(),
                    Failed = keys["failed"].Flag() ?? false,
                    Cost = keys["cost"].Number(),
                },
                LiveEventType.RouteTaken => read with
                {
                    Pass = keys["pass"].Count(),
                    Route = keys["route"].Required("2").Count(),
                },
                LiveEventType.ServiceDown => read with
                {
                    Duration = ReadDuration(keys["duration"]),
                    Unit = keys["unit"].Count(),
                    Units = keys["units"].Count(),
                    Interrupted = keys["interrupted"].Word<Interruption>("rule") ?? Interruption.Resume,
                },
                LiveEventType.ServiceUp => read with { Outage = keys["outage"].Text() },
                LiveEventType.DeliveryCame => read with
                {
                    Material = Needed("material", "steel"),
                    Receipt = keys["receipt"].Count(),
                    Order = keys["order"].Text(),
                },
                LiveEventType.OrderCancelled => read with { Order = Needed("order", "A1") },
                LiveEventType.DueChanged => read with
                {
                    Order = Needed("order", "A1"),
                    Due = Instant(keys["due"].Required("90"), times.NewDue, earliest: -Faults.LongestTime),
                },
                _ => read,
            },
            null
        );
    }

    private static Estimate? ReadDuration(Field field)
    {
        var duration = EstimateFormat.Read(field);
        if (duration?.High > Faults.LongestTime)
            field.Reject("this is longer than the scenario's time, which runs to 10⁹.");
        return duration;
    }

    /// <summary>The order's keys stand in an object under "order", or beside its id. An id alone is one of the scenario's orders, or of its urgent ones.</summary>
    private (LiveEvent, Arrival?) ReadArrival(Fields keys, Field root, LiveEvent read, TimeReader times)
    {
        var order = keys["order"].Required("{ \"id\": \"R1\", \"product\": \"gear\" }");
        var now = Ticks.ToUnits(read.At);
        var beside = ((MapNode?)root.Node)?.With("type", null).With("at", null).With("order", null).With("id", order.Node);
        if (order.Node is not MapNode)
            keys.All();
        if (order.Node is ScalarNode && beside is { Entries.Count: 1 } && order.Text() is { } id)
        {
            var pattern = scenario.Disruptions.SourceOf(id);
            if (IsOfStream(id) && scenario.Orders.All(listed => listed.Id != id))
                order.Reject("the orders of a stream differ from each other. Give this one's product and quantity too.");
            return (
                read with
                {
                    Order = id,
                    Arriving = pattern is null ? null : model.Compile(pattern.Order).ArrivingUrgently(id, read.At, pattern.DueIn),
                },
                null
            );
        }

        var arrival = (order.Node is MapNode ? order : root with { Node = beside }).Map(terms =>
        {
            var orders = new OrderReader(new OfferReader(root with { Node = null }), times);
            var stated = NominalValues.SetIn(orders.ReadOrder(terms), scenario.PlanOn);
            if (stated.DeclineCost is not null)
                terms["optional"].Reject("an order that has arrived cannot be declined. Ask /what-if first.");
            return new Arrival(
                stated with
                {
                    Release = Math.Max(stated.Release, now),
                    Due = now + terms["due_in"].Number() ?? stated.Due,
                },
                (terms["urgent"].Flag() ?? !IsOfStream(stated.Id)) && stated.Release <= now
            );
        });
        return (read with { Order = arrival.Terms.Id }, arrival);
    }

    private sealed record Arrival(Order Terms, bool IsUrgent);
}
