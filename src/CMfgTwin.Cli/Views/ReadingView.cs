namespace CMfgTwin.Cli;

/// <summary>What check has understood of a scenario's tables.</summary>
internal static class ReadingView
{
    private const int MostServicesShown = 60;

    /// <summary>For JSON: every column of every table, the totals, and the work.</summary>
    public static List<Table> Tables(IEnumerable<TableReading> readings, Scenario scenario)
    {
        var totals = new ShopTotals(scenario);
        var columns = readings.SelectMany(reading => new ColumnAccount(reading).Rows());
        return [new Table("columns", "Columns", ColumnAccount.Headings, [.. columns]), totals.Totals(), totals.Work()];
    }

    public static void Show(Page page, IEnumerable<TableReading> readings, Scenario scenario)
    {
        foreach (var reading in readings.Where(reading => reading.Table.Rows.Count + reading.Table.LeftOut.Count > 0))
            ShowColumns(page, reading);

        var totals = new ShopTotals(scenario);
        page.Heading("Totals");
        page.Table(["what", "in all"], totals.Totals().Rows.Select(row => new[] { row[0], row[2] }.Select(TableFormat.Readable)));
        var work = totals.Work();
        TableView.Show(page, [work with { Rows = [.. work.Rows.Take(MostServicesShown)] }], mostRows: MostServicesShown);
        if (work.Rows.Count > MostServicesShown)
            page.Say($"  … and {Readout.Count(work.Rows.Count - MostServicesShown, "more service")}, with --json.");
        page.Say("");
    }

    private static void ShowColumns(Page page, TableReading reading)
    {
        var account = new ColumnAccount(reading);
        var rows = account
            .Rows()
            .Select(row => ColumnAccount.Headings.Zip(row).ToDictionary())
            .ToLookup(row => row["key"] is not null);
        string[] shown = ["column", "key", "unit", "summary", "values", "sum"];
        page.Heading($"{reading.Table.Kind.Name}, from {reading.Table.Sheet.Source}: {account.RowCounts()}");
        page.Table(
            ["column", "read as", "unit", "holds", "filled", "sum"],
            rows[true].Select(row => shown.Select(name => row[name] is null ? "" : TableFormat.Readable(row[name]))),
            wordColumns: 4
        );
        if (rows[false].Any())
            page.Say($"  Not read: {string.Join(", ", rows[false].Select(row => row["column"]).Distinct())}");
    }
}
