using System.Text;
using CMfgTwin.Tests;

namespace CMfgTwin.Benchmarks;

/// <summary>What streaming to a real InfluxDB costs a study, and its rate against posting ready-made line protocol to the same server.</summary>
internal static class StreamingBenchmark
{
    private const int Replications = 400_000;
    private const int LinesInBatch = 5000;

    public static void Run(Bench bench)
    {
        using var server = LoopbackServer.Influx("influxd");
        var url = $"http://127.0.0.1:{server.Port}";
        var gearboxes = Bench.InRepository("scenarios/gearboxes.yaml");
        double Study(params string[] arguments) =>
            bench.RunProgram(["run", .. arguments, "--out", "streamed", "--force"]).Seconds;

        var rounds = Enumerable
            .Range(0, (int)bench.Setting("rounds", 3))
            .Select(_ => (Alone: Study(gearboxes), Streamed: Study(gearboxes, "--influx", url)))
            .ToList();
        var alone = Bench.Median(rounds.Select(round => round.Alone));
        var streamed = Bench.Median(rounds.Select(round => round.Streamed));

        var seconds = Study(
            Bench.InRepository("scenarios/elevator.yaml"),
            "--evaluations",
            "100",
            "--spread",
            "0.2",
            "--replications",
            $"{Replications}",
            "--influx",
            url,
            "--influx-bucket",
            "streamed"
        );
        var lines = File.ReadLines(Path.Combine(bench.Scratch, "streamed", "points.lp")).Skip(1).ToList();
        var posted = Post(url, [.. lines.Chunk(LinesInBatch).Select(batch => Encoding.UTF8.GetBytes(string.Join('\n', batch)))]);

        Bench.Header("", "baseline", "cmfgtwin", "ratio");
        Bench.Row("gearboxes, without and with streaming (s)", $"{alone:F2}", $"{streamed:F2}", $"{streamed / alone:F3}");
        Bench.Row(
            "points/s: ready-made lines, and a whole run",
            $"{lines.Count / posted:N0}",
            $"{lines.Count / seconds:N0}",
            $"{posted / seconds:F2}"
        );
    }

    private static double Post(string url, byte[][] batches)
    {
        using var http = new HttpClient();
        void Send(string path, byte[] body) =>
            http.PostAsync(url + path, new ByteArrayContent(body)).GetAwaiter().GetResult().EnsureSuccessStatusCode().Dispose();

        Send("/query?q=CREATE+DATABASE+posted", []);
        return Bench.Seconds(() => Array.ForEach(batches, batch => Send("/write?db=posted&precision=n", batch)));
    }
}
