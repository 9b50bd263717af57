namespace CMfgTwin.Formats;

/// <summary>
/// A plan that was read from a sheet. It knows the cell of each value, for errors and for notes on what became of the edits.
/// </summary>
internal sealed class SheetPlan
{
    /// <summary>So many cells get a note of one kind.</summary>
    private const int MostNotes = 5;

    private readonly PlanColumns columns;
    private readonly Scenario scenario;
    private readonly Action<string> note;
    private readonly Readout readout;

    public SheetPlan(PlanColumns columns, List<SheetStep> steps, Scenario scenario, Action<string> note)
    {
        (this.columns, Steps, this.scenario, this.note) = (columns, steps, scenario, note);
        readout = new Readout(scenario);
        Operations = steps.ConvertAll(step => step.Operation);
    }

    public IReadOnlyList<SheetStep> Steps { get; }

    /// <summary>One for each of the steps.</summary>
    public IReadOnlyList<Operation> Operations { get; private set; }

    /// <summary>How many steps the plan had when it was written. Null if the sheet does not tell.</summary>
    public int? WrittenCount { get; init; }

    /// <summary>Null if the sheet does not tell.</summary>
    public bool? IsEdited =>
        WrittenCount is null ? null : Steps.Count != WrittenCount || Steps.Any(step => step.IsEdited || step.Written is null);

    public InputError Locate(Finding finding)
    {
        if ((finding.OperationIndex ?? CauseOfDeadlock(finding)) is not { } index)
            return new Location(columns.Sheet.Source).Error("", finding.Message);
        var step = Steps[index];
        var column = finding.Rule switch
        {
            "unknown" when finding.Message.StartsWith("no order", StringComparison.Ordinal) => PlanColumn.Order,
            "unknown" or "duplicate" or "route" => PlanColumn.Step,
            "unit" => PlanColumn.Unit,
            "batch" => PlanColumn.Batch,
            "duration" => step.EndColumn,
            "with" or "helper" => columns[step.Row, PlanColumn.With].IsEmpty ? PlanColumn.SetupWith : PlanColumn.With,
            "service" => PlanColumn.Service,
            _ => step.EditedColumn,
        };
        return columns.About(step.Row, columns[step.Row, column].IsEmpty ? PlanColumn.Service : column, finding.Message);
    }

    /// <summary>
    /// Dates are rounded to the second or the minute, so that steps seem to overlap. Where nothing else tells the exact
    /// times, those of the plan that the rows stand for take the place of all that they round to.
    /// </summary>
    public void SharpenTimes()
    {
        if (Steps.All(step => step.Written is not null || step.Start.Reading.Blur == 0))
            return;
        try
        {
            var planned = Counterparts(PlanImport.From(Problem.From(scenario), Operations, _ => new InputError("", "")));
            Operations = [.. Steps.Zip(planned, Sharpened)];
        }
        catch (InputException)
        {
            // It is no whole plan for this scenario, which is for those who use it to say.
        }
    }

    /// <summary>
    /// A start gives only a step's turn. So the planner is told where the plan has another time than the one typed.
    /// </summary>
    public void NoteDifferences(Plan plan) =>
        Note(Steps.Zip(Counterparts(plan)).Select(pair => DifferenceOf(pair.First, pair.Second)));

    /// <summary>
    /// For a plan that is brought up to date. That drops what no longer fits the scenario, but must not drop a typing slip.
    /// </summary>
    /// <exception cref="InputException">An edit names an order, a step or a service that will not do.</exception>
    public void ThrowIfEditsAreImpossible()
    {
        if (IsEdited == false)
            return;
        bool IsOfEdit(Finding finding) =>
            finding.OperationIndex is { } index
            && finding.Rule switch
            {
                "service" => Steps[index].HasNewService || Steps[index].Written is null,
                "unknown" => Steps[index].Written is null,
                _ => false,
            };

        var errors = PlanChecker.Check(scenario, Operations).Findings.Where(IsOfEdit).Select(Locate).ToList();

        // Without a record of what was written, a slip cannot be told from what has gone since.
        if (IsEdited is null)
            Note(errors.Select(error => error with { Message = $"{error.Message} The row does not count." }));
        else if (errors.Count > 0)
            throw new InputException(errors);
    }

    /// <summary>The positions of the steps, without typed rows for work that is running. Those get a note.</summary>
    public List<int> PassOverRunning(Problem problem)
    {
        var running = problem.Scenario.State.Running.Select(work => (work.Order, work.Step)).ToHashSet();
        running.ExceptWith(PlanImport.NumberSteps(problem).Keys.Select(open => (open.Order, open.Step)));
        bool IsRunning(SheetStep step) => step.Written is null && running.Contains((step.Operation.Order, step.Operation.Step));
        InputError About(SheetStep step) =>
            columns.About(step.Row, PlanColumn.Step, $"{step.Name} is running already, so its row is passed over.");

        Note(Steps.Where(IsRunning).Select(About));
        return [.. Enumerable.Range(0, Steps.Count).Where(position => !IsRunning(Steps[position]))];
    }

