using System.Text.Json;
using Json.Schema;

namespace CMfgTwin.Tests;

public class SchemaTests
{
    private static readonly string Published = File.ReadAllText(Repository.PathOf("docs/scenario.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Published);

    [Fact]
    public async Task The_published_schema_is_the_one_that_the_program_prints()
    {
        using var workspace = new Workspace();
        Assert.Equal(Published, (await workspace.Run("schema")).Output);
    }

    [Fact]
    public void It_takes_valid_scenarios_and_no_unknown_key()
    {
        Assert.All(
            Enumerable
                .Range(0, 50)
                .Select(seed => new RandomScenario(seed).Create())
                .Append(Shop.Shipped("machine-shop").Scenario)
                .Append(Shop.Shipped("open-shop").Scenario),
            scenario => Assert.True(Takes(ScenarioFile.ToJson(scenario)))
        );
        Assert.False(Takes("""{ "orders": [{ "id": "o", "colour": 1 }] }"""));
    }

    [Fact]
    public void The_reader_knows_each_of_its_keys()
    {
        var (seen, maps) = (new HashSet<Shape>(), 0);
        void Visit(Shape shape, Func<string, string> wrap)
        {
            if (shape.Item is { } item)
                Visit(item, inner => wrap(shape.Kind == ValueKind.List ? $"[{inner}]" : $"{{ x: {inner} }}"));
            if (shape.Kind != ValueKind.Map || !seen.Add(shape))
                return;

            var keys = string.Join(", ", shape.Keys.Select(key => $"{key.Name}: null"));
            Assert.Contains(
                "\"stray\"",
                Assert.Single(Shop.Errors(wrap($"{{ {keys}, stray: 1 }}")).Split('\n'), error => error.Contains("unknown key"))
            );
            maps++;
            foreach (var key in shape.Keys)
                Visit(key.Shape, inner => wrap($"{{ {key.Name}: {inner} }}"));
        }

        Visit(ScenarioShapes.Scenario, inner => inner);
        Assert.True(maps > 25);
    }

    private static bool Takes(string json) => Schema.Evaluate(JsonDocument.Parse(json).RootElement).IsValid;
}
