using System.Diagnostics;
using System.Text;
using CMfgTwin.Tests;
using Microsoft.Data.Sqlite;

namespace CMfgTwin.Benchmarks;

/// <summary>The live service as a process of its own, on a shop of 400 steps.</summary>
internal static class LiveBenchmark
{
    private const int SingleEvents = 4000;
    private const int BatchedEvents = 100_000;

    public static void Run(Bench bench)
    {
        using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{LoopbackServer.FreePort()}") };
        var server = Start(bench, http.BaseAddress);
        try
        {
            Bench.Header("", "baseline", "service", "ratio");
            MeasureReplans(http);
            MeasureIntake(bench, http, first: 0, SingleEvents, batchSize: 1);
            MeasureIntake(bench, http, first: SingleEvents, BatchedEvents, batchSize: 100);

            server.Kill();
            server.WaitForExit();
            var restart = Bench.Seconds(() => server = Start(bench, http.BaseAddress));
            Console.WriteLine($"\nA restart after {SingleEvents + BatchedEvents:N0} events takes {restart:F1} s.");
        }
        finally
        {
            server.Kill();
        }
    }

    private static Process Start(Bench bench, Uri url)
    {
        var process = bench.StartProgram("serve", "8_0", "--urls", url.OriginalString, "--evaluations", "20000");
        while (process.StandardError.ReadLine() is { } line && !line.StartsWith("Listening", StringComparison.Ordinal))
            Console.Error.WriteLine(line);
        return process;
    }

    private static void Post(HttpClient http, string json)
    {
        using var response = http.PostAsync("/events", new StringContent(json, Encoding.UTF8, "application/json"))
            .GetAwaiter()
            .GetResult();
        response.EnsureSuccessStatusCode();
    }

    private static void MeasureReplans(HttpClient http)
    {
        var scenario = Generator.Create("8_0", seed: 1);
        var state = new ShopState(new ShopModel(scenario));
        var plan = Bench.Checked(new MemeticSolver().Solve(new Problem(state), Budget.Evaluations(20_000), 1));
        state.Apply(new ShopEvent(EventKind.PlanAdopted, 0, plan));
        void Solve(int round) => new Situation(state, Triggers.ServiceDown, round, default).Solve(new MemeticSolver());
        void Serve(int round)
        {
            Post(
                http,
                $$"""{"id":"down {{round}}","type":"service_down","service":"{{scenario.Services[round].Id}}","duration":5}"""
            );
            http.GetStringAsync("/plan").GetAwaiter().GetResult();
        }

        // The first ten rounds compile the code.
        var rounds = Enumerable
            .Range(0, 30)
            .Select(round => (Solver: Bench.Seconds(() => Solve(round)), Service: Bench.Seconds(() => Serve(round))))
            .ToList()[10..];
        var solver = 1000 * Bench.Median(rounds.Select(round => round.Solver));
        var service = 1000 * Bench.Median(rounds.Select(round => round.Service));
        Bench.Row(
            "the solver alone, and from an outage to its plan (ms)",
            $"{solver:F0}",
            $"{service:F0}",
            $"{service / solver:F2}"
        );
    }

    private static void MeasureIntake(Bench bench, HttpClient http, int first, int count, int batchSize)
    {
        static string Tick(int number) =>
            FormattableString.Invariant($$"""{"id":"e{{number}}","at":{{number / 1e4}},"type":"tick"}""");
        var batches = Enumerable.Range(first, count).Select(Tick).Chunk(batchSize).ToList();
        var bare = count / Insert(Path.Combine(bench.Scratch, $"bare-{batchSize}.db"), batches);
        var taken = count / Bench.Seconds(() => batches.ForEach(batch => Post(http, $"[{string.Join(',', batch)}]")));
        Bench.Row(
            $"events/s in batches of {batchSize}: bare durable inserts, and intake",
            $"{bare:N0}",
            $"{taken:N0}",
            $"{taken / bare:F2}"
        );
    }

    private static double Insert(string path, List<string[]> batches)
    {
        using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        connection.Open();
        using var create = new SqliteCommand(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE events (json TEXT)",
            connection
        );
        using var insert = new SqliteCommand("INSERT INTO events VALUES ($json)", connection);
        create.ExecuteNonQuery();
        var json = insert.Parameters.Add("$json", SqliteType.Text);
        return Bench.Seconds(() =>
            batches.ForEach(batch =>
            {
                using var transaction = insert.Transaction = connection.BeginTransaction();
                foreach (var text in batch)
                {
                    json.Value = text;
                    insert.ExecuteNonQuery();
                }

                transaction.Commit();
            })
        );
    }
}
