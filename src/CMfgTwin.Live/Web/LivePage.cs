using CMfgTwin.Reports;

namespace CMfgTwin.Live;

/// <summary>The page of the live twin: what is down, the plan from now, and the promises.</summary>
internal static class LivePage
{
    public static HtmlPage Of(Forecast forecast, LiveSettings settings)
    {
        var state = forecast.Outlook.State;
        var scenario = state.Model.Scenario;
        var readout = new Readout(state.Model.Scenario);
        string Moment(double ticks) => readout.Moment(Ticks.ToUnits(ticks));
        (string, string) Sentence(Downtime outage) =>
            (
                $"{scenario.Services[outage.Service].Id} is down.",
                outage.Duration is null
                    ? "No end is in sight."
                    : $"It is expected back at {Moment(outage.ExpectedEnd(state.Now))}."
            );

        string[] facts =
        [
            $"Live at {Moment(state.Now)}",
            Readout.Count(state.Book.OpenCount, "open order"),
            Readout.Count(state.Plan.Reschedules, "re-plan"),
            $"policy {settings.Policy.Name}",
        ];
        var page = new HtmlPage(scenario.Name, string.Join(" · ", facts)) { IsLive = true };
        List<(string, string)> news = [.. state.Outages.Select(Sentence), .. Overdue(state, readout)];
        if (news.Count > 0)
            page.Answer(news);
        page.Section(Teams(state, readout));
        page.Heading("The plan from now");
        if (state.Book.OpenCount == 0)
            page.Paragraph("There is no work left.");
        else
            page.Chart("gantt", json => GanttData.Write(json, forecast.Outlook.Plan, []));
        if (settings.Policy is DispatchRule && state.Book.OpenCount > 0)
            page.Note($"This plan is a proposal. The dates below are for a shop that works by the rule {settings.Policy.Name}.");
        page.Section(
            PromiseTable.Of(
                $"What can be promised, from {Readout.Count(settings.Replications, "future")}",
                forecast.OpenOrders,
                settings.Policy.Name,
                readout
            )
        );
        if (settings.Correction is { } correction && state.Book.OpenCount > 0)
        {
            var trial = CorrectionNotes.Judgement(correction.Trial, correction.LossUnit);
            page.Note($"{CorrectionNotes.Effect(correction.Factors)} {trial}");
        }

        return page;
    }

    private static IEnumerable<(string, string)> Overdue(ShopState state, Readout readout) =>
        from delivery in state.Stockroom.Outstanding
        where delivery.After(delivery.Time.Nominal) < state.Now
        let expected = readout.Moment(Ticks.ToUnits(delivery.ExpectedAt(state, Level.Nominal)))
        select ($"A delivery of {delivery.Material} is late.", $"It is expected at {expected}.");

    /// <summary>The work under way that has helpers or is a batch. Null if there is none.</summary>
    private static Table? Teams(ShopState state, Readout readout)
    {
        var network = state.Model.Network;
        string NameOf(UnitState unit)
        {
            var held = HeldUnit.Of(network, unit.Lane.Service, unit.Number);
            return Readout.UnitName(held.Service, network.Services[unit.Lane.Service].Capacity > 1 ? held.Unit : null);
        }

        object?[] Row(UnitState unit) =>
            [
                NameOf(unit),
                (unit.Setup is null ? "" : "set-up for ") + string.Join(", ", unit.Steps.ToArray().Select(step => step.Name())),
                string.Join(", ", unit.Helpers.Select(NameOf)),
                readout.Instant(Ticks.ToUnits(unit.Start)),
            ];
        object?[][] rows = [.. state.Units.Where(unit => unit.Helpers.Length > 0 || unit.Steps.Length > 1).Select(Row)];
        string[] columns = ["service", "steps", "with", readout.InstantLabel("since")];
        return rows.Length == 0 ? null : new Table("teams", "Working together now", columns, rows) { Words = 3 };
    }
}
