using CMfgTwin.Cluster;
using CMfgTwin.Tests;

namespace CMfgTwin.Benchmarks;

/// <summary>What the journal and a real broker cost a study, and how many chunks they can take.</summary>
internal static class ClusterBenchmark
{
    private const int TinyChunks = 10_000;

    public static void Run(Bench bench)
    {
        using var server = LoopbackServer.Nats("nats-server");
        var url = $"nats://127.0.0.1:{server.Port}";
        var gearboxes = Bench.InRepository("scenarios/gearboxes.yaml");
        var scenario = ScenarioFile.Read(gearboxes);
        var plan = Bench.Checked(new MemeticSolver().Solve(Problem.From(scenario), new Budget { MaxEvaluations = 50_000 }, 1));
        double Seconds(IExecutor executor) =>
            Bench.Seconds(() =>
                new Study(scenario, plan) { Executor = executor, Replications = 400 }
                    .RunAsync()
                    .GetAwaiter()
                    .GetResult()
            );

        var workers = Enumerable.Range(0, 2).Select(_ => bench.StartProgram("worker", "--nats", url, "--threads", "1")).ToList();
        var broker = Broker.ConnectAsync(url, _ => null).GetAwaiter().GetResult();
        var coordinator = new Coordinator(broker, "benchmark", Console.Error.WriteLine);
        try
        {
            double Program(params string[] more) =>
                bench
                    .RunProgram([
                        "run",
                        gearboxes,
                        "--plan",
                        Path.Combine(bench.Scratch, "planned", "plans.json"),
                        "--out",
                        "spread",
                        "--force",
                        .. more,
                    ])
                    .Seconds;

            // A short study first compiles the code, here and in the workers.
            bench.RunProgram(
                "run",
                gearboxes,
                "--evaluations",
                "50000",
                "--replications",
                "100",
                "--nats",
                url,
                "--out",
                "planned"
            );
            Seconds(new LocalExecutor(2));
            var rounds = Enumerable
                .Range(0, (int)bench.Setting("rounds", 3))
                .Select(round =>
                {
                    using var journal = new Journal(Path.Combine(bench.Scratch, $"journal-{round}.bin"));
                    return new[]
                    {
                        Seconds(new LocalExecutor(2)),
                        Seconds(new JournalExecutor(journal, new LocalExecutor(2), null)),
                        Program("--threads", "2"),
                        Program("--nats", url),
                    };
                })
                .ToList();
            var medians = rounds[0].Select((_, column) => Bench.Median(rounds.Select(round => round[column]))).ToList();

            // A chunk's round trips would hold up two threads long before the coordinator.
            workers.Add(bench.StartProgram("worker", "--nats", url, "--threads", "32"));
            workers[^1].StandardError.ReadLine();
            var work = new StudyWork(
                [
                    new StudyCandidate(
                        0,
                        Bench.Checked(
                            new MemeticSolver().Solve(Problem.From(ScenarioFile.Shipped("starter")), Budget.Evaluations(100), 1)
                        ),
                        Policy.Keep
                    ),
                ],
                1,
                KeepsRows: true
            );
            var tiny = Bench.Seconds(() =>
                coordinator
                    .RunAsync(
                        work,
                        Enumerable.Range(0, TinyChunks).Select(first => new Chunk(0, first, 1)),
                        (_, _) => { },
                        CancellationToken.None
                    )
                    .GetAwaiter()
                    .GetResult()
            );

            Bench.Header("seconds", "without", "with", "speed");
            Bench.Row("a journal, for 400 replications", $"{medians[0]:F2}", $"{medians[1]:F2}", $"{medians[0] / medians[1]:F3}");
            Bench.Row(
                "two workers in place of two threads, for the whole program",
                $"{medians[2]:F2}",
                $"{medians[3]:F2}",
                $"{medians[2] / medians[3]:F3}"
            );
            Console.WriteLine($"\nChunks of one replication through the broker: {TinyChunks / tiny:N0} a second.");
        }
        finally
        {
            coordinator.DisposeAsync().AsTask().GetAwaiter().GetResult();
            broker.DisposeAsync().AsTask().GetAwaiter().GetResult();
            workers.ForEach(worker => worker.Kill());
        }
    }
}
