using System.Globalization;

namespace CMfgTwin.Studies;

/// <summary>One point of a grid: the value of each key that is varied, and what its study found.</summary>
internal sealed record SweepPoint(IReadOnlyList<string> Values, Scenario Scenario, StudyResult Result);

internal static class SweepTables
{
    /// <summary>An overview, and a tidy table with a row for each point, policy and KPI.</summary>
    public static Table[] Of(IReadOnlyList<string> keys, IReadOnlyList<SweepPoint> points)
    {
        if (points is not [var first, ..]) return [];
        var shown = first.Scenario.Objectives.Select(objective => objective.ToKpi()).Union([Kpi.Makespan, Kpi.OnTime]).ToList();
        var isNumeric = keys.Select((_, column) => points.All(point => double.TryParse(point.Values[column], NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number))).ToList();
        var results = points.SelectMany(point => point.Result.Results, (point, result) => (point.Scenario, Result: result, Labels: (object?[])
            [.. point.Values.Select((value, column) => isNumeric[column] ? double.Parse(value, CultureInfo.InvariantCulture) : (object)value), result.Policy])).ToList();
        shown.RemoveAll(kpi => kpi != shown[0] && results.TrueForAll(row => row.Result.Kpis.GetValueOrDefault(kpi) is not { N: > 0 }));

        return
        [
            new("points", "Means at each point, in the same futures", [.. keys, "policy", $"planned_{shown[0].Name()}", .. shown.Select(Names.Name), $"{shown[0].Name()}_p90", "unfinished_futures"],
            [
                .. results.Select<(Scenario Scenario, PolicyResult Result, object?[] Labels), object?[]>(row =>
                [
                    .. row.Labels, row.Result.Planned.GetValueOrDefault(shown[0]), .. shown.Select(kpi => row.Result.Kpis.GetValueOrDefault(kpi)?.Mean),
                    row.Result.Kpis.GetValueOrDefault(shown[0])?.P90, row.Result.UnfinishedReplications,
                ]),
            ]) { Words = keys.Count + 1 },
            new("sweep", "Every KPI at each point", [.. keys, "policy", "kpi", "unit", "planned", .. new Statistic().Parts().Select(part => part.Key)],
            [
                .. results.SelectMany(row => row.Result.Kpis.OrderBy(kpi => kpi.Key != shown[0]).Select<KeyValuePair<Kpi, Statistic>, object?[]>(kpi =>
                    [.. row.Labels, kpi.Key.Name(), UnitOf(kpi.Key, row.Scenario.Units), row.Result.Planned[kpi.Key], .. kpi.Value.Parts().Select(part => part.Value)])),
            ]) { IsDetail = true },
        ];
    }

    private static string UnitOf(Kpi kpi, Units units) =>
        Names.Find<Objective>(kpi.Name()) is { } objective ? units.Of(objective) : kpi == Kpi.StartShift ? units.Time : kpi.MoreIsBetter() ? "0 to 1" : "count";
}
