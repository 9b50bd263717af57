using System.Text.Json;

namespace CMfgTwin.Reports;

/// <summary>The report of a plan, a replication or a study. It opens with the answer.</summary>
internal sealed class StudyReport
{
    private const int PlansListed = 5;
    private const int MovesListed = 200;
    private const int OrdersCharted = 25;

    private readonly RunResults found;
    private readonly PlanOutlook outlook;
    private readonly Readout readout;
    private readonly HtmlPage page;
    private readonly List<PolicyResult> results;
    private readonly bool showsPlan;

    private StudyReport(RunResults found)
    {
        var (scenario, run) = (found.Planning.Scenario, found.Run);
        (this.found, readout) = (found, new Readout(scenario));
        outlook = new PlanOutlook(found.LeadingPlan);
        results = found.Study?.Focus ?? [];
        showsPlan = results.Count == 0 || !DispatchRule.Govern(scenario);
        var futures =
            results.Count > 0 ? $" · {Readout.Count(results.Max(result => result.Replications), "simulated future")}" : "";
        page = new HtmlPage(
            scenario.Name,
            FormattableString.Invariant($"{readout.Size()}{futures} · seed {scenario.Study.Seed} · run {run.Id}")
        );
    }

    public static void Write(string path, RunResults found)
    {
        var report = new StudyReport(found);
        report.page.Answer(PlanSummary.AnswerOf(found, report.outlook));
        report.AddChanges();
        if (report.results.Count > 0 && found.Study is { } outcome)
            report.page.Section(new StudyTables(found.Planning, outcome).Promises());
        if (found.IsPlanAlone)
        {
            report.AddBrief(new PlanSummary(report.outlook).ForPeople());
            report.AddSchedules();
            report.AddFront();
        }
        else
        {
            if (report.showsPlan)
                report.AddFront();
            report.AddSchedules();
        }

        report.page.Section(new SupplyTables(found.LeadingPlan).ForPeople());
        if (report.results.Count > 0 && found.Study is { } study)
        {
            var tables = new StudyTables(found.Planning, study);
            report.AddDistributions();
            report.page.Section(tables.Candidates());
            report.AddRisks();
            report.AddCauses(study.Leader, tables);
            report.AddUtilisation();
        }

        AtomicFile.Write(path, report.page.WriteTo);
    }

    /// <summary>An axis title, which always has a unit, and the factor that turns a share into a percentage.</summary>
    private void WriteAxis(Utf8JsonWriter json, Kpi kpi)
    {
        var measure = kpi.Name();
        var unit = Readout.IsShare(measure) ? "%" : kpi.UnitIn(found.Planning.Scenario.Units);
        json.WriteString("title", $"{Readout.Words(measure)} ({unit})");
        json.WriteNumber("factor", Readout.IsShare(measure) ? 100 : 1);
    }

    private void AddChanges()
    {
        if (ChangeTables.Of(found.Planning, found.Study) is not { } changes)
            return;
        page.Heading(ChangeTables.Title);
        page.Paragraph(string.Join(' ', changes.Sentences()));
        AddBrief(changes.Promises());
        AddBrief(changes.Orders());
        AddBrief(changes.Moves(MovesListed));
    }

    /// <summary>In a short box, so that the chart in which a click follows an order is close by.</summary>
    private void AddBrief(Table? table) => page.Within("div", "class=\"brief\"", () => page.Section(table));

