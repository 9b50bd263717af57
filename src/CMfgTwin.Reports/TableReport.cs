namespace CMfgTwin.Reports;

/// <summary>The report of a comparison of solvers, a sweep, or a paper's experiment.</summary>
internal static class TableReport
{
    public static void Write(string path, RunInfo run, IReadOnlyList<Table> tables)
    {
        var page = new HtmlPage(
            run.Command switch
            {
                "reproduce" => $"The experiment of the {run.Solver} paper",
                "sweep" => "What if",
                _ => "Solvers compared",
            },
            $"run {run.Id}"
        );
        if (tables.FirstOrDefault(table => table.Name == "ranks") is { Rows: [var first, _, ..] } ranks)
        {
            string Cell(string column) => TableFormat.Readable(first.ElementAtOrDefault(Array.IndexOf(ranks.Columns, column)));
            page.Answer([
                (
                    "Which solver leads.",
                    $"{Cell("solver")} has the best mean rank by hypervolume, {Cell("mean_rank")}. Of its pairings with the others, it wins {Cell("wins")} and loses {Cell("losses")} by more than chance."
                ),
            ]);
        }

        if (tables.Any(table => table.Name == "runs"))
        {
            page.Heading("Hypervolume, convergence and fronts");
            page.Chart("comparison", json => json.WriteTables([.. tables.Where(table => table.IsDetail)]));
        }

        if (tables.FirstOrDefault(table => table.Name == "sweep") is { } sweep)
            page.Chart("sweep", json => json.WriteTables([sweep]));
        foreach (var table in tables.Where(table => !table.IsDetail))
            page.Section(table);
        AtomicFile.Write(path, page.WriteTo);
    }
}