    /// <summary>Tells the planner of each edit that did not last when the plan was brought up to date.</summary>
    /// <param name="plan">Today's.</param>
    /// <param name="moved">Those of its operations that have another service or turn than here.</param>
    public void NoteRevision(Plan plan, IEnumerable<Operation> moved)
    {
        var names = moved.Select(operation => (operation.Order, operation.Step, operation.Pass)).ToHashSet();
        InputError? About(SheetStep step, Operation planned)
        {
            if (!names.Contains((planned.Order, planned.Step, planned.Pass)))
                return DifferenceOf(step, planned);
            const string Remedy = "To hold it, add it to the scenario's pins, or give --move-price never.";
            return columns.About(step.Row, step.EditedColumn, $"{step.Name} was edited here, and has moved again. {Remedy}");
        }

        Note(Steps.Zip(Counterparts(plan)).Where(pair => pair.First.IsEdited).Select(pair => About(pair.First, pair.Second)));
    }

    private InputError? DifferenceOf(SheetStep step, Operation planned)
    {
        if ((step.HasNewStart || step.Written is null) && !step.StartsAt(planned.Start))
        {
            const string Cause = "A start gives a step its turn, and it then goes as early as it can. A pin holds it to a time.";
            var start = readout.ExactInstant(planned.Start);
            return columns.About(step.Row, step.Start.Column, $"{step.Name} starts at {start} instead. {Cause}");
        }

        var hasNewUnit = step.IsEdited && step.Operation.Unit is not null && step.Operation.Unit != step.Written?.Operation.Unit;
        if (!hasNewUnit || step.Operation.Unit == (planned.Unit ?? 1))
            return null;
        var unit = Readout.UnitName(planned.Service, planned.Unit);
        return columns.About(step.Row, PlanColumn.Unit, $"{step.Name} is on {unit} instead. Of like units it takes a free one.");
    }

    private void Note(IEnumerable<InputError?> remarks)
    {
        var all = remarks.OfType<InputError>().OrderBy(remark => remark.Line).ToList();
        foreach (var remark in all.Take(MostNotes))
            note(remark.ToString());
        if (all.Count > MostNotes)
            note(FormattableString.Invariant($"{columns.Sheet.Source}: so it is with {all.Count - MostNotes} more cells."));
    }

    private static Operation Sharpened(SheetStep step, Operation planned)
    {
        var stated = step.Operation;
        if (step.Written is not null || !step.StartsAt(planned.Start))
            return stated;
        var blur = Math.Max(step.Start.Reading.Blur, TimeCells.NumberBlur * planned.End ?? 0);
        var endsAlike = planned.End - stated.End is { } gap && Math.Abs(gap) <= blur;
        return stated with { Start = planned.Start, End = endsAlike ? planned.End : stated.End };
    }

    /// <summary>For each step, the plan's operation; or its own, if the plan no longer has it.</summary>
    private Operation[] Counterparts(Plan plan)
    {
        var planned = plan.Operations.ToLookup(operation => (operation.Order, operation.Step));
        var found = Operations.ToArray();
        foreach (var passes in Operations.Index().GroupBy(entry => (entry.Item.Order, entry.Item.Step)))
        {
            // From the last pass back, since the first may be done by now.
            var listed = passes.OrderByDescending(entry => (entry.Item.Pass, entry.Item.Start));
            foreach (var (entry, operation) in listed.Zip(planned[passes.Key].OrderByDescending(operation => operation.Pass)))
                found[entry.Index] = operation;
        }

        return found;
    }

    /// <summary>
    /// Services wait for each other only if some step starts before one that it follows. An edited one is the likely cause.
    /// </summary>
    private int? CauseOfDeadlock(Finding finding)
    {
        if (finding.Rule != "precedence")
            return null;
        var early = PlanChecker
            .Check(scenario, Operations)
            .Findings.Where(other => other.Rule == "precedence")
            .Select(other => other.OperationIndex)
            .OfType<int>()
            .ToList();
        var orders = early.Select(index => Operations[index].Order).ToHashSet();
        bool IsSuspect(int index) => Steps[index].IsEdited && orders.Contains(Operations[index].Order);
        return Enumerable.Range(0, Steps.Count).Where(IsSuspect).Concat(early).Cast<int?>().FirstOrDefault();
    }
}
