namespace CMfgTwin.Studies;

/// <summary>One experiment of a paper. Its number of seeds is the paper's.</summary>
internal sealed record Experiment(string Paper, string Part, int Seeds, Func<Laboratory, IReadOnlyList<Table>> Run);

/// <summary>The papers' experiments, with their settings. The default solver joins each comparison on an equal budget.</summary>
internal static class PaperExperiments
{
    private const string PlainNsga3 = "nsga3-ts:opposition=false:tabu_starts=0";

    public static IReadOnlyList<Experiment> All { get; } =
    [
        new("nsga3", "comparison", 50, CompareOnCars),
        new("nsga3-ts", "comparison", 50, lab =>
            lab.Compare(Suppliers(lab), null, "nsga3-ts", PlainNsga3, "nsga2", "mopso").Tables()
        ),
        new("nsga3-ts", "equal-budget", 50, lab =>
            lab.Compare(Suppliers(lab), 24_000, "nsga3-ts", PlainNsga3, "nsga2", "mopso", "memetic").Tables()
        ),
        new("ga-pso", "comparison", 30, CompareOnElevator),
        new("ga-sa", "comparison", 10, lab =>
            lab.Compare(Reschedulings(lab), 25_000, "ga-sa:warm_start=false", "ga-sa:warm_start=false:rounds=0", "memetic")
                .Tables()
        ),
        new("rinsga2", "design", 10, IntervalExperiments.Design),
        new("rinsga2", "ablation", 10, IntervalExperiments.Ablation),
        new("rinsga2", "comparison", 10, IntervalExperiments.Comparison),
        new("rinsga2", "sensitivity", 10, IntervalExperiments.Sensitivity),
    ];

    private static IReadOnlyList<Table> CompareOnCars(Laboratory lab) =>
        lab.Compare(
                [
                    Contest.Of(lab.Shipped("car-making")),
                    Contest.Of(Generator.Create("same-type", lab.Seed)),
                    Contest.Of(Generator.Create("same-type-scarce", lab.Seed)),
                ],
                50 * 101,
                "nsga3",
                "nsga3:crowding=true",
                "nsga2:population=50:crossover=0.9:mutation=0.05",
                "mopso:population=50",
                "memetic"
            )
            .Tables();

    private static Contest[] Suppliers(Laboratory lab) =>
        [
            Contest.Of(lab.Shipped("curtain-wall")),
            Contest.Of(Generator.Create("suppliers", lab.Seed, new CaseSize { Steps = 20, Services = 10 })),
        ];

    private static IReadOnlyList<Table> CompareOnElevator(Laboratory lab) =>
        lab.Compare(
                [
                    Contest.Of(
                        lab.Shipped("elevator") with
                        {
                            Objectives = [Objective.Makespan, Objective.Cost, Objective.LoadBalance],
                        }
                    ),
                ],
                100 * 201,
                "ga-pso",
                "ga",
                "memetic"
            )
            .Tables();

    /// <summary>The printed instance, and for the sizes of table 3 a first plan, a re-plan for an urgent order and one for an outage.</summary>
    private static IEnumerable<Contest> Reschedulings(Laboratory lab) =>
        [
            Contest.Of(lab.Shipped("three-orders")),
            .. Enumerable
                .Range(4, 7)
                .SelectMany(orders =>
                    new[]
                    {
                        ("", new CaseSize()),
                        ("-urgent", new CaseSize { UrgentOrders = 1 }),
                        ("-outage", new CaseSize { Outages = 1 }),
                    }.Select(kind =>
                        Contest.AtFirstDisruption(
                            Generator.Create("providers", lab.Seed, kind.Item2 with { Orders = orders }) with
                            {
                                Name = FormattableString.Invariant($"{orders}-orders{kind.Item1}"),
                            }
                        )
                    )
                ),
        ];
}
