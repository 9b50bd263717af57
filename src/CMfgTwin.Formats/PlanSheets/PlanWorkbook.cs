namespace CMfgTwin.Formats;

/// <summary>
/// The plan in a workbook. results.xlsx has a hidden sheet that says what was written: each step of the plan, and a
/// fingerprint of the sheets that show those steps. Only the sheet "plan" is read, and an edit to another must not go unnoticed.
/// </summary>
internal sealed class PlanWorkbook
{
    public const string PlanSheet = "plan";
    public const string HiddenSheet = "as written";

    private const string Version = "1";

    private readonly string path;
    private readonly ReadOptions options;

    /// <summary>Opened without notes, since nothing of them is used.</summary>
    private readonly List<(string Name, Func<Sheet> Open)> sheets;
    private readonly List<WrittenStep> written = [];
    private readonly List<SheetPrint> prints = [];

    private PlanWorkbook(string path, ReadOptions options)
    {
        (this.path, this.options) = (path, options);
        sheets = WorkbookReader.Read(path, options with { Note = _ => { } });
        if (sheets.Find(sheet => sheet.Name == HiddenSheet).Open?.Invoke() is { } hidden)
            ReadHidden(hidden);
    }

    /// <summary>
    /// The hidden sheet that goes after these tables of a plan. It watches those that list the starts of steps.
    /// </summary>
    public static Table AsWritten(Plan plan, IReadOnlyList<Table> tables)
    {
        List<object?[]> rows = [["version", Version]];
        foreach (var step in WrittenStep.AllOf(plan.Operations, plan.Problem.Scenario))
            rows.Add(["step", step.Code()]);
        var named = WorkbookWriter.SheetNames(tables).Zip(tables);
        foreach (var (sheet, table) in named.Where(pair => ListsSteps(pair.Second.Columns)))
        {
            var print = SheetPrint.Of(sheet, table);
            rows.Add(["sheet", sheet, .. print.Headings]);
            rows.AddRange(print.Rows.Select(row => new object?[] { "row", row }));
        }

        return new Table(HiddenSheet, "", ["what", "value"], rows) { IsHidden = true };
    }

    /// <exception cref="InputException">Names each cell that cannot be read, and each edit that would be lost.</exception>
    public static SheetPlan Read(string path, Scenario scenario, ReadOptions options) =>
        new PlanWorkbook(path, options).Read(scenario);

    private static bool ListsSteps(string[] headings) =>
        headings.Contains("order") && headings.Contains("step") && headings.Contains("start");

    private SheetPlan Read(Scenario scenario)
    {
        var named = WorkbookReader.Read(path, options).Find(each => Heading.Of(each.Name).Name == PlanSheet);
        var sheet = named.Open?.Invoke() ?? WorkbookReader.BestSheet(path, options, PlanColumns.Recognise);
        var plan = PlanSheetReader.Read(sheet, written, scenario, options);
        if (prints.Count > 0)
            CheckSheets(plan, sheet);
        else if (sheets.Count > 1)
            options.Note($"{sheet.Source}: only this sheet is read. An edit to a work list or another sheet does not count.");
        return plan;
    }

    private void CheckSheets(SheetPlan plan, Sheet planSheet)
    {
        var edited = plan.Steps.Where(step => step.IsEdited).Select(step => step.Name).ToHashSet();
        var lost = new List<InputError>();
        foreach (var print in prints)
        {
            if (sheets.Find(each => each.Name.Trim() == print.Name).Open?.Invoke() is not { } sheet)
                continue;
            if (sheet.Source == planSheet.Source)
            {
                NoteIdleEdits(print, sheet);
                continue;
            }

            var (changed, keepsRows) = print.Compare(sheet);
            if (!keepsRows)
                Note(new Location(sheet.Source), "rows were moved or deleted here, which changes nothing. Edit the sheet plan.");
            foreach (var cell in changed)
            {
                if (PlanColumns.Recognise(cell.Heading) is null)
                    Note(cell.At, "this edit does not count, since a work list is not read.");
                else if (edited.Contains($"{cell.Order}/{cell.Step}"))
                    Note(cell.At, "this was edited both here and on the sheet plan, which alone counts.");
                else
                    lost.Add(cell.At.Error("", "this was edited, but a work list is not read. Edit the sheet plan, or undo it."));
            }
        }

        if (lost.Count > 0)
            throw new InputException(lost);
    }

    /// <summary>The plan shows each step's product and quantity, but does not set them.</summary>
    private void NoteIdleEdits(SheetPrint print, Sheet sheet)
    {
        foreach (var heading in (string[])["product", "quantity"])
        {
            var changed = print.Only("order", "step", heading).Compare(sheet).Changed.Where(cell => cell.Heading == heading);
            foreach (var cell in changed)
                Note(cell.At, $"a new {heading} does not count here. Change it in the scenario.");
        }
    }

    private void Note(Location at, string message) => options.Note(at.Error("", message).ToString());

    private void ReadHidden(Sheet hidden)
    {
        foreach (var row in hidden.Rows)
        {
            try
            {
                Take(row[0].Text, row[1].Text, [.. row.Cells.Skip(2).Select(cell => cell.Text)]);
            }
            catch (FormatException)
            {
                throw hidden
                    .At(row.Number, 1)
                    .Exception("this hidden sheet is the program's own, and was changed or is of a newer CMfgTwin. Delete it.");
            }
        }
    }

    private void Take(string what, string value, string[] headings)
    {
        switch (what)
        {
            case "version" when value != Version:
                throw new FormatException();
            case "step":
                written.Add(WrittenStep.Parse(value));
                break;
            case "sheet":
                prints.Add(new SheetPrint(value, headings, []));
                break;
            case "row":
                (prints.LastOrDefault() ?? throw new FormatException()).Add(value);
                break;
        }
    }
}
