namespace CMfgTwin.Reports;

/// <summary>The report of a back-test: the answer, the scores, the calibration chart, and how each cut-off fared.</summary>
internal static class BacktestReport
{
    public static void Write(string path, RunInfo run, IReadOnlyList<Table> tables)
    {
        var page = new HtmlPage("Do the promises come true?", $"back-test · run {run.Id}");
        void AddChart(string chart, string table, string note)
        {
            if (tables.FirstOrDefault(candidate => candidate.Name == table) is not { Rows.Count: > 0 } figures)
                return;
            page.Heading(figures.Title);
            page.Chart(chart, json => json.WriteTables([figures]));
            page.Note(note);
        }

        var findings = tables.Where(table => table.Name == BacktestTables.Findings).SelectMany(table => table.Rows);
        page.Answer(findings.Select(row => (TableFormat.Readable(row[0]), TableFormat.Readable(row[^1]))));

        // All but the first column hold figures, though they are stored as text.
        var scores = tables.Where(table => !table.IsDetail && table.Name != BacktestTables.Findings).ToList();
        page.Section(scores.Select(table => table with { Words = 1 }).FirstOrDefault());
        AddChart(
            "calibration",
            BacktestTables.Coverage,
            "A true forecast lies on the diagonal. Below it the dates are too early, and above it later than need be. "
                + "Bars are 95% intervals. A point is missing where nearly all its dates lie beyond the log."
        );
        AddChart("cutOffs", BacktestTables.CutOffs, "The orders of one cut-off share their luck, so single points stray far. "
                + "The loss falls toward the log's end, where dates are cut.");
        foreach (var table in scores.Skip(1))
            page.Section(table with { Words = table.Name == BacktestTables.Skipped ? 2 : 1 });
        AtomicFile.Write(path, page.WriteTo);
    }
}
