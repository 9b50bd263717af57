namespace CMfgTwin.Tests;

/// <summary>A row of an invented log. Its times are hours from Monday 2026-01-05 00:00.</summary>
internal sealed record InventedRow(
    string Order,
    string Product,
    string Step,
    string Machine,
    double Start,
    double End,
    int Quantity
);

/// <summary>Invented production logs for back-tests.</summary>
internal static class InventedLog
{
    public static readonly string[] Route = ["cut", "weld", "pack"];

    private static readonly DateTime Monday = new(2026, 1, 5);

    /// <summary>Orders come at even times. Each step takes up to a thirtieth of the longest wait, which follows it.</summary>
    public static List<InventedRow> Rows(int orders, double every, double longestWait)
    {
        var (rows, random) = (new List<InventedRow>(), new RandomStream(7));
        for (var order = 0; order < orders; order++)
        {
            var start = order * every + 1;
            foreach (var step in Route)
            {
                var end = start + random.Between(0.5, 1) * longestWait / 30;
                rows.Add(
                    new InventedRow($"W{order}", order % 2 == 0 ? "gate" : "rail", step, step + "-1", start, end, 5 + order % 4)
                );
                start = end + random.Between(0, longestWait);
            }
        }

        return rows;
    }

    public static string Csv(IEnumerable<InventedRow> rows, bool hasDates = true)
    {
        string Time(double hours) =>
            hasDates ? $"{Monday.AddHours(hours):yyyy-MM-dd HH:mm:ss}" : FormattableString.Invariant($"{hours:F3}");
        var lines = rows.Select(row =>
            $"{row.Order},{row.Product},{row.Step},{row.Machine},{Time(row.Start)},{Time(row.End)},{row.Quantity}\n"
        );
        return "order,product,step,machine,start,end,quantity\n" + string.Concat(lines);
    }

    public static string Routes(IEnumerable<InventedRow> rows) =>
        "order,step\n" + string.Concat(rows.Select(row => $"{row.Order},{row.Step}\n"));
}
