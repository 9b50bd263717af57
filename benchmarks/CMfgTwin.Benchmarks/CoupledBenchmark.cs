using System.Globalization;

namespace CMfgTwin.Benchmarks;

/// <summary>The program on shops with helpers, longest waits, batches, materials and overlap.</summary>
internal static class CoupledBenchmark
{
    /// <summary>With `sample=yes`, the hardest few of each public set stand for all.</summary>
    private static readonly string[] Sample =
    [
        "operators/la19-7opers",
        "operators/la21-7opers",
        "operators/la25-7opers",
        "operators/la29-7opers",
        "operators/la37-7opers",
        "operators/la39-4opers",
        "workers/Fattahi20",
        "workers/Kacem4",
        "workers/BrandimarteMk2",
        "workers/BrandimarteMk6",
        "workers/BrandimarteMk7",
        "workers/BrandimarteMk10",
        "flowshop-nowait/1",
        "flowshop-nowait/6",
        "flowshop-nowait/21",
        "flowshop-nowait/26",
    ];

    private static readonly (int Orders, string Objective)[] InventedSizes = [(12, "tardiness"), (24, "makespan")];

    public static void Operators(Bench bench) =>
        Gaps(bench, "operators", (folder, name) => CoupledInstances.WithOperators($"{folder}/{name[..4]}.txt", name[5] - '0'));

    public static void Workers(Bench bench) =>
        Gaps(bench, "workers", (folder, name) => CoupledInstances.WithWorkers($"{folder}/{name}.fjs"));

    public static void NoWait(Bench bench) =>
        Gaps(bench, "flowshop-nowait", (folder, name) => CoupledInstances.WithoutWaits($"{folder}/{name}.txt"));

    /// <summary>
    /// Invented shops, beside our own exact solver in the same time. Each seed is another shop of each kind and size.
    /// </summary>
    public static void Works(Bench bench)
    {
        Bench.Header("shop", "steps", "objective", "ours", "cp-sat");
        var (seconds, shops, noWorse) = (bench.Setting("seconds", 10), 0, 0);
        var cases =
            from kind in InventedWorks.Kinds
            from size in InventedSizes
            from seed in bench.Seeds(3)
            let name = $"{kind}-{size.Orders}-{seed}"
            where bench.Wants(name)
            select (name, size.Objective, new InventedWorks(kind, seed).Create(size.Orders, size.Objective));
        foreach (var (name, objective, json) in cases)
        {
            var file = Write(bench, json);
            var (ours, exact) = (bench.Today.Plan(file, seconds, seed: 1), bench.Today.Plan(file, seconds, seed: 1, "cp-sat"));
            Bench.Row(name, Problem.From(ScenarioFile.Read(file)).StepCount, objective, $"{ours:F0}", $"{exact:F0}");
            (shops, noWorse) = (shops + 1, noWorse + (ours <= exact ? 1 : 0));
        }

        Console.WriteLine($"\nNo worse on {noWorse} of {shops}.");
    }

    /// <summary>The first plan with default options, on two threads.</summary>
    public static void Equipped(Bench bench)
    {
        Bench.Header("machining-150", "tardiness, h", "seconds");
        var plant = PlantBenchmark.PathOf(bench, "machining-150");
        void Measure(string what, string json)
        {
            var (file, tardiness, seeds) = (Write(bench, json), 0.0, bench.Seeds(3).ToArray());
            var seconds = Bench.Seconds(() => tardiness = seeds.Average(seed => bench.Today.Plan(file, seconds: null, seed)));
            Bench.Row(what, $"{tardiness:F0}", $"{seconds / seeds.Length:F1}");
        }

        Measure("as it is", File.ReadAllText(plant));
        Measure("with ample additions", EquippedPlant.From(plant, isScarce: false));
        Measure("with scarce additions", EquippedPlant.From(plant, isScarce: true));
    }

    private static void Gaps(Bench bench, string set, Func<string, string, string> convert)
    {
        Bench.Header("instance", "best known", "ours", "gap");
        var (folder, takesSample) = (bench.Instance($"rich/{set}"), bench.Setting("sample", "no") == "yes");
        var gaps = new List<double>();
        foreach (var row in File.ReadLines(Path.Combine(folder, "bounds.csv")).Skip(1).Select(line => line.Split(',')))
        {
            var (name, known) = ($"{set}/{row[0]}", double.Parse(row[2], CultureInfo.InvariantCulture));
            if (!bench.Wants(name) || (takesSample && !Sample.Contains(name)))
                continue;
            var file = Write(bench, convert(folder, row[0]));
            var ours = bench.Seeds(1).Average(seed => bench.Today.Plan(file, bench.Setting("seconds", 10), seed));
            gaps.Add(100 * (ours / known - 1));
            Bench.Row(name, known, $"{ours:0.#}", $"{gaps[^1]:F2}%");
        }

        Console.WriteLine($"\nMean gap of {gaps.Count} instances: {gaps.DefaultIfEmpty(double.NaN).Average():F2}%");
    }

    private static string Write(Bench bench, string json)
    {
        var file = Path.Combine(bench.Scratch, "instance.json");
        File.WriteAllText(file, json);
        return file;
    }
}
