using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

/// <summary>The real influxd on loopback, with its data in a temporary folder.</summary>
internal sealed class InfluxServer : IDisposable
{
    private readonly LoopbackServer server = LoopbackServer.Influx(Repository.Program("influxd"));
    private readonly HttpClient http = new();

    public string Url => $"http://127.0.0.1:{server.Port}";

    public void Restart() => server.Restart();

    public void Kill() => server.Kill();

    /// <summary>The rows of all series, each with its columns and tags by name.</summary>
    public async Task<List<Dictionary<string, JsonNode>>> Query(string query, string database = "cmfgtwin")
    {
        using var response = await http.PostAsync(
            $"{Url}/query?epoch=ms&db={Uri.EscapeDataString(database)}",
            new FormUrlEncodedContent([new("q", query)])
        );
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{query}: {text}");
        var result = JsonNode.Parse(text)["results"][0];
        Assert.True(result["error"] is null || text.Contains("database not found"), $"{query}: {text}");
        return
        [
            .. (result["series"]?.AsArray() ?? []).SelectMany(series =>
                series["values"]
                    .AsArray()
                    .Select(row =>
                        series["columns"]
                            .AsArray()
                            .Zip(row.AsArray(), (column, value) => KeyValuePair.Create((string)column, value))
                            .Concat(series["tags"]?.AsObject() ?? [])
                            .ToDictionary()
                    )
            ),
        ];
    }

    public void Dispose()
    {
        server.Dispose();
        http.Dispose();
    }
}
