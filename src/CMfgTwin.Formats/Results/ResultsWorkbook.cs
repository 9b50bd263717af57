namespace CMfgTwin.Formats;

/// <summary>The results as one workbook: the answer, the tables, and a work list for each service.</summary>
internal static class ResultsWorkbook
{
    public static void Write(string path, Findings findings)
    {
        var (planning, dates) = (findings.Planning, Dates.Of(findings.Planning.Scenario));
        var plan = planning.Plans[findings.Study?.Leader.Plan ?? 0].Plan;
        object? When(double? time) => time is { } instant && dates?.DateOf(instant) is { } date ? date.DateTime : time;
        Table WorkList(string name, IEnumerable<Operation> operations) => new(name, "", ["start", "end", "order", "step", "service", "pass", "unit"],
            [.. operations.OrderBy(operation => operation.Start).Select(operation => new object?[] { When(operation.Start), When(operation.End), operation.Order, operation.Step, operation.Service, operation.Pass, operation.Unit })]);

        List<Table> tables = [new("answer", "", ["question", "answer"], [.. new Answer(planning, findings.Study).Sentences(findings.Examples).Select(sentence => new object?[] { sentence.Lead, sentence.Text })])];
        if (findings.Study is { } study)
        {
            tables.Add(new Table("promises", "", ["order", "due", "planned", "on time", .. study.Leader.Orders.Take(1).SelectMany(order => order.Promises).Select(promise => $"{promise.Percent}% sure")],
                [.. study.Leader.Orders.Select<OrderResult, object?[]>(order => [order.Id, When(order.Due), When(order.PlannedCompletion), order.OnTime?.Mean, .. order.Promises.Select(promise => When(promise.Time))])]));
            tables.AddRange([ResultTables.Kpis(study), ResultTables.Orders(study)]);
        }

        var byService = plan.Operations.ToLookup(operation => operation.Service);
        tables.AddRange([ResultTables.Front(planning), WorkList("plan", plan.Operations), .. planning.Scenario.Services.Select(service => WorkList(service.Id, byService[service.Id]))]);
        AtomicFile.Write(path, stream => WorkbookWriter.Write(stream, tables));
    }
}
