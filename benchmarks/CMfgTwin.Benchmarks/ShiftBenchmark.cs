namespace CMfgTwin.Benchmarks;

/// <summary>
/// Flexible job shops in which every machine works from 6 to 22. That is the same problem as without shifts, so the best
/// known makespans hold in working hours. With a calendar of its own for each machine, the solver cannot tell.
/// </summary>
internal static class ShiftBenchmark
{
    private const double Opens = 6;
    private const double HoursOpen = 16;

    public static void Run(Bench bench)
    {
        string[] titles = ["no shifts", "one calendar", "one for each machine", "the release, one calendar"];
        Bench.Header(["instance", .. titles]);
        var results = MakespanBenchmark
            .Instances(bench, "fjsp")
            .Where(instance => instance.File.Split('/')[1] is "brandimarte" or "dauzere" && bench.Wants(instance.File))
            .Select(instance => (Family: instance.File.Split('/')[1], Gaps: Measure(bench, instance.File, instance.Known)))
            .ToList();

        Console.WriteLine();
        Bench.Header(["family", .. titles]);
        foreach (var family in results.GroupBy(result => result.Family, result => result.Gaps))
            Bench.Row([family.Key, .. titles.Select((_, column) => $"{family.Average(gaps => gaps[column]):F2}%")]);
    }

    private static double[] Measure(Bench bench, string instance, double known)
    {
        var plain = ScenarioFile.Read(bench.Instance(instance));
        double GapOf(Contender contender, Scenario scenario)
        {
            var file = Path.Combine(bench.Scratch, "instance.json");
            File.WriteAllText(file, ScenarioFile.ToJson(scenario));
            var makespans = bench.Seeds(3).Select(seed => contender.Plan(file, bench.Setting("seconds", 10), seed));
            return 100 * (makespans.Average(makespan => scenario == plain ? makespan : WorkedBy(makespan)) / known - 1);
        }

        var (shared, own) = (InShifts(plain, _ => "day"), InShifts(plain, service => service.Id));
        double[] gaps =
        [
            GapOf(bench.Today, plain),
            GapOf(bench.Today, shared),
            GapOf(bench.Today, own),
            bench.WantsBaseline ? GapOf(bench.Release, shared) : double.NaN,
        ];
        Bench.Row([instance, .. gaps.Select(gap => $"{gap:F2}%")]);
        return gaps;
    }

    private static Scenario InShifts(Scenario scenario, Func<Service, string> calendarOf)
    {
        var day = new Shift(Enum.GetValues<DayOfWeek>(), TimeSpan.FromHours(Opens), TimeSpan.FromHours(Opens + HoursOpen));
        return scenario with
        {
            Calendars = [.. scenario.Services.Select(calendarOf).Distinct().Select(id => new ShiftCalendar(id, [day]))],
            Services = [.. scenario.Services.Select(service => service with { Calendar = calendarOf(service) })],
        };
    }

    private static double WorkedBy(double time) => HoursOpen * Math.Floor(time / 24) + (time % 24 - Opens);
}
