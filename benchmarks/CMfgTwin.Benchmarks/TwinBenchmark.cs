namespace CMfgTwin.Benchmarks;

/// <summary>The event-driven twin against a plain Sim# model, and the cost of a calendar look-up.</summary>
internal static class TwinBenchmark
{
    private const double MeanUpTime = 200;
    private const double MeanRepair = 5;

    public static void Outages(Bench bench)
    {
        var replications = (int)bench.Setting("replications", 20_000);
        var shop = ScenarioFile.Read(bench.Instance("fjsp/brandimarte/Mk10.fjs")).WithSpread(0.2);
        shop = shop with
        {
            Disruptions = new Disruptions
            {
                Outages =
                [
                    .. shop.Services.Select(service => new Outage(
                        service.Id,
                        new Timing { Every = Estimate.Exponential(MeanUpTime) }
                    )
                    {
                        Duration = Estimate.Exponential(MeanRepair),
                    }),
                ],
            },
        };
        var plan = Bench.Checked(new MemeticSolver().Solve(Problem.From(shop), Budget.Evaluations(20_000), 1));
        var plain = new PlainSimSharpModel(plan, spread: 0.2) { Outages = (MeanUpTime, MeanRepair) };
        var (plainMean, twinMean) = (0.0, 0.0);
        var rounds = Enumerable
            .Range(0, 3)
            .Select(_ =>
                (
                    Plain: Bench.Seconds(() => plainMean = Enumerable.Range(0, replications).Average(plain.Makespan)),
                    Twin: Bench.Seconds(() =>
                        twinMean = new Study(shop, plan)
                        {
                            Replications = replications,
                            Threads = 1,
                            Policies = [Policy.Keep],
                        }
                            .RunAsync()
                            .Result.Results[0]
                            .Kpis[Kpi.Makespan]
                            .Mean
                            ?? 0
                    )
                )
            )
            .ToList();
        var plainTime = Bench.Median(rounds.Select(round => round.Plain));
        var twinTime = Bench.Median(rounds.Select(round => round.Twin));

        Bench.Header("Mk10 with outages, keep", "replications/s", "ratio", "mean makespan");
        Bench.Row("plain Sim# model", $"{replications / plainTime:N0}", 1, $"{plainMean:F1}");
        Bench.Row("the twin, all KPIs", $"{replications / twinTime:N0}", $"{plainTime / twinTime:F2}", $"{twinMean:F1}");
    }

    public static void Calendar(Bench bench)
    {
        var lookUps = (int)bench.Setting("look-ups", 2e6);
        Bench.Header("weeks of shifts", "ns a look-up");
        foreach (var weeks in (int[])[9, 52, 520])
        {
            var shift = new Shift(Enum.GetValues<DayOfWeek>(), TimeSpan.FromHours(6), TimeSpan.FromHours(14));
            var scenario = new Scenario { Calendars = [new ShiftCalendar("days", [shift])] };
            var hours = new OpenHours(scenario, new Service("A") { Calendar = "days" });
            var random = new RandomStream();
            var span = Ticks.From(weeks * 168 - 48);
            void LookUp()
            {
                for (var count = 0; count < lookUps; count++)
                    hours.After(Math.Floor(random.Share() * span), Ticks.From(10));
            }

            Bench.Row(weeks, $"{1e9 * Bench.Median(Enumerable.Range(0, 3).Select(_ => Bench.Seconds(LookUp))) / lookUps:F0}");
        }
    }
}