    private void AddFront()
    {
        static IEnumerable<string> Row(RankedPlan ranked, int index)
        {
            var values = ranked.Plan.Objectives.Select(entry => Readout.Range(entry.Key.Name(), entry.Value));
            return [index == 0 ? "0, chosen" : Readout.Number(index), .. values, Readout.Number(ranked.Utility)];
        }

        var (plans, chosen) = (found.Planning.Plans, found.Planning.Chosen);
        var objectives = chosen.Problem.Objectives;
        page.Heading(
            found.Planning.Robust is not null ? "The finalists, at nominal values"
            : plans.Count > 1 ? $"The front: {Readout.Count(plans.Count, "plan")}, none better than another in everything"
            : "The plan"
        );
        if (plans.Count > 1 && objectives.Length > 1)
        {
            page.Chart("front", json =>
                json.WriteObjects("objectives", objectives, objective => WriteFrontAxis(json, objective))
            );
        }

        var labels = chosen.Objectives.Keys.Select(objective => readout.Label(objective.Name()));
        var declines = chosen.Declined.Count > 0 ? $" The chosen plan declines {string.Join(", ", chosen.Declined)}." : "";
        page.Table(["plan", .. labels, "utility"], plans.Take(PlansListed).Select(Row));
        page.Note("In brackets: with every estimate at its low end, and at its high end." + declines);
    }

    private void WriteFrontAxis(Utf8JsonWriter json, Objective objective)
    {
        var kpi = objective.ToKpi();
        var planned = found.Planning.Plans.Select(ranked => ranked.Plan.Objectives[objective].Nominal);
        var studied = (found.Study?.Results ?? []).Where(result => result.Kpis.GetValueOrDefault(kpi)?.Mean is not null);
        WriteAxis(json, kpi);
        json.WriteValues("values", planned, json.WriteNumberValue);
        json.WriteObjects("realised", studied, result =>
        {
            json.WriteNumber("plan", result.PlanIndex);
            json.WriteString("policy", result.Policy);
            json.WriteNumberOrNull("mean", result.Kpis[kpi].Mean);
        });
    }

    private void AddSchedules()
    {
        var futures = showsPlan ? "The plan against what happened" : "What may happen";
        page.Heading(found.Examples.Count > 0 ? futures : "The schedule");

        // The moves are those of the chosen plan, and a study may favour another.
        var changes = outlook.Plan == found.Planning.Chosen ? found.Planning.Changes : null;
        page.Chart("gantt", json => GanttData.Write(json, outlook, found.Examples, changes?.Moved ?? []));
    }

    private void AddDistributions()
    {
        bool IsOfInterest(Kpi kpi) =>
            kpi == Kpi.Makespan || results.Exists(result => result.Kpis.GetValueOrDefault(kpi)?.Max > 0);
        var kpis = results[0].Kpis.Keys.Where(IsOfInterest).Where(kpi => showsPlan || !kpi.IsAboutPlan()).ToList();
        var objectives = found.Planning.Scenario.Objectives.Select(objective => objective.ToKpi());
        var charted = kpis.Intersect([.. objectives, Kpi.Makespan, Kpi.Tardiness, Kpi.OnTime, Kpi.FlowTime]).Take(4);
        var headings = results.SelectMany(result => new[] { $"{result.Policy}: mean", "95% interval", "bad case", "worst 5%" });

        page.Heading(results.Count > 1 ? "The policies side by side" : "How the futures are spread");
        page.Chart("distributions", json => json.WriteObjects("kpis", charted, kpi => WriteHistograms(json, kpi)));
        string[] planned = showsPlan ? ["planned"] : [];
        page.Table(["", .. planned, .. headings], kpis.Select(StatisticsOf));
        page.Note($"The interval is that of the mean. {StudyTables.BadCaseNote} Worst 5%: the mean of those futures (CVaR).");
    }

    private void WriteHistograms(Utf8JsonWriter json, Kpi kpi)
    {
        WriteAxis(json, kpi);
        json.WriteNumberOrNull("planned", showsPlan ? results[0].Planned.GetValueOrDefault(kpi) : null);
        json.WriteObjects("policies", results.Where(result => result.Histograms.ContainsKey(kpi)), result =>
        {
            json.WriteString("name", result.Policy);
            json.WriteNumber("start", result.Histograms[kpi].Start);
            json.WriteNumber("width", result.Histograms[kpi].Width);
            json.WriteValues("counts", result.Histograms[kpi].Counts, json.WriteNumberValue);
        });
    }

