namespace CMfgTwin.Cli;

internal static class StudyView
{
    private const int OrdersShown = 5;

    public static void Show(Page page, StudyResult study)
    {
        var results = study.Results.Where(result => result.Replications > 0).ToList();
        if (results.Count == 0) return;
        page.Heading($"How the chosen plan holds up in {Readout.Count(results.Min(result => result.Replications), "simulated future")}{(study.IsComplete ? "" : ", before the interrupt")}");
        foreach (var warning in Warnings(study)) page.Say(warning);
        ShowKpis(page, results);
        ShowOrdersAtRisk(page, results);
    }

    public static IEnumerable<string> Warnings(StudyResult study) => study.Results.Where(result => result.UnfinishedReplications > 0).Select(result =>
        $"Warning: under {result.Policy}, orders stay unfinished in {result.UnfinishedReplications} of {Readout.Count(result.Replications, "future")}. "
        + "Its times and costs leave those futures out, so they cannot be compared with another policy's.");

    private static void ShowKpis(Page page, List<PolicyResult> results)
    {
        var shown = results[0].Kpis.Keys.Where(kpi => kpi is Kpi.Makespan or Kpi.OnTime ? results.Any(result => kpi == Kpi.Makespan || result.Kpis[kpi].N > 0) : results.Any(result => result.Kpis[kpi].Max > 0));
        page.Table(
            ["", "\nplanned", .. results.SelectMany(result => new[] { result.Policy + "\nmean", "\n±", "\np90" })],
            shown.Select<Kpi, IEnumerable<string>>(kpi =>
            [
                page.Readout.Label(kpi.Name()),
                Readout.Figure(kpi.Name(), results[0].Planned[kpi]),
                .. results.Select(result => result.Kpis[kpi]).SelectMany(statistic => new[] { statistic.Mean, TwoDigits(statistic.CiHigh - statistic.Mean), statistic.P90 })
                    .Select(value => Readout.Figure(kpi.Name(), value)),
            ]));
        page.Say("  ±: the 95% interval of the mean. p90: nine futures in ten stay at or below it.");
    }

    private static void ShowOrdersAtRisk(Page page, List<PolicyResult> results)
    {
        var dated = OrderRisk.SideBySide(results).FindAll(order => order.Any(risk => risk?.OnTime is not null));
        if (dated.Count == 0) return;
        var atRisk = dated.Where(order => order.Any(risk => risk?.OnTime?.Mean < 1)).Take(OrdersShown).ToList();
        page.Heading(atRisk.Count > 0 ? "The orders most at risk" : "Every order was on time in every future");
        if (atRisk.Count == 0) return;
        page.Table(
            ["\norder", "\n" + page.Readout.InstantLabel("due"), "\nplanned", .. results.SelectMany(result => new[] { result.Policy + "\non time", "\np90" })],
            atRisk.Select<OrderRisk?[], IEnumerable<string>>(order => order.OfType<OrderRisk>().First() is var first
                ? [first.Name, page.Readout.Instant(first.Order?.Due), page.Readout.Instant(first.Order?.PlannedCompletion), .. order.SelectMany(risk => new[] { Readout.Percent(risk?.OnTime?.Mean), page.Readout.Instant(risk?.Order?.Completion.P90) })]
                : []));
    }

    private static double? TwoDigits(double? value) =>
        value is > 0 and var number && Math.Pow(10, Math.Floor(Math.Log10(number)) - 1) is var unit ? Math.Round(number / unit) * unit : value;
}
