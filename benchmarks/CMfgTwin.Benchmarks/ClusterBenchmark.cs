using System.Diagnostics;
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
        var workers = Enumerable.Range(0, 2).Select(_ => bench.StartProgram("worker", "--nats", url, "--threads", "1")).ToList();
        try
        {
            CompareExecutors(bench, url);

            // A chunk's round trips would hold up two threads long before the coordinator.
            workers.Add(bench.StartProgram("worker", "--nats", url, "--threads", "32"));
            workers[^1].StandardError.ReadLine();
            var rate = TinyChunksPerSecondAsync(url).GetAwaiter().GetResult();
            Console.WriteLine($"\nChunks of one replication through the broker: {rate:N0} a second.");
        }
        finally
        {
            workers.ForEach(worker => worker.Kill());
        }
    }

    private static void CompareExecutors(Bench bench, string url)
    {
        var gearboxes = Bench.InRepository("scenarios/gearboxes.yaml");
        var scenario = ScenarioFile.Read(gearboxes);
        var plan = Bench.Checked(new MemeticSolver().Solve(Problem.From(scenario), Budget.Evaluations(50_000), 1));
        string[] run = ["run", gearboxes, "--plan", Path.Combine("planned", "plans.json"), "--out", "spread", "--force"];
        double Program(params string[] more) => bench.RunProgram([.. run, .. more]).Seconds;
        double Seconds(IExecutor executor)
        {
            var study = new Study(scenario, plan) { Executor = executor, Replications = 400 };
            return Bench.Seconds(() => study.RunAsync().GetAwaiter().GetResult());
        }

        double[] Round(int number)
        {
            using var journal = new Journal(Path.Combine(bench.Scratch, $"journal-{number}.bin"));
            var local = new LocalExecutor(2);
            return
            [
                Seconds(local),
                Seconds(new JournalExecutor(journal, local, null)),
                Program("--threads", "2"),
                Program("--nats", url),
            ];
        }

        // A short study first compiles the code, here and in the workers.
        bench.RunProgram("run", gearboxes, "--evaluations", "50000", "--replications", "100", "--nats", url, "--out", "planned");
        Seconds(new LocalExecutor(2));
        var rounds = Enumerable.Range(0, (int)bench.Setting("rounds", 3)).Select(Round).ToList();
        var medians = rounds[0].Select((_, column) => Bench.Median(rounds.Select(round => round[column]))).ToList();

        static void Row(string title, double without, double with) =>
            Bench.Row(title, $"{without:F2}", $"{with:F2}", $"{without / with:F3}");
        Bench.Header("seconds", "without", "with", "speed");
        Row("a journal, for 400 replications", medians[0], medians[1]);
        Row("two workers in place of two threads, for the whole program", medians[2], medians[3]);
    }

    private static async Task<double> TinyChunksPerSecondAsync(string url)
    {
        await using var broker = await Broker.ConnectAsync(url, _ => null);
        await using var coordinator = new Coordinator(broker, "benchmark", Console.Error.WriteLine);
        var front = new MemeticSolver().Solve(Problem.From(ScenarioFile.Shipped("starter")), Budget.Evaluations(100), 1);
        var work = new StudyWork([new StudyCandidate(0, Bench.Checked(front), Policy.Keep)], 1, KeepsRows: true);
        var chunks = Enumerable.Range(0, TinyChunks).Select(first => new Chunk(0, first, 1));
        var started = Stopwatch.GetTimestamp();
        await coordinator.RunAsync(work, chunks, (_, _) => { }, CancellationToken.None);
        return TinyChunks / Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