    private IEnumerable<string> StatisticsOf(Kpi kpi)
    {
        string Figure(double? value) => Readout.Figure(kpi.Name(), value);
        yield return readout.Label(kpi.Name());
        if (showsPlan)
            yield return Figure(results[0].Planned.GetValueOrDefault(kpi));
        foreach (var statistic in results.Select(result => result.Kpis.GetValueOrDefault(kpi) ?? new Statistic()))
        {
            yield return Figure(statistic.Mean);
            yield return statistic.CiLow is null ? "-" : $"{Figure(statistic.CiLow)} to {Figure(statistic.CiHigh)}";
            yield return Figure(statistic.BadCase(kpi));
            yield return Figure(statistic.Cvar95);
        }
    }

    private void AddRisks()
    {
        var dated = OrderRisk
            .SideBySide(results)
            .Select(risks => (First: risks.OfType<OrderRisk>().First(), Risks: risks))
            .Where(order => order.First.OnTime is not null)
            .Take(OrdersCharted)
            .ToList();
        if (dated.Count == 0)
            return;
        page.Heading("Orders by risk");
        page.Chart("risk", json =>
        {
            json.WriteValues("orders", dated.Select(order => order.First.Name), json.WriteStringValue);
            json.WriteObjects("policies", results.Index(), entry =>
            {
                json.WriteString("name", entry.Item.Policy);
                json.WriteValues("chances", dated.Select(order => order.Risks[entry.Index]?.OnTime), chance =>
                    json.WriteNumbers(chance is null ? [] : [chance.Mean, chance.CiLow, chance.CiHigh])
                );
            });
        });
    }

    private void AddCauses(PolicyResult leader, StudyTables tables)
    {
        var orders = leader
            .Orders.Where(order => order is { LeadTime: not null, Stream: null })
            .OrderByDescending(order => order.LeadTime?.Total)
            .Take(OrdersCharted)
            .Select(order => (order.Id, order.LeadTime?.Parts))
            .ToList();
        if (found.Planning.Scenario.IsOpenShop)
            orders.Add(("mean of all orders", leader.MeanLeadTime));
        var services = leader
            .Services.Where(service => service.Critical > 0)
            .OrderByDescending(service => service.Critical)
            .Take(OrdersCharted)
            .ToList();
        page.Heading("Where the time goes");
        page.Chart("causes", json =>
        {
            json.WriteString("unit", readout.TimeUnit);
            json.WriteValues("orders", orders.Select(order => order.Id), json.WriteStringValue);
            json.WriteObjects("parts", leader.MeanLeadTime.Keys, part =>
            {
                json.WriteString("name", Readout.Words(part));
                var times = orders.Select(order => order.Parts?.GetValueOrDefault(part) ?? 0);
                json.WriteValues("times", times, json.WriteNumberValue);
            });
            json.WriteValues("services", services.Select(service => service.Id), json.WriteStringValue);
            json.WriteValues("critical", services.Select(service => service.Critical ?? 0), json.WriteNumberValue);
        });
        page.Section(tables.Reliefs());
        page.Section(tables.Holdups(2 * PlansListed));
        page.Section(tables.CriticalSteps(2 * PlansListed));
        page.Section(tables.Sources());
    }

    private void AddUtilisation()
    {
        page.Heading("Utilisation");
        page.Chart("utilisation", json =>
        {
            json.WriteValues("services", results[0].Services.Select(service => service.Id), json.WriteStringValue);
            json.WriteValues("planned", results[0].Services.Select(service => service.Planned), json.WriteNumberValue);
            json.WriteObjects("policies", results, result =>
            {
                json.WriteString("name", result.Policy);
                json.WriteValues("shares", result.Services.Select(service => service.Utilisation ?? 0), json.WriteNumberValue);
            });
        });
    }
}
