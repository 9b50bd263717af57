using CMfgTwin.Cluster;
using CMfgTwin.Tests;

namespace CMfgTwin.Benchmarks;

/// <summary>What the journal and a real broker cost a study, and how many chunks they can take.</summary>
internal static class ClusterBenchmark
{
    private const int TinyChunks = 20_000;

    public static void Run(Bench bench)
    {
        using var server = LoopbackServer.Nats("nats-server");
        var (url, scenario) = ($"nats://127.0.0.1:{server.Port}", ScenarioFile.Read(Bench.InRepository("scenarios/gearboxes.yaml")));
        var plan = Bench.Checked(new MemeticSolver().Solve(Problem.From(scenario), new Budget { MaxEvaluations = 50_000 }, 1));
        double Seconds(IExecutor executor) => Bench.Seconds(() => new Study(scenario, plan) { Executor = executor, Replications = 400 }.RunAsync().GetAwaiter().GetResult());

        var workers = Enumerable.Range(0, 2).Select(_ => bench.StartProgram("worker", "--nats", url, "--threads", "1")).ToList();
        var broker = Broker.ConnectAsync(url, _ => null).GetAwaiter().GetResult();
        var coordinator = new Coordinator(broker, "benchmark", Console.Error.WriteLine);
        try
        {
            // The first round compiles the code.
            var rounds = Enumerable.Range(0, 1 + (int)bench.Setting("rounds", 3)).Select(round =>
            {
                using var journal = new Journal(Path.Combine(bench.Scratch, $"journal-{round}.bin"));
                return (Local: Seconds(new LocalExecutor(2)), Journalled: Seconds(new JournalExecutor(journal, new LocalExecutor(2), null)), Spread: Seconds(coordinator));
            }).ToList()[1..];
            var (local, journalled, spread) = (Bench.Median(rounds.Select(round => round.Local)), Bench.Median(rounds.Select(round => round.Journalled)), Bench.Median(rounds.Select(round => round.Spread)));

            var work = new StudyWork([new StudyCandidate(0, plan, Policy.Keep)], 1, KeepsRows: true);
            var tiny = Bench.Seconds(() => coordinator.RunAsync(work, Enumerable.Range(0, TinyChunks).Select(first => new Chunk(0, first, 1)), (_, _) => { }, CancellationToken.None).GetAwaiter().GetResult());

            Bench.Header("", "seconds", "speed against two local threads");
            Bench.Row("two local threads", $"{local:F2}", "1");
            Bench.Row("the same with a journal", $"{journalled:F2}", $"{local / journalled:F3}");
            Bench.Row("two workers of one thread", $"{spread:F2}", $"{local / spread:F3}");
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
