namespace CMfgTwin.Formats;

/// <summary>A study's conclusions as tables of text, for the terminal and the report alike.</summary>
internal sealed class StudyTables(Planning planning, StudyResult study)
{
    private readonly Readout readout = new(planning.Scenario);

    /// <summary>The leader first, then the others by how far they are behind.</summary>
    public Table? Candidates()
    {
        if (study.Ranking is not { } ranking)
            return null;
        var kpis = planning
            .Chosen.Problem.Objectives.Select(objective => objective.ToKpi())
            .Where(study.Leader.Kpis.ContainsKey)
            .ToList();
        object?[] Row(PolicyResult result, string verdict, Difference? difference) =>
            [
                study.NameOf(result),
                verdict,
                Readout.Number(result.Replications),
                .. kpis.SelectMany(kpi =>
                    new[] { result.Planned.GetValueOrDefault(kpi), result.Kpis.GetValueOrDefault(kpi)?.Mean }.Select(value =>
                        Readout.Figure(kpi.Name(), value)
                    )
                ),
                Readout.Signed(ranking.Criterion, difference),
            ];

        var rivals = ranking.Rivals.Select(rival =>
            (
                rival.IsBeaten,
                Result: study.Results[rival.ResultIndex],
                Difference: rival.Differences.GetValueOrDefault(ranking.Criterion)
            )
        );
        return new Table(
            "summary",
            "The candidates, in the same futures",
            [
                "candidate",
                "",
                "futures",
                .. kpis.SelectMany(kpi => new[] { "planned " + readout.Label(kpi.Name()), "mean" }),
                $"{readout.Label(ranking.Criterion)} against the first",
            ],
            [
                Row(study.Leader, ranking.BestIndex is null ? "leads" : "best", null),
                .. rivals
                    .OrderBy(rival => Math.Abs(rival.Difference?.Mean ?? double.MaxValue))
                    .Select(rival =>
                        Row(
                            rival.Result,
                            rival.Result.WasDropped ? "dropped"
                                : rival.IsBeaten ? "beaten"
                                : "may be as good",
                            rival.Difference
                        )
                    ),
            ]
        )
        {
            Note = $"The intervals in brackets all hold together, with {Readout.Percent(1 - ranking.ErrorRate)} confidence.",
            Words = 2,
        };
    }

    /// <summary>The orders least likely to be on time come first.</summary>
    public static Table Promises(string title, IEnumerable<OrderResult> orders, Readout readout) =>
        new(
            "orders",
            title,
            [
                "order",
                readout.InstantLabel("due"),
                "on time",
                .. OrderResult.PromiseLevels.Select(chance => readout.InstantLabel($"{chance}% sure")),
            ],
            [
                .. orders
                    .Where(order => order is { Stream: null } and ({ Completion.N: > 0 } or { OnTime: not null }))
                    .OrderBy(order => order.OnTime?.Mean ?? 2)
                    .Select<OrderResult, object?[]>(order =>
                        [
                            order.Id,
                            readout.Instant(order.Due),
                            Readout.Percent(order.OnTime?.Mean),
                            .. order.Promises.Select(promise => readout.Instant(promise.Time)),
                        ]
                    ),
            ]
        )
        {
            Words = 1,
        };

    public Table Promises() =>
        Promises(
            "What can be promised"
                + (study.Results.Count > 1 ? $", {(study.HasSeveralPlans ? "with" : "under")} {study.NameOf(study.Leader)}" : ""),
            study.Leader.Orders,
            readout
        );

    public Table? Sources() =>
        study.Sources is not [{ Kpi: var kpi }, ..]
            ? null
            : new Table(
                "summary",
                "With each source of uncertainty switched off",
                ["without", "mean " + readout.Label(kpi.Name()), "beyond the plan", "change"],
                [
                    .. study.Sources.Select<SourceEffect, object?[]>(effect =>
                        [
                            Readout.Source(effect.Source),
                            Readout.Figure(kpi.Name(), effect.Mean),
                            Readout.Figure(kpi.Name(), effect.Mean - study.Leader.Planned.GetValueOrDefault(kpi)),
                            Readout.Signed(kpi.Name(), effect.Difference),
                        ]
                    ),
                ]
            )
            {
                Note = "Sources act together, so the changes need not add up to the whole delay.",
                Words = 1,
            };

    public Table CriticalSteps(int most) =>
        new(
            "summary",
            "The steps most often on the critical path",
            ["order", "step", "futures"],
            [
                .. study
                    .Leader.CriticalSteps.Take(most)
                    .Select<CriticalStep, object?[]>(step =>
                        [
                            step.Order,
                            Readout.StepOf(new Operation(step.Order, step.Step, "", 0) { Pass = step.Pass }),
                            Readout.Percent(step.Share),
                        ]
                    ),
            ]
        )
        {
            Words = 2,
        };
}
