using ClosedXML.Excel;

namespace CMfgTwin.Formats;

/// <summary>Work lists as the sheets of a workbook, fit to print. Their titles are in the pages' headers.</summary>
internal sealed class WorkListSheets
{
    /// <summary>In characters. Longer text wraps, so that one long cell does not shrink the whole page.</summary>
    private const int WidestColumn = 26;

    /// <summary>A page's header holds 255 characters in all, and an ampersand counts twice.</summary>
    private const int LongestHeaderText = 50;

    private const double MarginInches = 0.4;

    private readonly Readout readout;
    private readonly string title;
    private readonly OrderedDictionary<Table, WorkList> lists = [];

    public WorkListSheets(PlanOutlook outlook, WorkPeriod period, IEnumerable<WorkList> all)
    {
        readout = new Readout(outlook.Scenario);
        title = new WorkListClock(outlook, period).Title;
        foreach (var list in all)
            lists.Add(TableOf(list), list);
    }

    public IEnumerable<Table> Tables => lists.Keys;

    private string LateHeading => $"late by ({readout.TimeUnit})";

    public void WriteTo(string path) => AtomicFile.Write(path, stream => WorkbookWriter.Write(stream, Tables, LayOut));

    /// <summary>Makes a sheet fit to print, if its table is one of these lists.</summary>
    public void LayOut(Table table, IXLWorksheet sheet)
    {
        if (!lists.TryGetValue(table, out var list))
            return;
        SetUpPage(sheet.PageSetup, list.Service);
        foreach (var column in sheet.Columns(1, table.Columns.Length).Where(column => column.Width > WidestColumn))
        {
            column.Width = WidestColumn;
            column.Style.Alignment.WrapText = true;
        }

        var lateColumn = 1 + Array.IndexOf(table.Columns, LateHeading);
        foreach (var (index, entry) in list.Entries.Index())
        {
            var row = sheet.Range(index + 2, 1, index + 2, table.Columns.Length);
            if (entry is JobEntry { Status: not WorkStatus.Planned })
                row.Style.Font.Bold = true;
            if (entry is StopEntry or JobEntry { IsSetup: true })
                row.Style.Fill.BackgroundColor = XLColor.WhiteSmoke;
            if (entry is JobEntry { Customer.LateBy: not null })
                row.Cell(1, lateColumn).Style.Font.SetFontColor(XLColor.DarkRed).NumberFormat.Format = "#,##0.0#";
        }
    }

    /// <summary>In a header an ampersand begins a code, unless it is doubled.</summary>
    private static string HeaderText(string text)
    {
        var letters = text.Take(LongestHeaderText).Select(one => char.IsControl(one) || char.IsSurrogate(one) ? '_' : one);
        return string.Concat(letters).Replace("&", "&&", StringComparison.Ordinal);
    }

    private static string? Filled(string text) => text.Length > 0 ? text : null;

    private static string StepOf(WorkEntry entry) =>
        entry switch
        {
            JobEntry job => job.IsSetup ? $"{job.Operation.Step} (set-up)" : job.Operation.Step,
            _ => ((StopEntry)entry).Stoppage.Kind.Name(),
        };

    private static Func<WorkEntry, object?> OfJob(Func<JobEntry, object?> cellOf) =>
        entry => entry is JobEntry job ? cellOf(job) : null;

    private void SetUpPage(IXLPageSetup page, string service)
    {
        page.PageOrientation = XLPageOrientation.Landscape;
        page.PaperSize = XLPaperSize.A4Paper;
        page.FitToPages(pagesWide: 1, pagesTall: 0);
        page.SetRowsToRepeatAtTop(1, 1);
        page.ShowGridlines = true;
        page.Margins.SetLeft(MarginInches).SetRight(MarginInches).SetHeader(MarginInches).SetFooter(MarginInches);
        page.Margins.SetTop(2 * MarginInches).SetBottom(2 * MarginInches);
        page.Header.Left.AddText($"Work list: {HeaderText(service)}", XLHFOccurrence.OddPages).SetBold();
        page.Header.Right.AddText(title, XLHFOccurrence.OddPages);
        page.Footer.Right.AddText(XLHFPredefinedText.PageNumber, XLHFOccurrence.OddPages);
    }

    /// <summary>The first seven columns are always there, and the others only where some entry fills them.</summary>
    private Table TableOf(WorkList list)
    {
        var helpers = new HelperColumns([.. list.Entries.OfType<JobEntry>().Select(job => job.Operation)], readout);
        (string Heading, Func<WorkEntry, object?> CellOf)[] always =
        [
            ("start", entry => readout.InstantCell(entry.Start)),
            ("end", entry => entry.End is null ? WorkListWords.NoEnd : readout.InstantCell(entry.End)),
            ("order", OfJob(job => job.Order.Id)),
            ("product", OfJob(job => job.Order.Terms.Product)),
            ("quantity", OfJob(job => job.IsSetup ? null : job.Pieces)),
            ("step", StepOf),
            ("service", entry => entry.Service),
        ];
        (string Heading, Func<WorkEntry, object?> CellOf)[] optional =
        [
            ("pass", OfJob(job => job.Operation.Pass)),
            ("unit", entry => entry.Unit),
            .. helpers.Headings.Select((heading, at) => (heading, OfJob(job => helpers.CellsOf(job.Operation).ElementAt(at)))),
            ("status", entry => Filled(WorkListWords.Status(entry))),
            ("pieces left", OfJob(job => job.PiecesLeft)),
            ("set-up", OfJob(job => Filled(WorkListWords.Changes(job)))),
            ("due", OfJob(job => readout.InstantCell(job.Customer.Due))),
            (LateHeading, OfJob(job => job.Customer.LateBy)),
            ("comes from", OfJob(job => Filled(WorkListWords.From(job)))),
            ($"then waits ({readout.TimeUnit})", OfJob(job => job.Wait)),
            ("goes to", OfJob(job => Filled(WorkListWords.To(job)))),
            ("in batch with", OfJob(job => Filled(WorkListWords.BatchMates(job)))),
            ("material", OfJob(job => Filled(WorkListWords.Materials(job)))),
        ];
        var filled = optional.Where(column => list.Entries.Any(entry => column.CellOf(entry) is not null));
        var columns = always.Concat(filled).ToList();
        var rows = list.Entries.Select(entry => columns.Select(column => column.CellOf(entry)).ToArray());
        return new Table(list.Service, "", [.. columns.Select(column => column.Heading)], [.. rows]);
    }
}
