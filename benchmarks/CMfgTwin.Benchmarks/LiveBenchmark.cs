using System.Diagnostics;
using System.Text;
using CMfgTwin.Tests;
using Microsoft.Data.Sqlite;

namespace CMfgTwin.Benchmarks;

/// <summary>The live service as a process of its own, on a shop of 400 steps.</summary>
internal static class LiveBenchmark
{
    private const int Events = 100_000;

    public static void Run(Bench bench)
    {
        var url = $"http://127.0.0.1:{LoopbackServer.FreePort()}";
        var scenario = Generator.Create("8_0", seed: 1);
        using var http = new HttpClient();
        void Post(string json) =>
            http.PostAsync(url + "/events", new StringContent(json, Encoding.UTF8, "application/json"))
                .GetAwaiter()
                .GetResult()
                .EnsureSuccessStatusCode()
                .Dispose();
        void Get(string path) => http.GetStringAsync(url + path).GetAwaiter().GetResult();
        Process Start()
        {
            var process = bench.StartProgram("serve", "8_0", "--urls", url, "--evaluations", "20000");
            while (process.StandardError.ReadLine() is { } line && !line.StartsWith("Listening", StringComparison.Ordinal))
                Console.Error.WriteLine(line);
            return process;
        }

        var server = Start();
        try
        {
            var (state, sent) = (new ShopState(new ShopModel(scenario)), 0);
            state.Apply(
                new ShopEvent(
                    EventKind.PlanAdopted,
                    0,
                    Bench.Checked(new MemeticSolver().Solve(new Problem(state), new Budget { MaxEvaluations = 20_000 }, 1))
                )
            );
            var rounds = Enumerable
                .Range(0, 30)
                .Select(round =>
                    (
                        Solver: Bench.Seconds(() =>
                            new Situation(state, Triggers.ServiceDown, round, default).Solve(new MemeticSolver())
                        ),
                        Service: Bench.Seconds(() =>
                        {
                            Post(
                                $$"""{"id":"down {{round}}","type":"service_down","service":"{{scenario.Services[round].Id}}","duration":5}"""
                            );
                            Get("/plan");
                        })
                    )
                )
                .ToList()[10..];
            var solver = Bench.Median(rounds.Select(round => round.Solver));
            var service = Bench.Median(rounds.Select(round => round.Service));
            Bench.Header("", "baseline", "service", "ratio");
            Bench.Row(
                "the solver alone, and from an outage to its plan (ms)",
                $"{1000 * solver:F0}",
                $"{1000 * service:F0}",
                $"{service / solver:F2}"
            );

            foreach (var (size, count) in new[] { (1, 4000), (100, Events) })
            {
                var batches = Enumerable
                    .Range(sent, count)
                    .Select(number =>
                        FormattableString.Invariant($$"""{"id":"e{{number}}","at":{{number / 1e4}},"type":"tick"}""")
                    )
                    .Chunk(size)
                    .ToList();
                var bare = Insert(Path.Combine(bench.Scratch, $"bare-{size}.db"), batches);
                var taken = Bench.Seconds(() => batches.ForEach(batch => Post($"[{string.Join(',', batch)}]")));
                Bench.Row(
                    $"events/s in batches of {size}: bare durable inserts, and intake",
                    $"{count / bare:N0}",
                    $"{count / taken:N0}",
                    $"{bare / taken:F2}"
                );
                sent += count;
            }

            server.Kill();
            server.WaitForExit();
            Console.WriteLine($"\nA restart after {sent:N0} events takes {Bench.Seconds(() => server = Start()):F1} s.");
        }
        finally
        {
            server.Kill();
        }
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
