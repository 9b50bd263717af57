using System.Globalization;

namespace CMfgTwin.Studies;

/// <summary>The tables of a sweep. Each row begins with its point and its policy.</summary>
internal sealed class SweepTables
{
    private readonly string[] labels;
    private readonly List<Outcome> outcomes;
    private readonly Scenario first;

    private SweepTables(IReadOnlyList<string> keys, IReadOnlyList<SweepPoint> points)
    {
        (labels, first) = ([.. keys, "policy"], points[0].Scenario);
        var isNumeric = keys.Select((_, column) => points.All(point => NumberIn(point.Values[column]) is not null)).ToList();
        IEnumerable<object?> ValuesOf(SweepPoint point) =>
            point.Values.Select((value, column) => isNumeric[column] ? NumberIn(value) : (object)value);
        outcomes =
        [
            .. points.SelectMany(
                point => point.Result.Results,
                (point, result) => new Outcome([.. ValuesOf(point), result.Policy], point.Scenario, result)
            ),
        ];
    }

    private Kpi Main => first.Objectives[0].ToKpi();

    /// <summary>An overview, and tidy tables of every KPI and every order.</summary>
    public static Table[] Of(IReadOnlyList<string> keys, IReadOnlyList<SweepPoint> points, bool sharesPlan)
    {
        if (points.Count == 0)
            return [];
        var tables = new SweepTables(keys, points);
        return [tables.Overview(sharesPlan, NoteOnLimit(points)), tables.Kpis(), tables.Orders()];
    }

    private static string NoteOnLimit(IReadOnlyList<SweepPoint> points)
    {
        var reached = points.Select(point => point.Result.Cutoff?.Replications).OfType<long>().ToList();
        if (reached.Count == 0)
            return "";
        var ended = FormattableString.Invariant($"{reached.Count} of the points early, one at future {reached.Min()}");
        return $" The study limit ended {ended}, so they share only their first futures. sweep.csv has each n and interval.";
    }

    private static double? NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    private static object? Cell(Kpi kpi, double? value) => kpi.MoreIsBetter() && value is { } share ? new Share(share) : value;

    private Table Overview(bool sharesPlan, string noteOnLimit)
    {
        var shown = first.Objectives.Select(objective => objective.ToKpi()).Union([Kpi.Makespan, Kpi.OnTime]).ToList();
        shown.RemoveAll(kpi =>
            kpi != Main && outcomes.TrueForAll(outcome => outcome.Result.Kpis.GetValueOrDefault(kpi) is not { N: > 0 })
        );
        var withLowTail = shown.FindAll(KpiFacts.MoreIsBetter);
        object?[] Row(Outcome outcome) =>
            [
                .. outcome.Labels,
                Cell(Main, outcome.Result.Planned.GetValueOrDefault(Main)),
                .. shown.Select(kpi => Cell(kpi, outcome.Result.Kpis.GetValueOrDefault(kpi)?.Mean)),
                Cell(Main, outcome.Result.Kpis.GetValueOrDefault(Main)?.P90),
                outcome.Result.UnfinishedReplications,
                .. withLowTail.Select(kpi => Cell(kpi, outcome.Result.Kpis.GetValueOrDefault(kpi)?.P10)),
            ];

        var plans = sharesPlan
            ? "All points follow one plan."
            : $"Each point has a plan of its own, made for {string.Join(" and ", first.Objectives.Select(Names.Name))} alone, so other figures may get worse where those get better. With --plan all follow one.";
        string[] columns =
        [
            .. labels,
            $"planned_{Main.Name()}",
            .. shown.Select(Names.Name),
            $"{Main.Name()}_p90",
            "unfinished_futures",
            .. withLowTail.Select(kpi => $"{kpi.Name()}_p10"),
        ];
        return new Table("points", "Means at each point, in the same futures", columns, outcomes.ConvertAll(Row))
        {
            Words = labels.Length,
            Note = $"Times are in {first.Units.Time}. {plans}{noteOnLimit}",
        };
    }

    private Table Kpis()
    {
        static object?[] Row(Outcome outcome, KeyValuePair<Kpi, Statistic> kpi) =>
            [
                .. outcome.Labels,
                kpi.Key.Name(),
                kpi.Key.UnitIn(outcome.Scenario.Units),
                outcome.Result.Planned[kpi.Key],
                .. kpi.Value.KpiParts().Select(part => part.Value),
            ];

        var rows = outcomes.SelectMany(outcome => outcome.Result.Kpis.OrderBy(kpi => kpi.Key != Main), Row);
        return new Table(
            "sweep",
            "Every KPI at each point",
            [.. labels, "kpi", "unit", "planned", .. StatisticParts.KpiKeys],
            [.. rows]
        )
        {
            IsDetail = true,
        };
    }

    private Table Orders()
    {
        var rows = outcomes.SelectMany(outcome =>
        {
            var dates = Dates.Of(outcome.Scenario);
            object?[] Instant(double? time) => [time, time is null ? null : dates?.Iso(time.Value)];
            object?[] Row(OrderResult order) =>
                [
                    .. outcome.Labels,
                    order.Id,
                    .. Instant(order.Due),
                    .. Instant(order.PlannedCompletion),
                    order.OnTime?.Mean,
                    .. Instant(order.Completion.P95),
                    order.Finishes?.Mean,
                    order.IsDone,
                ];
            return outcome.Result.Orders.Where(order => order.Stream is null).Select(Row);
        });
        return new Table(
            "orders",
            "Every order at each point",
            [.. labels, "order", "due", "due_date", "planned", "planned_date", "on_time", "p95", "p95_date", "finishes", "done"],
            [.. rows]
        )
        {
            IsDetail = true,
        };
    }

    private sealed record Outcome(object?[] Labels, Scenario Scenario, PolicyResult Result);
}
