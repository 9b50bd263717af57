using System.Text.Json.Nodes;

namespace CMfgTwin.Benchmarks;

/// <summary>
/// The machining plant with invented additions: setters, operators, an oven, overlap, longest waits and linked orders.
/// </summary>
internal static class EquippedPlant
{
    /// <param name="file">The plant as it is.</param>
    /// <param name="isScarce">Otherwise there is so much of everything that the additions hold no step up.</param>
    public static string From(string file, bool isScarce)
    {
        var plant = JsonNode.Parse(File.ReadAllText(file))?.AsObject() ?? throw new InvalidDataException(file);
        var services = plant["services"]?.AsArray() ?? [];
        int CountOf(params string[] groups) => Objects(services).Count(service => groups.Contains(GroupOf(service["id"])));

        // Scarce are two setters for nine machines, two grinders for three, and one oven for three of those.
        var (set, ground) = (CountOf("turn", "mill"), CountOf("grind"));
        var (setters, grinders, ovens) = isScarce ? (set * 2 / 9, ground * 2 / 3, ground / 3) : (set, ground, ground + 1);
        services.Add(new JsonObject { ["id"] = "setters", ["calendar"] = "two", ["capacity"] = setters });
        services.Add(new JsonObject { ["id"] = "grinders", ["calendar"] = "two", ["capacity"] = grinders });
        services.Add(new JsonObject { ["id"] = "oven", ["batch"] = 600, ["capacity"] = ovens });
        foreach (var (number, product) in Objects(plant["products"]).Index())
            Equip(product["steps"]?.AsArray() ?? [], number, isScarce);

        // Every tenth order that is due late follows one that is due early.
        var byDate = Objects(plant["orders"]).OrderBy(order => (double?)order["due"]).ToArray();
        for (var early = 0; early < byDate.Length / 3; early += 10)
            byDate[early + 2 * byDate.Length / 3]["after"] = new JsonArray((string?)byDate[early]["id"]);
        return plant.ToJsonString();
    }

    private static IEnumerable<JsonObject> Objects(JsonNode? list) => list?.AsArray().OfType<JsonObject>() ?? [];

    private static string? GroupOf(JsonNode? service) => ((string?)service)?.Split('-')[0];

    private static void Equip(JsonArray route, int number, bool isScarce)
    {
        var steps = Objects(route).ToArray();
        foreach (var option in steps.SelectMany(step => Objects(step["options"])))
        {
            var group = GroupOf(option["service"]);
            if (group is "turn" or "mill")
                option["with"] = new JsonArray(new JsonObject { ["service"] = "setters", ["during"] = "setup" });
            else if (group is "grind")
                option["with"] = new JsonArray("grinders");
        }

        if (number % 4 == 1)
            steps[0]["overlap"] = isScarce ? 0.25 : 0.95;
        if (number % 8 == 2)
            steps[^2]["max_wait"] = isScarce ? 72 : 2000;
        if (number % 4 == 3)
        {
            var option = new JsonObject { ["service"] = "oven", ["time"] = 0, ["fixed_time"] = isScarce ? 12 : 0.1 };
            route.Insert(2, new JsonObject { ["id"] = "harden", ["options"] = new JsonArray(option) });
        }
    }
}
