namespace CMfgTwin.Reports;

/// <summary>
/// The report of an advice: the answer, the gains with their intervals, and each remedy with the command that applies it.
/// </summary>
internal static class AdviceReport
{
    public static void Write(string path, RunInfo run, AdviceTables advice)
    {
        var page = new HtmlPage("What would fix it", $"run {run.Id}");
        page.Answer(advice.Sentences);
        if (advice is { Figures: { } figures, Overview: { } overview })
        {
            page.Heading(figures.Title);
            page.Chart("advice", json => json.WriteTables([figures]));
            page.Table(overview.Columns, overview.Rows.Select(row => row.Select(TableFormat.Readable)), overview.WordColumns);
        }

        foreach (var (title, sentences, options, command) in advice.Details)
        {
            page.Heading(title);
            page.Paragraph(string.Join(' ', sentences));
            page.Code(command ?? options);
        }

        page.Section(advice.Losers);
        AtomicFile.Write(path, page.WriteTo);
    }
}
