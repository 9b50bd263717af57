namespace CMfgTwin.Formats;

/// <summary>The CSV tables of a results folder.</summary>
internal static class ResultTables
{
    public static void WriteFront(string path, Planning planning) => CsvTable.Write(
        path,
        ["plan", "feasible", "utility", .. planning.Chosen.Objectives.Keys.Select(Names.Name).SelectMany(name => new[] { name + "_low", name, name + "_high" })],
        planning.Plans.Select<RankedPlan, IEnumerable<object?>>((ranked, index) =>
            [index, ranked.Plan.IsFeasible, ranked.Utility, .. ranked.Plan.Objectives.Values.SelectMany(value => new[] { value.Low, value.Nominal, value.High })]));

    public static void WriteOperations(string path, IEnumerable<Operation> operations, Dates? dates) => CsvTable.Write(
        path,
        ["order", "step", "service", "start", "end", "pass", "unit", "start_date", "end_date"],
        operations.Select(operation => new object?[]
        {
            operation.Order, operation.Step, operation.Service, operation.Start, operation.End, operation.Pass, operation.Unit, dates?.Iso(operation.Start), dates?.Iso(operation.End ?? operation.Start),
        }));

    public static void WriteKpis(string path, StudyResult study) => CsvTable.Write(
        path,
        ["plan", "policy", "kpi", "planned", .. new Statistic().Parts().Select(part => part.Key)],
        study.Results.SelectMany(result => result.Kpis.Select<KeyValuePair<Kpi, Statistic>, IEnumerable<object?>>(kpi =>
            [result.Plan, result.Policy, kpi.Key.Name(), result.Planned[kpi.Key], .. kpi.Value.Parts().Select(part => part.Value)])));

    public static void WriteOrders(string path, StudyResult study) => CsvTable.Write(
        path,
        ["plan", "policy", "order", "due", "planned", .. StatisticParts.Parts((Chance?)null).Select(part => "on_time_" + part.Key), .. new Statistic().Parts().Select(part => "completion_" + part.Key), .. Names.Of<LeadTimePart>().Select(part => "lead_time_" + part)],
        study.Results.SelectMany(result => result.Orders.Select<OrderResult, IEnumerable<object?>>(order =>
            [result.Plan, result.Policy, order.Id, order.Due, order.PlannedCompletion, .. order.OnTime.Parts().Concat(order.Completion.Parts()).Select(part => part.Value), .. Enum.GetValues<LeadTimePart>().Select(part => order.LeadTime?.Parts[part])])));
}
