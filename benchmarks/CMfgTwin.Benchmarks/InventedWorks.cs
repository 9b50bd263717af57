using System.Text.Json.Nodes;

namespace CMfgTwin.Benchmarks;

/// <summary>
/// Seeded, invented shops with batches, materials, overlap or all three, as scenarios in JSON. All times are whole.
/// </summary>
/// <param name="kind">One of <see cref="Kinds"/>.</param>
/// <param name="seed">Of its random numbers.</param>
internal sealed class InventedWorks(string kind, int seed)
{
    public static readonly string[] Kinds = ["batches", "materials", "overlap", "mixed"];

    /// <summary>Each is two machines, which can do the same steps in different times.</summary>
    private const int Groups = 4;
    private const int Parts = 4;

    private readonly RandomStream random = new(Hashing.Combine(Hashing.Of(kind), (ulong)seed));

    private bool HasBatches => kind is "batches" or "mixed";

    private bool HasMaterials => kind is "materials" or "mixed";

    private bool HasOverlap => kind is "overlap" or "mixed";

    /// <summary>Where orders use parts, those are made too, so that there are about three times as many orders.</summary>
    public string Create(int orderCount, string objective)
    {
        JsonArray services = [.. Enumerable.Range(0, 2 * Groups).Select(machine => (JsonNode)$"M{machine + 1}")];
        if (HasBatches)
        {
            services.Add(new JsonObject { ["id"] = "oven-1", ["batch"] = 10 });
            services.Add(new JsonObject { ["id"] = "oven-2", ["batch"] = 14 });
        }

        var scenario = new JsonObject { ["version"] = 1, ["objectives"] = new JsonArray(objective), ["services"] = services };
        var horizon = orderCount * (HasMaterials ? 9 : 6);
        if (HasMaterials)
        {
            scenario["materials"] = new JsonArray(Material("bar", orderCount, horizon), Material("plate", orderCount, horizon));
            scenario["products"] = new JsonArray([.. Enumerable.Range(1, Parts).Select(Part)]);
        }

        scenario["orders"] = new JsonArray([.. Enumerable.Range(1, orderCount).Select(order => Order(order, horizon))]);
        return scenario.ToJsonString();
    }

    private int Between(int least, int most) => least + random.Below(most - least + 1);

    /// <summary>A third is in stock, and the rest comes in two receipts or is bought.</summary>
    private JsonObject Material(string id, int orderCount, int horizon)
    {
        JsonObject Receipt(int at) => new() { ["at"] = at, ["quantity"] = orderCount / 4 };
        return new JsonObject
        {
            ["id"] = id,
            ["stock"] = orderCount / 3,
            ["receipts"] = new JsonArray(Receipt(Between(horizon / 10, horizon / 5)), Receipt(Between(horizon / 5, horizon / 3))),
            ["lead_time"] = horizon / 2,
        };
    }

    private JsonObject Part(int number)
    {
        var steps = Route(machining: 2);
        steps[0]["uses"] = new JsonObject { [number % 2 == 0 ? "bar" : "plate"] = 1 };
        return new JsonObject { ["id"] = $"part-{number}", ["steps"] = new JsonArray(steps) };
    }

    private JsonObject Order(int number, int horizon)
    {
        var steps = Route(machining: HasMaterials ? 3 : Between(4, 6));
        if (HasMaterials)
        {
            var first = Between(1, Parts);
            var second = (first + Between(0, Parts - 2)) % Parts + 1;
            steps[1]["uses"] = new JsonObject { [$"part-{first}"] = 1, [$"part-{second}"] = 1 };
        }

        var due = 40 + Between(0, horizon * 3 / 4);
        return new JsonObject { ["id"] = $"W{number}", ["due"] = due, ["steps"] = new JsonArray(steps) };
    }

    private JsonObject[] Route(int machining)
    {
        var steps = Enumerable.Range(0, machining).Select(_ => Machining()).ToList();
        if (HasBatches && (!HasMaterials || random.Chance(0.5)))
            steps.Insert(Between(1, machining - 1), Heating());
        foreach (var (index, step) in steps.Index())
        {
            step["id"] = $"{10 * (index + 1)}";
            if (HasOverlap && index < steps.Count - 1 && !step.ContainsKey("family") && random.Chance(0.7))
                step["overlap"] = random.Chance(0.5) ? 0.25 : 0.5;
        }

        return [.. steps];
    }

    /// <summary>With overlap its times are multiples of 4, so that the first pieces are made at a whole time too.</summary>
    private JsonObject Machining()
    {
        var (group, grain) = (random.Below(Groups), HasOverlap ? 4 : 1);
        var time = Between(HasOverlap ? 1 : 3, 16 / grain);
        JsonObject Option(int machine) =>
            new() { ["service"] = $"M{2 * group + machine}", ["time"] = grain * (time + Between(0, 4 / grain)) };
        JsonArray options = random.Chance(0.7) ? [Option(1), Option(2)] : [Option(Between(1, 2))];
        return new JsonObject { ["options"] = options };
    }

    private JsonObject Heating()
    {
        var family = Between(1, 3);
        var time = 16 + 6 * family + Between(0, 6);
        JsonObject Option(int oven) => new() { ["service"] = $"oven-{oven}", ["time"] = time + 4 * (oven - 1) };
        JsonArray options = [Option(1), Option(2)];
        return new JsonObject { ["family"] = $"F{family}", ["size"] = Between(2, 6), ["options"] = options };
    }
}
