using System.Text.Json.Nodes;

namespace CMfgTwin.Benchmarks;

/// <summary>The whole `advise` with default options, on two threads: for the shop, and for its latest order.</summary>
internal static class AdviceBenchmark
{
    public static void Run(Bench bench)
    {
        Bench.Header("advice", "seconds", "peak MB", "futures", "best remedy", "its gain (h)");
        foreach (var plant in ((string[])["machining-150", "machining-1500"]).Where(bench.Wants))
        {
            var remedies = Advise(bench, plant, []);
            if (remedies.FirstOrDefault(remedy => (string?)remedy?["kind"] == "due_date")?["order"] is { } latest)
                Advise(bench, plant, ["--order", latest.ToString()]);
        }
    }

    /// <summary>Prints a row, and gives the remedies.</summary>
    private static JsonArray Advise(Bench bench, string plant, string[] options)
    {
        var (seconds, peak) = bench.Today.Run(["advise", PlantBenchmark.PathOf(bench, plant), "--threads", "2", .. options]);
        var advice = JsonNode.Parse(File.ReadAllText(Path.Combine(bench.Today.Results, ResultFiles.Advice)));
        var remedies = advice?["remedies"]?.AsArray() ?? [];
        var best = remedies.FirstOrDefault();
        string Gain(string key) => $"{(double?)best?["gain"]?[key]:F0}";
        var gain = $"{Gain("mean")} ({Gain("ci_low")} to {Gain("ci_high")})";
        var what = string.Join(' ', [plant, .. options]);
        Bench.Row(what, $"{seconds:F0}", $"{peak:F0}", $"{advice?["replications"]}", $"{best?["title"]}", gain);
        return remedies;
    }
}
