namespace CMfgTwin.Formats;

/// <summary>The tables of a results folder.</summary>
internal static class ResultTables
{
    public static Table Front(Planning planning) =>
        new(
            "front",
            "",
            [
                "plan",
                "feasible",
                "utility",
                .. planning
                    .Chosen.Objectives.Keys.Select(Names.Name)
                    .SelectMany(name => new[] { name + "_low", name, name + "_high" }),
            ],
            [
                .. planning.Plans.Select<RankedPlan, object?[]>(
                    (ranked, index) =>
                        [
                            index,
                            ranked.Plan.IsFeasible,
                            ranked.Utility,
                            .. ranked.Plan.Objectives.Values.SelectMany(value => new[] { value.Low, value.Nominal, value.High }),
                        ]
                ),
            ]
        );

    public static Table Operations(IReadOnlyList<Operation> operations, Scenario scenario)
    {
        var (dates, helpers) = (Dates.Of(scenario), new HelperColumns(operations, new Readout(scenario)));
        object?[] Row(Operation operation) =>
            [
                operation.Order,
                operation.Step,
                operation.Service,
                operation.Start,
                operation.End,
                operation.Pass,
                operation.Unit,
                dates?.Iso(operation.Start),
                dates?.Iso(operation.End ?? operation.Start),
                .. helpers.CellsOf(operation),
            ];

        return new Table(
            "operations",
            "",
            ["order", "step", "service", "start", "end", "pass", "unit", "start_date", "end_date", .. helpers.Headings],
            [.. operations.Select(Row)]
        );
    }

    /// <summary>With what it takes to read it back: any options, and each row as it was written.</summary>
    public static Table EditablePlan(Plan plan, Scenario scenario)
    {
        var table = Operations(plan.Operations, scenario);
        var hasOptions = plan.Operations.Any(operation => operation.Option is not null);
        T[] IfOptions<T>(T cell) => hasOptions ? [cell] : [];
        object?[] Row(object?[] cells, WrittenStep step) => [.. cells, .. IfOptions(step.Operation.Option), step.Code()];
        return table with
        {
            Columns = [.. table.Columns, .. IfOptions("option"), WrittenStep.Heading],
            Rows = [.. table.Rows.Zip(WrittenStep.AllOf(plan.Operations, scenario), Row)],
        };
    }

    public static Table Kpis(StudyResult study) =>
        new(
            "kpis",
            "",
            ["plan", "policy", "kpi", "planned", .. StatisticParts.KpiKeys],
            [
                .. study.Results.SelectMany(result =>
                    result.Kpis.Select<KeyValuePair<Kpi, Statistic>, object?[]>(kpi =>
                        [
                            result.PlanIndex,
                            result.Policy,
                            kpi.Key.Name(),
                            result.Planned[kpi.Key],
                            .. kpi.Value.KpiParts().Select(part => part.Value),
                        ]
                    )
                ),
            ]
        );

    public static Table Orders(StudyResult study) =>
        Orders(study, PartsOf(study), study.Correction is null ? [] : OrderResult.PromiseLevels);

    /// <summary>Waits and supply get columns only where the shop can have them.</summary>
    private static LeadTimePart[] PartsOf(StudyResult study)
    {
        var told = study.Results.SelectMany(result => result.MeanLeadTime.Keys).ToHashSet();
        return [.. Enum.GetValues<LeadTimePart>().Where(part => part <= LeadTimePart.Rework || told.Contains(part))];
    }

    private static Table Orders(StudyResult study, LeadTimePart[] parts, int[] correctedLevels) =>
        new(
            "orders",
            "",
            [
                "plan",
                "policy",
                "order",
                "due",
                "planned",
                .. StatisticParts.Parts((Chance?)null).Select(part => "on_time_" + part.Key),
                .. StatisticParts.Keys.Select(key => "completion_" + key),
                .. parts.Select(part => "lead_time_" + part.Name()),
                "finishes",
                "done",
                .. correctedLevels.Select(percent => "corrected_" + StudyFormat.KeyOf(percent)),
            ],
            [
                .. study.Results.SelectMany(result =>
                    result.Orders.Select<OrderResult, object?[]>(order =>
                        [
                            result.PlanIndex,
                            result.Policy,
                            order.Id,
                            order.Due,
                            order.PlannedCompletion,
                            .. order.OnTime.Parts().Concat(order.Completion.Parts()).Select(part => part.Value),
                            .. parts.Select(part => order.LeadTime?.Parts.GetValueOrDefault(part)),
                            order.Finishes?.Mean,
                            order.IsDone,
                            .. correctedLevels.Select(order.CorrectedPromiseAt),
                        ]
                    )
                ),
            ]
        );
}
