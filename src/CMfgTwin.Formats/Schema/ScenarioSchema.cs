using System.Text.Json.Nodes;

namespace CMfgTwin.Formats;

/// <summary>The JSON Schema of a scenario, for editors. It knows keys and kinds of value; the check command knows the rest.</summary>
internal sealed class ScenarioSchema
{
    private readonly JsonObject definitions = [];

    public static void Write(Stream stream)
    {
        var schema = new ScenarioSchema();
        var root = schema.MapOf(ScenarioShapes.Scenario.Keys);
        root.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        root.Insert(1, "title", "CMfgTwin scenario");
        root["definitions"] = schema.definitions;
        Json.Write(stream, json =>
        {
            foreach (var (key, value) in root)
            {
                json.WritePropertyName(key);
                value?.WriteTo(json);
            }
        });
    }

    private static JsonObject Type(params string[] types) =>
        new() { ["type"] = types is [var only] ? only : new JsonArray([.. types.Select(type => (JsonNode)type)]) };

    private static JsonObject AnyOf(params JsonNode[] forms) => new() { ["anyOf"] = new JsonArray(forms) };

    private static JsonObject Container(string type, string key, JsonNode content) => new() { ["type"] = type, [key] = content };

    /// <summary>A low and a high end, and perhaps the likeliest value between them.</summary>
    private static JsonObject Range(JsonNode end) =>
        new()
        {
            ["type"] = "array",
            ["items"] = end,
            ["minItems"] = 2,
            ["maxItems"] = 3,
        };

    private JsonObject Of(Shape shape) =>
        shape switch
        {
            { Words.Count: > 0 } => new() { ["enum"] = new JsonArray([.. shape.Words.Select(word => (JsonNode)word)]) },
            { Kind: ValueKind.Map } when shape == ServiceShapes.Service => AnyOf(
                Defined(shape.Name, () => MapOf(shape.Keys)),
                Of(Shapes.Text)
            ),
            { Kind: ValueKind.Map } when shape == EventShapes.Disruptions => AnyOf(
                Defined(shape.Name, () => MapOf(shape.Keys)),
                Table()
            ),
            { Kind: ValueKind.Map } => Defined(shape.Name, () => MapOf(shape.Keys)),
            { Kind: ValueKind.List, Item: { } item } => AnyOf(
                Container("array", "items", Of(item)),
                shape.IsTable ? Table() : Of(item)
            ),
            { Kind: ValueKind.Text, Item: { } item } => Of(item.List()),
            { Kind: ValueKind.Lookup, Item: { } item } => Container("object", "additionalProperties", Of(item)),
            { IsUncertain: true, Kind: ValueKind.Instant } => AnyOf(
                Defined("estimate", Estimate),
                Type("string"),
                Range(Type("string", "number"))
            ),
            { IsEstimate: true } => Defined("estimate", Estimate),
            { Kind: ValueKind.Rating } => AnyOf(Type("number"), Of(Shapes.Number.Lookup())),
            { Kind: ValueKind.Date, Keys.Count: > 0 } => AnyOf(Type("string"), MapOf(shape.Keys)),
            { Kind: ValueKind.Text, Keys.Count: > 0 } => AnyOf(Of(Shapes.Text), Defined(shape.Name, () => MapOf(shape.Keys))),
            { Kind: ValueKind.Number or ValueKind.Duration } => Type("number"),
            { Kind: ValueKind.Whole } => Type("integer"),
            { Kind: ValueKind.Flag } => Type("boolean"),
            { Kind: ValueKind.Text } => Type("string", "number", "boolean"),
            _ => Type("string", "number"),
        };

    private JsonObject Table() => Defined("table", () => new()
    {
        ["type"] = "string",
        ["pattern"] = @"\.(csv|tsv|xlsx)(#.+)?$",
        ["description"] = "A CSV file, or a workbook with #sheet.",
    });

    private JsonObject Estimate() =>
        AnyOf(
            Type("number"),
            Range(Type("number")),
            MapOf(
                EstimateForm.Named.Select(form => new Key(
                    form.Name,
                    form.ParameterNames.Length == 0
                        ? Shapes.Number.List()
                        : new Shape(ValueKind.Map, form.Name).With(
                            form.ParameterNames.Select(name => new Key(name, Shapes.Number, $"Its {name}."))
                        ),
                    "A distribution."
                ))
            )
        );

    private JsonObject MapOf(IEnumerable<Key> keys) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(
                keys.Select(key =>
                {
                    var value = Of(key.Shape);
                    value["description"] = key.Meaning;
                    return KeyValuePair.Create(key.Name, (JsonNode?)value);
                })
            ),
            ["additionalProperties"] = false,
        };

    private JsonObject Defined(string name, Func<JsonObject> define)
    {
        // The name is taken first, since a step holds steps.
        if (definitions.TryAdd(name, null))
            definitions[name] = define();
        return new() { ["$ref"] = "#/definitions/" + name };
    }
}
