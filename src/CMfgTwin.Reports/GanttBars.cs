using System.Text.Json;

namespace CMfgTwin.Reports;

/// <summary>Writes the bars of a Gantt chart. Each has a row, a start and an end, and the other keys that it needs.</summary>
internal sealed class GanttBars(Utf8JsonWriter json, Network network)
{
    private const int Decimals = 4;

    public void Write(string key, IEnumerable<OperationBar> bars) =>
        Write(key, bars, bar => RowsOf(bar.Service, bar.Unit), WriteOperation);

    /// <summary>One bar for each of an item's rows.</summary>
    public void Write<T>(string key, IEnumerable<T> items, Func<T, IEnumerable<int>> rowsOf, Action<T> writeKeys) =>
        json.WriteObjects(key, items.SelectMany(rowsOf, (item, row) => (Item: item, Row: row)), bar =>
        {
            json.WriteNumber("row", bar.Row);
            writeKeys(bar.Item);
        });

    public void WriteSpan(double start, double end)
    {
        json.WriteNumber("start", Math.Round(start, Decimals));
        json.WriteNumber("end", Math.Round(end, Decimals));
    }

    /// <summary>There is a row for each unit. Without a unit, all of the service's are meant.</summary>
    public IEnumerable<int> RowsOf(string service, int? unit)
    {
        if (!network.ServiceNumbers.TryGetValue(service, out var number))
            return [];
        var first = network.LaneOf(number).FirstUnit;
        return unit is { } one ? [first + one - 1] : Enumerable.Range(first, network.Services[number].Capacity);
    }

    private void WriteOperation(OperationBar bar)
    {
        var work = bar.Operation;
        WriteSpan(work.Start, work.End ?? work.Start);
        json.WriteString("order", work.Order);
        json.WriteString("step", Readout.StepOf(work));
        json.WriteAny("notes", bar.Notes);
        json.WriteAny("after", bar.After, step =>
        {
            json.WriteString("order", step.Order);
            json.WriteString("step", step.Label);
        });
        if (bar.IsUnderWay)
            json.WriteBoolean("running", true);
        if (bar.IsMoved)
            json.WriteBoolean("moved", true);
        if (bar.IsHelp)
            json.WriteBoolean("helps", true);
        if (bar.Members > 1)
        {
            json.WriteNumber("member", bar.Member);
            json.WriteNumber("members", bar.Members);
        }
    }
}
