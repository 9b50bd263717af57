using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

/// <summary>The real influxd on loopback, with its data in a temporary folder.</summary>
internal sealed class InfluxServer : IDisposable
{
    private readonly string program = Repository.Program("influxd");
    private readonly Workspace workspace = new();
    private readonly HttpClient http = new();
    private Process process;

    private InfluxServer() => workspace.Write("influxdb.conf", $"""
        reporting-enabled = false
        bind-address = "127.0.0.1:{FreePort()}"
        [meta]
        dir = "{workspace.PathOf("meta")}"
        [data]
        dir = "{workspace.PathOf("data")}"
        wal-dir = "{workspace.PathOf("wal")}"
        [monitor]
        store-enabled = false
        [http]
        bind-address = "{new Uri(Url).Authority}"
        log-enabled = false
        """);

    public string Url { get; } = $"http://127.0.0.1:{FreePort()}";

    public static async Task<InfluxServer> Start()
    {
        var server = new InfluxServer();
        await server.Restart();
        return server;
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public async Task Restart()
    {
        process = Process.Start(new ProcessStartInfo(program, ["-config", workspace.PathOf("influxdb.conf")]) { RedirectStandardOutput = true, RedirectStandardError = true });
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        await Workspace.WaitUntil(async () => await Record.ExceptionAsync(() => http.GetAsync(Url + "/ping")) is null);
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    /// <summary>The rows of all series, each with its columns and tags by name.</summary>
    public async Task<List<Dictionary<string, JsonNode>>> Query(string query, string database = "cmfgtwin")
    {
        using var response = await http.PostAsync($"{Url}/query?epoch=ms&db={Uri.EscapeDataString(database)}", new FormUrlEncodedContent([new("q", query)]));
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{query}: {text}");
        var result = JsonNode.Parse(text)["results"][0];
        Assert.True(result["error"] is null || text.Contains("database not found"), $"{query}: {text}");
        return
        [
            .. (result["series"]?.AsArray() ?? []).SelectMany(series => series["values"].AsArray().Select(row =>
                series["columns"].AsArray().Zip(row.AsArray(), (column, value) => KeyValuePair.Create((string)column, value)).Concat(series["tags"]?.AsObject() ?? []).ToDictionary())),
        ];
    }

    public void Dispose()
    {
        Kill();
        http.Dispose();
        workspace.Dispose();
    }
}
