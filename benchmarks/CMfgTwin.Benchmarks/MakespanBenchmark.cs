using System.Globalization;

namespace CMfgTwin.Benchmarks;

/// <summary>The default solver on public job shops, beside a direct CP-SAT model and against the best known makespans. Every plan goes through the checker.</summary>
internal static class MakespanBenchmark
{
    public static void Run(Bench bench)
    {
        var seconds = bench.Setting("seconds", 10);
        var instances = Instances(bench, "fjsp")
            .Concat(Instances(bench, "jsp"))
            .Where(instance =>
                !instance.File.Contains("taillard/", StringComparison.Ordinal) && bench.Wants(instance.File)
            );

        Bench.Header("instance", "best known", $"ours, {seconds / 10} s", $"ours, {seconds} s", $"CP-SAT, {seconds} s");
        var results = instances.Select(instance => Measure(bench, instance.File, instance.Known, seconds)).ToList();

        Console.WriteLine();
        Bench.Header(
            "family",
            "instances",
            $"gap, {seconds / 10} s",
            $"gap, {seconds} s",
            "CP-SAT's gap",
            "it proves",
            "no worse"
        );
        foreach (var family in results.GroupBy(result => result.Family))
        {
            string Gap(Func<Result, double> makespan) =>
                $"{family.Average(result => 100 * (makespan(result) / result.Known - 1)):F3}%";
            Bench.Row(
                family.Key,
                family.Count(),
                Gap(result => result.Brief),
                Gap(result => result.Full),
                Gap(result => result.Baseline),
                family.Count(result => result.IsProved),
                family.Count(result => result.Full <= result.Baseline)
            );
        }
    }

    private static Result Measure(Bench bench, string file, double known, double seconds)
    {
        var scenario = ScenarioFile.Read(bench.Instance(file));
        var seeds = bench.Seeds(1).ToList();
        var brief = seeds.Average(seed => Ours(scenario, seconds / 10, seed));
        var full = seeds.Average(seed => Ours(scenario, seconds, seed));
        var (baseline, isProved) = bench.WantsBaseline ? Baseline(scenario, seconds) : (double.NaN, false);
        Bench.Row(file, known, brief, full, $"{baseline}{(isProved ? ", proved" : "")}");
        return new Result(file[..file.LastIndexOf('/')], known, brief, full, baseline, isProved);
    }

    private static double Ours(Scenario scenario, double seconds, int seed)
    {
        var budget = Budget.Time(TimeSpan.FromSeconds(seconds)) with { Threads = 2 };
        return Bench
            .Checked(new MemeticSolver().Solve(Problem.From(scenario), budget, seed))
            .Objectives[Objective.Makespan]
            .Nominal;
    }

    /// <summary>The better of two workers and of eight, which use more of its methods.</summary>
    private static (double Makespan, bool IsOptimal) Baseline(Scenario scenario, double seconds)
    {
        var pair = DirectCpSatModel.Solve(scenario, seconds, workers: 2);
        if (pair.IsOptimal)
            return pair;
        var team = DirectCpSatModel.Solve(scenario, seconds, workers: 8);
        return team.Makespan <= pair.Makespan ? team : pair;
    }

    public static IEnumerable<(string File, double Known)> Instances(Bench bench, string folder) =>
        !File.Exists(bench.Instance($"{folder}/bounds.csv"))
            ? []
            : File.ReadLines(bench.Instance($"{folder}/bounds.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(row => ($"{folder}/{row[0]}", double.Parse(row[5], CultureInfo.InvariantCulture)));

    private sealed record Result(string Family, double Known, double Brief, double Full, double Baseline, bool IsProved);
}
