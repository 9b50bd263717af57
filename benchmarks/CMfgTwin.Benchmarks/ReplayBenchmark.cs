using System.Text.Json.Nodes;

namespace CMfgTwin.Benchmarks;

/// <summary>A study of a fixed plan, as a whole process with all KPIs, against a plain Sim# model that is warm and measures the makespan alone.</summary>
internal static class ReplayBenchmark
{
    private const int Replications = 10_000_000;
    private const int PlainReplications = 50_000;

    public static void Run(Bench bench)
    {
        var instance = bench.Instance("fjsp/brandimarte/Mk10.fjs");
        bench.RunProgram("plan", instance, "--out", "mk10", "--force");
        var planFile = Path.Combine(bench.Scratch, "mk10", "plans.json");
        var plain = new PlainSimSharpModel(
            PlanFile.Read(planFile).ToPlan(Problem.From(ScenarioFile.Read(instance)), 0),
            spread: 0.2
        );
        double PlainMean() => Enumerable.Range(0, PlainReplications).Average(plain.Makespan);
        var plainMean = PlainMean();

        (double Seconds, double PeakMegabytes) Study(int threads) =>
            bench.RunProgram(
                "run",
                instance,
                "--plan",
                planFile,
                "--spread",
                "0.2",
                "--policy",
                "keep",
                "--replications",
                $"{Replications}",
                "--threads",
                $"{threads}",
                "--out",
                "study",
                "--force"
            );
        var rounds = Enumerable
            .Range(0, 5)
            .Select(_ => (Plain: Bench.Seconds(() => plainMean = PlainMean()), One: Study(1), Two: Study(2)))
            .ToList();
        var plainRate = PlainReplications / Bench.Median(rounds.Select(round => round.Plain));
        var one = Replications / Bench.Median(rounds.Select(round => round.One.Seconds));
        var two = Replications / Bench.Median(rounds.Select(round => round.Two.Seconds));
        var mean = (double?)
            JsonNode
                .Parse(File.ReadAllText(Path.Combine(bench.Scratch, "study", "summary.json")))
                ?["results"]?[0]?["kpis"]?["makespan"]?["mean"];

        Bench.Header("Mk10, spread 0.2, keep", "replications/s", "ratio", "peak MB", "mean makespan");
        Bench.Row("plain Sim# model", $"{plainRate:N0}", "1", "", $"{plainMean:F2}");
        Bench.Row(
            "cmfgtwin, one thread",
            $"{one:N0}",
            $"{one / plainRate:F0}",
            $"{rounds.Max(round => round.One.PeakMegabytes):F0}",
            $"{mean:F2}"
        );
        Bench.Row(
            "cmfgtwin, two threads",
            $"{two:N0}",
            $"{two / one:F2} × one thread",
            $"{rounds.Max(round => round.Two.PeakMegabytes):F0}",
            ""
        );
    }
}
