using CMfgTwin.Benchmarks;

var suites = new Dictionary<string, Action<Bench>>
{
    ["replay"] = ReplayBenchmark.Run,
    ["rinsga2"] = IntervalBenchmark.Run,
    ["streaming"] = StreamingBenchmark.Run,
    ["twin"] = TwinBenchmark.Outages,
    ["calendar"] = TwinBenchmark.Calendar,
    ["makespan"] = MakespanBenchmark.Run,
    ["shifts"] = ShiftBenchmark.Run,
    ["rich"] = RichBenchmark.Run,
    ["operators"] = CoupledBenchmark.Operators,
    ["workers"] = CoupledBenchmark.Workers,
    ["nowait"] = CoupledBenchmark.NoWait,
    ["works"] = CoupledBenchmark.Works,
    ["equipped"] = CoupledBenchmark.Equipped,
    ["plans"] = PlantBenchmark.Plans,
    ["futures"] = PlantBenchmark.Futures,
    ["studies"] = PlantBenchmark.Studies,
    ["advice"] = AdviceBenchmark.Run,
    ["next-day"] = NextDayBenchmark.Run,
    ["gearboxes"] = PlantBenchmark.Gearboxes,
    ["dues"] = FrontBenchmark.Dues,
    ["fronts"] = FrontBenchmark.Fronts,
    ["replan"] = FrontBenchmark.Replan,
    ["scale"] = ScaleBenchmark.Run,
    ["growth"] = GrowthBenchmark.Run,
    ["robust"] = StudyBenchmark.Robust,
    ["race"] = StudyBenchmark.Race,
    ["fit"] = FitBenchmark.Run,
    ["backtest"] = BacktestBenchmark.Run,
    ["workbook"] = WorkbookBenchmark.Run,
    ["live"] = LiveBenchmark.Run,
    ["cluster"] = ClusterBenchmark.Run,
};

var chosen = args.Skip(1).Where(word => !word.Contains('=', StringComparison.Ordinal)).ToList();
if (args.Length == 0 || !Directory.Exists(Path.Combine(args[0], "fjsp")) || !chosen.All(suites.ContainsKey))
{
    Console.Error.WriteLine(
        $"Usage: INSTANCE_FOLDER [{string.Join(" | ", suites.Keys)}]... [NAME=VALUE]..."
    );
    Console.Error.WriteLine("Settings: seconds=10 only=TEXT sample=yes seeds=N baseline=no program=DLL release=DLL");
    Console.Error.WriteLine("The folder holds fjsp/bounds.csv and the instances that it lists.");
    return 2;
}

using var bench = new Bench(
    args[0],
    args.Skip(1).Except(chosen).Select(word => word.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1])
);
foreach (var (name, run) in suites.Where(suite => chosen.Count == 0 || chosen.Contains(suite.Key)))
{
    Console.WriteLine($"\n## {name}\n");
    run(bench);
}

return 0;
