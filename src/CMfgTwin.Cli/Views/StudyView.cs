namespace CMfgTwin.Cli;

internal static class StudyView
{
    private const int RowsShown = 10;

    public static void Show(Page page, Planning planning, StudyResult study)
    {
        var results = study.Focus;
        var tables = new StudyTables(planning, study);
        if (results.Count == 0)
            return;

        var showsPlan = !DispatchRule.Govern(planning.Scenario);
        var plan = study.HasSeveralPlans ? $"plan {study.Leader.PlanIndex}" : "the chosen plan";
        var futures = Readout.Count(results.Max(result => result.Replications), "simulated future");
        var subject = showsPlan ? $"How {plan} holds up" : "How the shop fares";
        page.Heading($"{subject} in {futures}{(study.WasInterrupted ? ", before the interrupt" : "")}");
        foreach (var warning in Warnings(study))
            page.Say(warning);
        ShowKpis(page, results, showsPlan);
        TableView.Show(
            page,
            new[] { tables.Candidates(), tables.Promises(), tables.Sources() }.OfType<Table>(),
            mostRows: study.Correction is null ? RowsShown : 2 * RowsShown
        );
        page.Heading("In short");
        foreach (var (lead, text) in new Answer(planning, study).Sentences())
            page.Say($"  {lead} {text}");
    }

    public static IEnumerable<string> Warnings(StudyResult study) =>
        study
            .Results.Where(result => result.UnfinishedReplications > 0)
            .Select(result =>
                $"Warning: under {study.NameOf(result)}, orders stay unfinished in {result.UnfinishedReplications} of {Readout.Count(result.Replications, "future")}. "
                + "Its times and costs leave those futures out, so they cannot be compared with another policy's."
            );

    private static void ShowKpis(Page page, List<PolicyResult> results, bool showsPlan)
    {
        string[] IfPlanned(string text) => showsPlan ? [text] : [];
        var shown = results[0]
            .Kpis.Keys.Where(kpi => showsPlan || !kpi.IsAboutPlan())
            .Where(kpi =>
                kpi is Kpi.Makespan or Kpi.OnTime or Kpi.WithinLimits
                    ? results.Any(result => kpi == Kpi.Makespan || result.Kpis[kpi].N > 0)
                    : results.Any(result => result.Kpis[kpi].Max > 0)
            );
        page.Table(
            [
                "",
                .. IfPlanned("\nplanned"),
                .. results.SelectMany(result => new[] { result.Policy + "\nmean", "\n±", "\nbad case" }),
            ],
            shown.Select<Kpi, IEnumerable<string>>(kpi =>
                [
                    page.Readout.Label(kpi.Name()),
                    .. IfPlanned(Readout.Figure(kpi.Name(), results[0].Planned[kpi])),
                    .. results
                        .Select(result => result.Kpis[kpi])
                        .SelectMany(statistic =>
                            new[] { statistic.Mean, Readout.TwoDigits(statistic.HalfWidth()), statistic.BadCase(kpi) }
                        )
                        .Select(value => Readout.Figure(kpi.Name(), value)),
                ]
            )
        );
        page.Say($"  ±: the 95% interval of the mean. {StudyTables.BadCaseNote}");
    }
}
