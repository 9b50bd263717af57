namespace CMfgTwin.Formats;

/// <summary>Finds the columns of a file of routes, and whether it is a log.</summary>
internal sealed class RouteColumns
{
    private const int MostListed = 40;

    private static readonly HeadingRanks Usual = new("planned_routes");

    private readonly Sheet sheet;
    private readonly Row header;
    private readonly IReadOnlyDictionary<LogRole, string> named;
    private readonly Dictionary<string, int> columns = [];
    private readonly HashSet<int> taken = [];

    /// <param name="sheet">For errors.</param>
    /// <param name="header">Its headings.</param>
    /// <param name="named">The headings that were named for the log. They count here too.</param>
    public RouteColumns(Sheet sheet, Row header, IReadOnlyDictionary<LogRole, string> named)
    {
        (this.sheet, this.header, this.named) = (sheet, header, named);
        Take("order", "step", "sequence");
        if (!Has("order") || !Has("step"))
        {
            var key = Has("order") ? "step" : "order";
            var headings = string.Join(", ", header.Cells.Take(MostListed).Select(cell => cell.Text));
            throw sheet
                .At(header.Number)
                .Exception($"no column gives the {key}. Call it \"{key}\". The headings are: {headings}.");
        }

        // Outside a log, "Finish" is a due date, and a status of S marks no set-up.
        IsLog = IsThere("lifecycle") || (IsThere("service") && IsThere("start") && IsThere("end"));
        if (IsLog)
            TakeFirst("start", "end", "type");
        Take("release", "due");

        // A log's quantity may be the pieces of a row, which only the log's own reader can tell.
        if (!IsLog || Has("sequence"))
            Take("quantity", "product");
    }

    /// <summary>Whether its rows are reports of work, of which a step may have several.</summary>
    public bool IsLog { get; }

    /// <summary>-1 for a column that is not there.</summary>
    public int this[string key] => columns.GetValueOrDefault(key, -1);

    public static string? KeyOf(string heading) => Usual.KeyOf(heading);

    public bool Has(string key) => columns.ContainsKey(key);

    private bool IsThere(string key) => Best(key).Count > 0;

    private void Take(params string[] keys)
    {
        foreach (var key in keys)
        {
            if (Best(key) is [var first, var second, ..])
            {
                var doubt = $"the {key} may be \"{header[first].Text}\" or \"{header[second].Text}\".";
                throw sheet.At(header.Number, second).Exception($"{doubt} Call the right one \"{key}\".");
            }

            TakeFirst(key);
        }
    }

    /// <summary>Of "End date" and "End time" one is enough to sort by, but neither is left for another key.</summary>
    private void TakeFirst(params string[] keys)
    {
        foreach (var key in keys)
        {
            var best = Best(key);
            taken.UnionWith(best);
            if (best.Count > 0)
                columns[key] = best[0];
        }
    }

    private List<int> Best(string key)
    {
        var free = Enumerable.Range(0, header.Cells.Length).Except(taken).ToList();
        var name = Names.Find<LogRole>(key) is { } role ? named.GetValueOrDefault(role, "") : "";
        var called = free.FindAll(column => LogColumns.IsCalled(header[column].Text, name));
        if (called.Count > 0)
            return called;
        var ranks = free.GroupBy(column => Usual.RankOf(header[column].Text, key)).Where(rank => rank.Key >= 0);
        return [.. ranks.MinBy(rank => rank.Key) ?? Enumerable.Empty<int>()];
    }
}
