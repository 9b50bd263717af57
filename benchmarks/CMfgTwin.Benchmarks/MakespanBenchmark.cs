using System.Globalization;

namespace CMfgTwin.Benchmarks;

/// <summary>The default solver on public job shops, against their best known makespans. Every plan goes through the checker.</summary>
internal static class MakespanBenchmark
{
    public static void Run(Bench bench)
    {
        var (seconds, seeds) = (bench.Setting("seconds", 10), (int)bench.Setting("seeds", 1));
        var only = bench.Setting("only", "brandimarte").Split(',');
        var gaps = new List<double>();
        Bench.Header("instance", "best known", "found", "gap", "evaluations/s");
        foreach (var row in File.ReadLines(bench.Instance("fjsp/bounds.csv")).Skip(1).Select(line => line.Split(',')).Where(row => only.Any(row[0].Contains)))
        {
            var (scenario, known) = (ScenarioFile.Read(bench.Instance("fjsp/" + row[0])), double.Parse(row[5], CultureInfo.InvariantCulture));
            var (found, evaluations) = (new List<double>(), 0L);
            var elapsed = Bench.Seconds(() =>
            {
                for (var seed = 1; seed <= seeds; seed++)
                {
                    var front = new MemeticSolver().Solve(Problem.From(scenario), Budget.Time(TimeSpan.FromSeconds(seconds)) with { Threads = 2 }, seed);
                    var verdict = PlanChecker.Check(scenario, front.Plans[0].Operations);
                    found.Add(verdict.IsValid ? verdict.Objectives[Objective.Makespan] : throw new InvalidOperationException(verdict.Findings[0].Message));
                    evaluations += front.Evaluations;
                }
            });
            gaps.Add(100 * (found.Average() / known - 1));
            Bench.Row(row[0], known, string.Join(", ", found), $"{gaps[^1]:F2}%", $"{evaluations / elapsed:N0}");
        }

        Bench.Row("mean", "", "", $"{gaps.Average():F2}%", "");
    }
}
