namespace CMfgTwin.Formats;

/// <summary>
/// Reads a plan from a sheet that a planner may have edited. An edit to a start or a service leaves other cells of its row out of
/// date. Those are dropped, so that they are worked out anew.
/// </summary>
internal sealed class PlanSheetReader
{
    private readonly PlanColumns columns;
    private readonly Scenario scenario;
    private readonly ReadOptions options;
    private readonly Dictionary<int, WrittenStep> writtenInRow = [];
    private readonly List<WrittenStep> written;
    private readonly StepNames names;
    private readonly Notation numbers;
    private readonly HashSet<string> singleServices;

    private PlanSheetReader(Sheet sheet, IEnumerable<WrittenStep> elsewhere, Scenario scenario, ReadOptions options)
    {
        (columns, this.scenario, this.options) = (new PlanColumns(sheet), scenario, options);
        foreach (var row in columns.Rows)
        {
            if (columns.Read(row, PlanColumn.AsWritten, cell => WrittenStep.Parse(cell.Text)) is { } step)
                writtenInRow[row.Number] = step;
        }

        written = [.. elsewhere.Concat(writtenInRow.Values).Distinct()];
        names = new StepNames(columns, scenario, written.ConvertAll(step => step.Operation));
        numbers = new Notation(options, sheet);
        singleServices = [.. scenario.Services.Where(service => service.Capacity == 1).Select(service => service.Id)];
    }

    /// <param name="sheet">The plan.</param>
    /// <param name="elsewhere">What was written, where the sheet has no column for that.</param>
    /// <param name="scenario">Its clock and its ids count.</param>
    /// <param name="options">The user's word on dates and numbers, and who hears notes.</param>
    /// <exception cref="InputException">Names each cell that cannot be read.</exception>
    public static SheetPlan Read(Sheet sheet, IReadOnlyList<WrittenStep> elsewhere, Scenario scenario, ReadOptions options) =>
        new PlanSheetReader(sheet, elsewhere, scenario, options).Read();

    private SheetPlan Read()
    {
        var named = columns.Rows.ConvertAll(row =>
            names.Read(row, writtenInRow.GetValueOrDefault(row.Number)?.Operation) with { Pass = Count(row, PlanColumn.Pass) }
        );
        var rows = PairWithWritten(named);
        var times = new PlanTimes(columns, rows, scenario, options);
        var steps = rows.Select((row, index) => ReadStep(row, named[index], times)).OfType<SheetStep>().ToList();
        columns.ThrowIfAny();

        if (columns.Unused.Count > 0)
            options.Note($"{columns.Sheet.Source}: these columns are not read: {string.Join(", ", columns.Unused)}.");
        if (names.Restored.Count > 0)
        {
            var examples = string.Join(", ", names.Restored.Take(3).Select(pair => $"{pair.Key} as {pair.Value}"));
            options.Note($"{columns.Sheet.Source}: ids that were changed or spelt otherwise are read back: {examples}.");
        }

        return new SheetPlan(columns, InPlanOrder(WithoutStaleHelpers(steps)), scenario, options.Note)
        {
            WrittenCount = written.Count == 0 ? null : written.Max(step => step.Position) + 1,
        };
    }

    /// <summary>By their names, since a sort may have left a column behind. Passes without a number go by their rows.</summary>
    private List<PlanRow> PairWithWritten(List<Operation> named)
    {
        var byName = written.ToLookup(step => (step.Operation.Order, step.Operation.Step));
        var byPass = written.ToLookup(step => (step.Operation.Order, step.Operation.Step, step.Operation.Pass));
        WrittenStep? WrittenFor(Row row, Operation operation)
        {
            if (operation.Pass is not null)
                return byPass[(operation.Order, operation.Step, operation.Pass)].FirstOrDefault();
            var candidates = byName[(operation.Order, operation.Step)];
            if (candidates.Count() == 1)
                return candidates.First();
            var own = writtenInRow.GetValueOrDefault(row.Number);
            return (own?.Operation.Order, own?.Operation.Step) == (operation.Order, operation.Step) ? own : null;
        }

        return [.. columns.Rows.Zip(named, (row, operation) => new PlanRow(row, WrittenFor(row, operation)))];
    }

    private SheetStep? ReadStep(PlanRow planRow, Operation named, PlanTimes times)
    {
        var (row, start, end) = (planRow.Row, times.Start(planRow), times.End(planRow));
        var stated = named with
        {
            Start = start?.Reading.Time ?? 0,
            End = end?.Reading.Time,
            Unit = Count(row, PlanColumn.Unit),
            Option = Count(row, PlanColumn.Option),
            Batch = Count(row, PlanColumn.Batch),
            With = columns.Read(row, PlanColumn.With, cell => names.Helpers(cell.Text)) ?? [],
            SetupWith = columns.Read(row, PlanColumn.SetupWith, cell => names.Helpers(cell.Text)) ?? [],
        };
        if (start is null)
            return null;

        var step = new SheetStep(row, stated, start, planRow.Written) { EndColumn = end?.Column ?? PlanColumn.End };
        if (planRow.Written is { } was)
            return Compared(step, was.Clock.On(PlanClock.Of(scenario), was.Operation));

        // Nothing tells what was edited here. These two can only be left over from before an edit.
        var unit = singleServices.Contains(stated.Service) ? null : stated.Unit;
        return step with { Operation = stated with { Unit = unit, End = stated.End < stated.Start ? null : stated.End } };
    }

