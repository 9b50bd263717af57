namespace CMfgTwin.Formats;

/// <summary>Writes a simulated future as the production log that its shop would have kept.</summary>
internal sealed class TraceLog(Scenario scenario, Trace trace)
{
    private const string Production = "production";
    private const string Setup = "setup";
    private const string Breakdown = "breakdown";

    private readonly Dates? dates = Dates.Of(scenario);

    public void Write(Stream stream)
    {
        var orders = trace.Orders.ToDictionary(order => order.Id);
        var unit = dates is null ? $" ({scenario.Units.Time})" : "";
        string[] header = ["order", "product", "step", "service", "start" + unit, "end" + unit, "quantity", "type"];
        using var csv = new CsvTable(stream, header);
        foreach (var row in Rows().OrderBy(row => row.Start))
        {
            var order = orders.GetValueOrDefault(row.Order);
            csv.Text(row.Order);
            csv.Text(order?.Product ?? "");
            csv.Text(row.Step);
            csv.Text(row.Service);
            WriteInstant(csv, row.Start);
            WriteInstant(csv, row.End);
            csv.Number(order?.Quantity ?? double.NaN);
            csv.Text(row.Type);
            csv.EndRow();
        }
    }

    /// <summary>Attempts that failed or were spoilt are work like any other: a shop books them too.</summary>
    private IEnumerable<LogRow> Rows()
    {
        static LogRow RowOf(Operation done, string type) => new(done.Order, done.Step, done.Service, done.Start, done.End, type);

        var attempts = trace.LostWork.Concat(trace.Rework).Concat(trace.Operations);
        var breakdowns = trace.Outages.Where(outage => !IsAbsence(outage));
        return
        [
            .. StatedRows(scenario.State.SettingUp, Setup),
            .. StatedRows(scenario.State.Finished, Production),
            .. breakdowns.Select(outage => new LogRow("", "", outage.Service, outage.Start, outage.End, Breakdown)),
            .. trace.Setups.Select(setup => RowOf(setup, Setup)),
            .. attempts.Select(attempt => RowOf(attempt, Production)),
        ];
    }

    /// <summary>What was over before the future began, as far as the scenario gives its times.</summary>
    private static IEnumerable<LogRow> StatedRows(IEnumerable<PastWork> past, string type)
    {
        foreach (var work in past)
        {
            if (work is { Start: { } start, End: { } end })
                yield return new LogRow(work.Order, work.Step, work.Service, start, end, type);
        }
    }

    /// <summary>A service that has yet to join, or has left, is not broken.</summary>
    private bool IsAbsence(TracedOutage outage)
    {
        bool IsAt(ServiceChange change, double time) =>
            change.Service == outage.Service && Ticks.From(change.At) == Ticks.From(time);

        if (outage.End is not { } end)
            return scenario.Disruptions.Leaves.Any(leave => IsAt(leave, outage.Start));
        return scenario.Disruptions.Joins.Any(join => IsAt(join, end));
    }

    private void WriteInstant(CsvTable csv, double? time)
    {
        if (time is { } known && dates?.Iso(known) is { } date)
            csv.Text(date);
        else
            csv.Number(time ?? double.NaN);
    }

    /// <summary>A breakdown has no order and no step, and no end if it outlasted the future.</summary>
    private sealed record LogRow(string Order, string Step, string Service, double Start, double? End, string Type);
}
