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
        if (state.Outages.Count > 0)
            page.Answer(state.Outages.Select(Sentence));
        page.Heading("The plan from now");
        if (state.Book.OpenCount == 0)
            page.Paragraph("There is no work left.");
        else
            page.Chart("gantt", json => GanttData.Write(json, forecast.Outlook.Plan, []));
        page.Section(
            PromiseTable.Of(
                $"What can be promised, from {Readout.Count(settings.Replications, "future")}",
                forecast.OpenOrders,
                settings.Policy.Name,
                readout
            )
        );
        return page;
    }
}
