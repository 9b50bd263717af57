namespace CMfgTwin.Benchmarks;

/// <summary>RINSGA-II at the paper's budget on its largest case, against as many bare interval timetables of random plans.</summary>
internal static class IntervalBenchmark
{
    public static void Run(Bench bench)
    {
        Bench.Header("case", "evaluations", "rinsga2 (s)", "bare interval timetables (s)", "ratio");
        foreach (var name in bench.Setting("only", "8_0,8_5").Split(','))
        {
            var problem = Contest.AtFirstDisruption(Generator.Create(name, seed: 1)).Problem;
            var code = new TwoLayerCode(problem);
            var random = new RandomStream();
            var evaluations = 0L;
            var plans = Enumerable.Range(0, 100).Select(_ => code.Decode(code.Random(random))).ToArray();
            var timetables = Enum.GetValues<Level>().Select(level => new Timetable(problem, problem.At(level))).ToArray();
            void Bare()
            {
                for (var count = 0; count < evaluations; count++)
                {
                    foreach (var timetable in timetables)
                        timetable.Compute(plans[count % plans.Length].Options, plans[count % plans.Length].Sequence);
                }
            }

            var rounds = Enumerable
                .Range(1, 7)
                .Select(seed =>
                    (
                        Solver: Bench.Seconds(() =>
                            evaluations = new Rinsga2Solver().Solve(problem, Budget.Default, seed).Evaluations
                        ),
                        Bare: Bench.Seconds(Bare)
                    )
                )
                .ToList();
            var solver = Bench.Median(rounds.Select(round => round.Solver));
            var bare = Bench.Median(rounds.Select(round => round.Bare));
            Bench.Row(name, $"{evaluations:N0}", $"{solver:F3}", $"{bare:F3}", $"{solver / bare:F1}");
        }
    }
}
