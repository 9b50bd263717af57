namespace CMfgTwin.Formats;

/// <summary>The plans in a plan file, from this program or any other; or the trace that a simulation wrote.</summary>
public sealed class PlanFile
{
    private readonly ErrorList errors;
    private readonly List<KeyPath> paths = [];
    private readonly List<IReadOnlyList<Operation>> plans = [];

    private PlanFile(Node root) => errors = new ErrorList(root);

    /// <summary>The operations of each plan. There is at least one plan.</summary>
    public IReadOnlyList<IReadOnlyList<Operation>> Plans => plans;

    /// <summary>The position of the plan to use.</summary>
    public int ChosenIndex { get; private set; }

    /// <summary>Null unless the file is the record of a replication.</summary>
    public Trace? Trace { get; private set; }

    /// <summary>Null unless the plan is from a spreadsheet.</summary>
    internal SheetPlan? Sheet { get; private init; }

    /// <summary>Puts a date on the file's own clock. Null where no scenario tells what that counts from.</summary>
    private Func<string, double>? TimeOfDate { get; init; }

    /// <summary>An operation needs only its order, step, service and start. Unknown keys are ignored.</summary>
    /// <exception cref="InputException">Lists all that is wrong with the file.</exception>
    public static PlanFile Read(string path) => ReadDocument(Document.Parse(TextFile.Read(path), path), timeOfDate: null);

    /// <summary>
    /// Also reads a results folder, and a plan in a CSV file or a workbook, which may have been edited by hand. The operations of
    /// plans are put on the scenario's clock, so those from before its start are negative.
    /// </summary>
    /// <exception cref="InputException">Lists all that is wrong with the file.</exception>
    public static PlanFile Read(string path, Scenario scenario, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        options ??= new ReadOptions();
        if (Directory.Exists(path))
            path = PlanFolder.FileIn(path, scenario, options);
        if (FileKinds.Of(path) == FileKind.OtherSpreadsheet)
            throw new Location(path).Exception("this kind of spreadsheet cannot be read. Save it as .xlsx or as CSV.");
        if (FileKinds.Of(path) is FileKind.Csv or FileKind.Workbook)
        {
            var sheet = ReadSheet(path, scenario, options);
            sheet.SharpenTimes();
            return new PlanFile(new ListNode(new Location(path), [])) { Sheet = sheet, plans = { sheet.Operations } };
        }

        var root = Document.Parse(TextFile.Read(path), path);
        var (stored, today, dates) = (PlanClock.Of(root, scenario), PlanClock.Of(scenario), Dates.Of(scenario));
        var file = ReadDocument(root, dates is null ? null : date => today.On(stored, dates.TimeOf(date)));
        for (var position = 0; position < file.plans.Count; position++)
            file.plans[position] = [.. file.plans[position].Select(operation => stored.On(today, operation))];
        return file;
    }

    /// <summary>Writes first plans of one problem as the plan command does, so that every command takes them. The scenario's preference picks the chosen one.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(IReadOnlyList<Plan> plans, string path)
    {
        ArgumentNullException.ThrowIfNull(plans);
        ArgumentOutOfRangeException.ThrowIfZero(plans.Count, nameof(plans));
        if (plans.Any(plan => plan.Problem.IsReplan || plan.Problem.Model.Stated != plans[0].Problem.Model.Stated))
            throw new ArgumentException("A file holds first plans of one scenario.", nameof(plans));
        var planning = Planning.Ranked(new Front(plans.Distinct()));
        OutputFile.Write(path, force: true, stream => Json.Write(stream, json => json.WritePlanning(planning)));
    }

    /// <summary>One of its plans, for a problem. The starts give each service's sequence; the times are worked out anew.</summary>
    /// <exception cref="InputException">The operations are not one whole plan for the problem, or their sequences deadlock.</exception>
    public Plan ToPlan(Problem problem, int position)
    {
        if (Sheet is null)
            return PlanImport.From(problem, plans[position], finding => Locate(position, finding));
        var kept = Sheet.PassOverRunning(problem);
        InputError InSheet(Finding finding) =>
            Sheet.Locate(finding.OperationIndex is { } index ? finding with { OperationIndex = kept[index] } : finding);
        var plan = PlanImport.From(problem, kept.ConvertAll(index => plans[position][index]), InSheet);
        Sheet.NoteDifferences(plan);
        return plan;
    }

    internal static SheetPlan ReadSheet(string path, Scenario scenario, ReadOptions options)
    {
        if (FileKinds.Of(path) == FileKind.Workbook)
            return PlanWorkbook.Read(path, scenario, options);
        var sheet = CsvSheet.Open(path, options, PlanColumns.Recognise, TextFile.LargestResult);
        return PlanSheetReader.Read(sheet, [], scenario, options);
    }

    internal InputError Locate(int plan, Finding finding)
    {
        if (Sheet is not null)
            return Sheet.Locate(finding);
        var path = finding.OperationIndex is { } operation ? paths[plan].At(operation) : paths[plan];
        return errors.Locate(path).Error(path.ToString(), finding.Message);
    }

    private static PlanFile ReadDocument(Node root, Func<string, double>? timeOfDate)
    {
        var file = new PlanFile(root) { TimeOfDate = timeOfDate };
        if (root is ListNode)
            file.ReadPlan(file.errors.Root);
        else
            file.errors.Root.Map(file.ReadKeys, allowsOtherKeys: true);
        file.errors.ThrowIfAny();
        return file;
    }

    private bool ReadKeys(Fields keys)
    {
        FormatVersion.Check(keys["version"], ResultFiles.Version);
        if (keys["operations"] is { IsGiven: true } operations && !keys["plans"].IsGiven)
        {
            ReadPlan(operations);
            if (keys["kpis"].IsGiven && keys["trips"].IsGiven)
                Trace = TraceFormat.Read(keys) with { Operations = plans[0] };
            return true;
        }

        var list = keys["plans"].Required("[{ operations: [...] }]");
        var chosen = keys["chosen"];
        list.List(item => item.Map(plan => ReadPlan(plan["operations"].Required("[...]")), allowsOtherKeys: true));
        if (list.Node is ListNode { Items.Count: 0 })
            list.Reject("there is no plan. List at least one.");
        var position = chosen.WholeNumber() ?? 0;
        if (plans.Count > 0 && (position < 0 || position >= plans.Count))
            chosen.Reject($"there is no plan {position}. Give a position from 0 to {plans.Count - 1}.");
        else
            ChosenIndex = (int)position;
        return true;
    }

    private bool ReadPlan(Field operations)
    {
        paths.Add(operations.Path);
        plans.Add(operations.List(item => OperationFormat.Read(item, TimeOfDate)));
        return true;
    }
}