    /// <summary>Fills in the columns that were deleted, and drops what an edit has left out of date.</summary>
    private SheetStep Compared(SheetStep step, Operation was)
    {
        var stated = step.Operation;
        var whole = stated with
        {
            Pass = stated.Pass ?? was.Pass,
            End = stated.End ?? was.End,
            Unit = columns.Has(PlanColumn.Unit) ? stated.Unit : was.Unit,
            Option = columns.Has(PlanColumn.Option) ? stated.Option : was.Option,
            Batch = columns.Has(PlanColumn.Batch) ? stated.Batch : was.Batch,
            With = !columns.Has(PlanColumn.With) || Names(stated.With, was.With) ? was.With : stated.With,

            // The workbook leaves out who would help with a set-up that the step does not need.
            SetupWith = stated.SetupWith.Count == 0 || Names(stated.SetupWith, was.SetupWith) ? was.SetupWith : stated.SetupWith,
            Turn = was.Turn,
        };
        if (whole == was)
            return step with { Operation = was };

        var isMoved = step.HasNewService || step.HasNewStart;
        var mayTakeOtherTime = whole with { End = was.End } != was;
        if (whole.End != was.End && !mayTakeOtherTime)
        {
            const string Idle = "a new end moves nothing. Change the step's start, or its time in the scenario.";
            options.Note(columns.About(step.Row, step.EndColumn, Idle).ToString());
        }

        var fresh = whole with
        {
            End = mayTakeOtherTime && whole.End == was.End ? null : whole.End,
            Unit = step.HasNewService && whole.Unit == was.Unit ? null : whole.Unit,
            Option = step.HasNewService && whole.Option == was.Option ? null : whole.Option,
            Batch = isMoved && whole.Batch == was.Batch ? null : whole.Batch,
        };
        return step with { Operation = fresh, IsEdited = true };
    }

    /// <summary>A sheet leaves out the unit of a helper that has only one.</summary>
    private bool Names(IReadOnlyList<HeldUnit> stated, IReadOnlyList<HeldUnit> was) =>
        stated.SequenceEqual(was)
        || stated.SequenceEqual(was.Select(held => singleServices.Contains(held.Service) ? held with { Unit = null } : held));

    /// <summary>A step takes its helpers along to another service, if it can have them there.</summary>
    private List<SheetStep> WithoutStaleHelpers(List<SheetStep> steps)
    {
        static bool KeepsHelpers(SheetStep step) =>
            step is { HasNewService: true, Written.Operation: var was }
            && was.With.Count + was.SetupWith.Count > 0
            && step.Operation.With.SequenceEqual(was.With)
            && step.Operation.SetupWith.SequenceEqual(was.SetupWith);
        if (!steps.Exists(KeepsHelpers))
            return steps;

        var findings = PlanChecker.Check(scenario, steps.ConvertAll(step => step.Operation)).Findings;
        foreach (var index in findings.Where(finding => finding.Rule == "with").Select(finding => finding.OperationIndex ?? -1))
        {
            if (steps.ElementAtOrDefault(index) is not { } step || !KeepsHelpers(step))
                continue;
            steps[index] = step with { Operation = step.Operation with { With = [], SetupWith = [] } };
            var message = $"{step.Name} cannot keep its helpers on {step.Operation.Service}, so they are chosen anew.";
            options.Note(columns.About(step.Row, PlanColumn.Service, message).ToString());
        }

        return steps;
    }

    /// <summary>
    /// Steps that start together go as they are listed. So the rows get their order back, however they were sorted, and
    /// a step that was given another's start goes before it. A plan's own turns hold only as long as nothing is edited.
    /// </summary>
    private static List<SheetStep> InPlanOrder(List<SheetStep> steps)
    {
        var keepsTurns = steps.TrueForAll(step => step is { Written: not null, IsEdited: false });
        var ordered = steps.OrderBy(step => step.HasNewStart || step.HasNewService ? -1 : step.Written?.Position ?? -1);
        return [.. ordered.Select(step => keepsTurns ? step : step with { Operation = step.Operation with { Turn = null } })];
    }

    private int? Count(Row row, PlanColumn column) =>
        columns.Read<int?>(row, column, cell =>
            numbers.Number(cell) is >= 0 and <= int.MaxValue and var number && double.IsInteger(number)
                ? (int)number
                : throw new FormatException($"\"{cell.Text}\" is not a whole number from 0 up.")
        );
}
