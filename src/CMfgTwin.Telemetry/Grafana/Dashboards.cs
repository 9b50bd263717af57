using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CMfgTwin.Telemetry;

/// <summary>The shipped dashboards, for a Grafana of the user's own.</summary>
internal static class Dashboards
{
    public static readonly string[] Names = ["study", "shop", "solver"];

    private const string Input = "DS_CMFGTWIN";

    private static readonly JsonSerializerOptions Format = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Without the uid of a data source, Grafana's import asks for one.</summary>
    public static void Write(string name, string? dataSource, Stream stream)
    {
        using var shipped = typeof(Dashboards).Assembly.GetManifestResourceStream(name + ".json")
            ?? throw new ArgumentException("No such dashboard.", nameof(name));
        var dashboard = JsonNode.Parse(shipped)?.AsObject() ?? [];
        PointAt(dashboard, dataSource ?? $"${{{Input}}}");
        if (dataSource is null)
        {
            var input = new JsonObject
            {
                ["name"] = Input,
                ["label"] = "InfluxDB",
                ["type"] = "datasource",
                ["pluginId"] = "influxdb",
                ["pluginName"] = "InfluxDB",
            };
            dashboard.Insert(0, "__inputs", new JsonArray(input));
        }

        JsonSerializer.Serialize(stream, dashboard, Format);
    }

    private static void PointAt(JsonNode? node, string uid)
    {
        if (node is JsonObject map && map["datasource"] is JsonObject source)
            source["uid"] = uid;
        foreach (var child in (node as JsonObject)?.Select(entry => entry.Value) ?? node as JsonArray ?? [])
            PointAt(child, uid);
    }
}
