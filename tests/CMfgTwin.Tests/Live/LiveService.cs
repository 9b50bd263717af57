using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

/// <summary>The serve command as a process of its own, on a port that it picks.</summary>
internal sealed class LiveService(Process process, string url)
{
    public string Url => url;

    public HttpClient Http { get; } = new() { BaseAddress = new Uri(url) };

    public static async Task<LiveService> Start(Workspace workspace, string scenario, params string[] options)
    {
        var process = workspace.Start([
            "serve",
            scenario,
            "--urls",
            "http://127.0.0.1:0",
            "--data",
            "data",
            "--evaluations",
            "2000",
            .. options,
        ]);
        for (var said = ""; ;)
        {
            var line = await process.StandardError.ReadLineAsync() ?? throw new InvalidOperationException(said);
            if (line.StartsWith("Listening on "))
                return new LiveService(process, line.Split(' ', ',')[2]);
            said += line;
        }
    }

    /// <summary>Single quotes stand for double ones.</summary>
    public async Task<(int Status, JsonNode Json)> Post(string json, string path = "/events")
    {
        using var response = await Http.PostAsync(
            path,
            new StringContent(json.Replace('\'', '"'), Encoding.UTF8, "application/json")
        );
        Assert.Equal(
            response.IsSuccessStatusCode ? "application/json" : "application/problem+json",
            response.Content.Headers.ContentType.MediaType
        );
        return ((int)response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync()));
    }

    public async Task<JsonNode> Get(string path) => JsonNode.Parse(await Http.GetStringAsync(path));

    public async Task<string[]> Plan() =>
        [
            .. (await Get("/plan"))["plans"]
                [0]["operations"]
                .AsArray()
                .Select(operation => $"{operation["order"]}/{operation["step"]} {operation["service"]} {operation["start"]}"),
        ];

    /// <summary>Waits until it has recorded so many promises, and returns all.</summary>
    public async Task<JsonArray> Promised(int count)
    {
        JsonArray promises = [];
        await Workspace.WaitUntil(async () => (promises = (await Get("/promises"))["promises"].AsArray()).Count >= count);
        return promises;
    }

    /// <summary>Asks it to end, and returns its exit code.</summary>
    public async Task<int> Stop()
    {
        await Workspace.Signal(process, "TERM");
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    public Task Kill()
    {
        process.Kill();
        return process.WaitForExitAsync();
    }
}
