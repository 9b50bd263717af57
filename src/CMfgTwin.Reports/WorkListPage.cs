namespace CMfgTwin.Reports;

/// <summary>The work lists as a page to print, each on a sheet of paper of its own.</summary>
internal sealed class WorkListPage
{
    private readonly WorkListLines lines;
    private readonly HtmlPage page;
    private readonly string source;

    public WorkListPage(PlanOutlook outlook, WorkPeriod period, RunInfo run)
    {
        lines = new WorkListLines(outlook, period);
        page = new HtmlPage($"Work lists for {outlook.Scenario.Name}", lines.Clock.Title) { Style = "work-lists.css" };
        source = $"{outlook.Scenario.Name} · as of {lines.Clock.Full(outlook.Now)} · run {run.Id}";
    }

    /// <summary>Empty lists get no sheet.</summary>
    public void Write(string path, IReadOnlyList<WorkList> lists, IEnumerable<string> notes)
    {
        foreach (var note in notes)
            page.Note(note);
        foreach (var list in lists.Where(list => list.Entries.Count > 0))
            page.Within("table", "class=\"work-list\"", () => AddList(list));
        AtomicFile.Write(path, page.WriteTo);
    }

    private static string StyleOf(WorkEntry entry)
    {
        if (entry is not JobEntry job)
            return "stop";
        string[] styles =
        [
            job.IsSetup ? "setup" : "step",
            job.Status == WorkStatus.Planned ? "planned" : "begun",
            job.Customer.LateBy is null ? "on-time" : "late",
        ];
        return string.Join(' ', styles);
    }

    /// <summary>Its title stands in the table's head, which a browser prints again on each further sheet.</summary>
    private void AddList(WorkList list)
    {
        var columns = lines.ColumnsOf(list);
        page.Within("thead", null, () =>
        {
            var wholeWidth = FormattableString.Invariant($"colspan=\"{columns.Count + 1}\"");
            page.Within("tr", "class=\"title\"", () => page.Within("td", wholeWidth, () => AddTitle(list)));
            page.Within("tr", null, () =>
            {
                foreach (var column in columns)
                    page.Element("th", column.Heading, column.Name);
                page.Element("th", "done", "tick");
            });
        });
        page.Within("tbody", null, () =>
        {
            foreach (var entry in list.Entries)
                page.Within("tr", $"class=\"{StyleOf(entry)}\"", () => AddCells(entry, columns));
        });
    }

    private void AddTitle(WorkList list)
    {
        page.Element("h2", list.Service);
        page.Element("span", lines.Clock.Title, "period");
        page.Element("small", source);
    }

    private void AddCells(WorkEntry entry, List<ListColumn> columns)
    {
        foreach (var column in columns)
        {
            var cell = column.CellOf(entry);
            page.Within("td", $"class=\"{column.Name}\"", () =>
            {
                page.Element("span", cell.Text);
                if (cell.Detail.Length > 0)
                    page.Element("small", cell.Detail);
            });
        }

        page.Element("td", "", "tick");
    }
}
