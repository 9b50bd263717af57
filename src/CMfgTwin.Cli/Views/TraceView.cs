namespace CMfgTwin.Cli;

internal static class TraceView
{
    private const int MostEventsShown = 60;

    public static void Show(Page page, Plan plan, Policy policy, Replication replication)
    {
        var trace = replication.Trace;
        PlanView.ShowOperations(page, "Operations as they ran", trace.Operations, trace.Setups, ResultFiles.TraceTable);
        var events = Events(page, trace).OrderBy(entry => entry.At).ToList();
        if (events.Count > 0)
        {
            page.Heading("Disruptions");
            page.Table(
                [page.Readout.InstantLabel("at"), ""],
                events.Take(MostEventsShown).Select(entry => new[] { page.Readout.Instant(entry.At), entry.What }),
                wordColumns: 2
            );
            if (events.Count > MostEventsShown)
                page.Say($"  … and {events.Count - MostEventsShown} more, in trace.json.");
        }

        page.Heading($"Replication {replication.Number} under {policy.Name}");
        if (
            trace.Orders.Where(order => order is { Completion: null, IsCancelled: false }).Select(order => order.Id).ToList() is
            { Count: > 0 } unfinished
        )
        {
            page.Say($"Warning: these orders stay unfinished, so there are no times and costs: {string.Join(", ", unfinished)}.");
        }

        var planned = KpiSheet.Of(plan).ToDictionary(plan.Problem.Scenario);
        page.Table(
            ["", "planned", "realised"],
            replication.Kpis.Select(kpi =>
                new[]
                {
                    page.Readout.Label(kpi.Key.Name()),
                    Readout.Figure(kpi.Key.Name(), planned[kpi.Key]),
                    Readout.Figure(kpi.Key.Name(), kpi.Value),
                }
            )
        );
    }

    private static IEnumerable<(double At, string What)> Events(Page page, Trace trace) =>
        [
            .. trace.Outages.Select(outage =>
                (
                    outage.Start,
                    $"{Readout.UnitName(outage.Service, outage.Unit)} is down{(outage.End is null ? "" : $", until {page.Readout.Instant(outage.End)}")}"
                )
            ),
            .. trace.LostWork.Select(lost => (lost.End ?? lost.Start, $"the work on {lost.Order}/{lost.Step} is lost")),
            .. trace
                .Orders.Where(order => order.IsUrgent)
                .Select(order =>
                    (
                        order.Release,
                        $"urgent order {order.Id} arrives, due at {page.Readout.Due(order.Due)}; {(order.Completion is null ? "never complete" : $"complete at {page.Readout.Instant(order.Completion)}")}"
                    )
                ),
            .. trace.Rework.Select(failed => (failed.End ?? failed.Start, $"{failed.Order}/{failed.Step} fails its inspection")),
            .. trace.Notices.Select(notice => (notice.At, notice.Text)),
            .. trace.Replans.Select(replan =>
                (
                    replan.At,
                    $"re-plan: {Readout.Count(replan.Changes, "step")} moved, makespan expected {page.Readout.Amount("makespan", replan.Makespan)}"
                )
            ),
        ];
}
