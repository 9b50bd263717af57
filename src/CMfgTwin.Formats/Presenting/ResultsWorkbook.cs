namespace CMfgTwin.Formats;

/// <summary>The results as one workbook: the answer, the promises, the tables, and a work list for each service.</summary>
internal sealed class ResultsWorkbook(Scenario scenario)
{
    private readonly Readout readout = new(scenario);
    private readonly Dictionary<string, Order> orders = scenario.AllOrders.ToDictionary(order => order.Id);

    public static void Write(string path, RunResults found)
    {
        var planning = found.Planning;
        var book = new ResultsWorkbook(found.Planning.Scenario);
        var outlook = new PlanOutlook(found.LeadingPlan);
        var sentences = PlanSummary.AnswerOf(found, outlook);
        List<Table> tables =
        [
            new(
                "answer",
                "",
                ["question", "answer"],
                [.. sentences.Select(sentence => new object?[] { sentence.Lead, sentence.Text })]
            ),
        ];
        tables.AddRange(ChangeTables.Of(planning, found.Study)?.ForWorkbook() ?? []);
        if (found.Study is { } study)
            tables.AddRange([book.Promises(study.Leader), ResultTables.Kpis(study), ResultTables.Orders(study)]);
        if (found.IsPlanAlone)
            tables.Add(new PlanSummary(outlook).ForWorkbook(book.readout.InstantCell));

        var operations = HelperColumns.WithoutIdleHelpers(found.LeadingPlan.Operations, found.LeadingPlan.Setups);
        tables.AddRange([ResultTables.Front(planning), book.PlanTable(operations, outlook)]);
        if (found.LeadingPlan.Supplies.Count > 0)
            tables.Add(new SupplyTables(found.LeadingPlan).ForWorkbook(book.readout.InstantCell));

        var wholePlan = new WorkPeriod(outlook);
        var workLists = new WorkListSheets(outlook, wholePlan, new WorkLists(outlook).In(wholePlan));
        tables.AddRange(workLists.Tables);
        tables.Add(PlanWorkbook.AsWritten(found.LeadingPlan, tables));
        AtomicFile.Write(path, stream => WorkbookWriter.Write(stream, tables, workLists.LayOut));
    }

    private Table Promises(PolicyResult result)
    {
        var isCorrected = result.Orders.Any(order => order.CorrectedPromises.Count > 0);
        T[] Beside<T>(T simulated, T corrected) => isCorrected ? [simulated, corrected] : [simulated];
        object?[] Row(OrderResult order) =>
            [
                order.Id,
                .. Terms(order.Stream ?? order.Id),
                readout.InstantCell(order.Due),
                readout.InstantCell(order.PlannedCompletion),
                order.IsDone ? PromiseTable.Done : Cell(order.OnTime),
                .. order.Promises.SelectMany(promise =>
                    Beside(promise.Time, order.CorrectedPromiseAt(promise.Percent)).Select(readout.PromisedCell)
                ),
                Cell(order.Finishes),
            ];

        return new Table(
            "promises",
            "",
            [
                "order",
                "product",
                "quantity",
                "due",
                "planned",
                "on time",
                .. OrderResult.PromiseLevels.SelectMany(percent => Beside($"{percent}% sure", $"{percent}% corrected")),
                "finishes",
            ],
            [.. result.Orders.Select(Row)]
        );
    }

    /// <summary>Passes and units have a column only where some operation has one.</summary>
    private Table PlanTable(IReadOnlyList<Operation> operations, PlanOutlook outlook)
    {
        var hasPasses = operations.Any(operation => operation.Pass is not null);
        var hasUnits = operations.Any(operation => operation.Unit is not null);
        var helpers = new HelperColumns(operations, readout);
        IEnumerable<T> Optional<T>(T pass, T unit) =>
            new[] { pass, unit }.Where((_, column) => column == 0 ? hasPasses : hasUnits);
        object?[] Row(Operation operation) =>
            [
                readout.InstantCell(operation.Start),
                readout.InstantCell(operation.End),
                operation.Order,
                orders.GetValueOrDefault(operation.Order)?.Product,
                outlook.PiecesOf(StepAddress.Of(operation)).All,
                operation.Step,
                operation.Service,
                .. Optional(operation.Pass, operation.Unit),
                .. helpers.CellsOf(operation),
            ];

        return new Table(
            "plan",
            "",
            ["start", "end", "order", "product", "quantity", "step", "service", .. Optional("pass", "unit"), .. helpers.Headings],
            [.. operations.Select(Row)]
        );
    }

    private static Share? Cell(Chance? chance) => chance is null ? null : new Share(chance.Mean);

    private object?[] Terms(string order) =>
        [orders.GetValueOrDefault(order)?.Product, orders.GetValueOrDefault(order)?.Quantity];
}
