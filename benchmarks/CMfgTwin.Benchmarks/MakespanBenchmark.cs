using System.Globalization;

namespace CMfgTwin.Benchmarks;

/// <summary>The default solver on public job shops, beside a direct CP-SAT model and against the best known makespans. Every plan goes through the checker.</summary>
internal static class MakespanBenchmark
{
    public static void Run(Bench bench)
    {
        var seconds = bench.Setting("seconds", 10);
        var seeds = (int)bench.Setting("seeds", 1);
        var isAlone = bench.Setting("baseline", "yes") == "no";
        var only = bench.Setting("only", "").Split(',');
        var results = new List<(string Family, double Brief, double Full, double Baseline, bool IsSolved)>();
        Bench.Header(
            "instance",
            "best known",
            $"ours, {seconds / 10} s",
            $"ours, {seconds} s",
            $"CP-SAT, {seconds} s",
            "evaluations/s"
        );
        foreach (
            var (file, known) in Instances(bench, "fjsp")
                .Concat(Instances(bench, "jsp"))
                .Where(instance =>
                    !instance.File.Contains("taillard/", StringComparison.Ordinal) && only.Any(instance.File.Contains)
                )
        )
        {
            var scenario = ScenarioFile.Read(bench.Instance(file));
            var evaluations = 0L;
            double Ours(double limit) =>
                Enumerable
                    .Range(1, seeds)
                    .Average(seed =>
                    {
                        var front = new MemeticSolver().Solve(
                            Problem.From(scenario),
                            Budget.Time(TimeSpan.FromSeconds(limit)) with
                            {
                                Threads = 2,
                            },
                            seed
                        );
                        evaluations += front.Evaluations;
                        return Bench.Checked(front).Objectives[Objective.Makespan].Nominal;
                    });

            var (brief, full) = (0.0, 0.0);
            var elapsed = Bench.Seconds(() => (brief, full) = (isAlone ? double.NaN : Ours(seconds / 10), Ours(seconds)));
            var baseline = isAlone
                ? (Makespan: double.NaN, IsOptimal: false)
                : DirectCpSatModel.Solve(scenario, seconds, workers: 2);
            if (
                !isAlone
                && !baseline.IsOptimal
                && DirectCpSatModel.Solve(scenario, seconds, workers: 8) is var team
                && team.Makespan <= baseline.Makespan
            )
            {
                baseline = team;
            }

            results.Add(
                (
                    file[..file.LastIndexOf('/')],
                    100 * (brief / known - 1),
                    100 * (full / known - 1),
                    100 * (baseline.Makespan / known - 1),
                    baseline.IsOptimal
                )
            );
            Bench.Row(
                file,
                known,
                brief,
                full,
                $"{baseline.Makespan}{(baseline.IsOptimal ? ", proved" : "")}",
                $"{evaluations / elapsed:N0}"
            );
        }

        Console.WriteLine();
        Bench.Header(
            "family",
            "instances",
            $"gap, {seconds / 10} s",
            $"gap, {seconds} s",
            "CP-SAT's gap",
            "it proves",
            "we are no worse"
        );
        foreach (var family in results.GroupBy(result => result.Family))
        {
            Bench.Row(
                family.Key,
                family.Count(),
                $"{family.Average(result => result.Brief):F2}%",
                $"{family.Average(result => result.Full):F2}%",
                $"{family.Average(result => result.Baseline):F2}%",
                family.Count(result => result.IsSolved),
                family.Count(result => result.Full <= result.Baseline)
            );
        }
    }

    private static IEnumerable<(string File, double Known)> Instances(Bench bench, string folder) =>
        !File.Exists(bench.Instance($"{folder}/bounds.csv"))
            ? []
            : File.ReadLines(bench.Instance($"{folder}/bounds.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(row => ($"{folder}/{row[0]}", double.Parse(row[5], CultureInfo.InvariantCulture)));
}
