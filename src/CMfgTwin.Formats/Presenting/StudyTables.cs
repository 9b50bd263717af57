namespace CMfgTwin.Formats;

/// <summary>A study's conclusions as tables of text, for the terminal and the report alike.</summary>
internal sealed class StudyTables(Planning planning, StudyResult study)
{
    public const string BadCaseNote = "Bad case: one future in ten is worse (p90, or p10 where more is better).";

    private readonly Readout readout = new(planning.Scenario);

    /// <summary>The leader first, then the others by how far they are behind.</summary>
    public Table? Candidates()
    {
        if (study.Ranking is not { } ranking)
            return null;
        var objectives = planning.Chosen.Problem.Model.ReplanObjectives;
        var kpis = objectives.Select(KpiFacts.ToKpi).Where(study.Leader.Kpis.ContainsKey).ToList();
        Difference? DifferenceOf(Rival rival) => rival.Differences.GetValueOrDefault(ranking.Criterion);
        object?[] Row(PolicyResult result, string verdict, Difference? difference)
        {
            var figures = kpis.SelectMany(kpi =>
                new[]
                {
                    Readout.Figure(kpi.Name(), result.Planned.GetValueOrDefault(kpi)),
                    Readout.Figure(kpi.Name(), result.Kpis.GetValueOrDefault(kpi)?.Mean),
                }
            );
            var against = Readout.Signed(ranking.Criterion, difference);
            return [study.NameOf(result), verdict, Readout.Number(result.Replications), .. figures, against];
        }

        List<object?[]> rows = [Row(study.Leader, ranking.BestIndex is null ? "leads" : "best", null)];
        foreach (var rival in ranking.Rivals.OrderBy(rival => Math.Abs(DifferenceOf(rival)?.Mean ?? double.MaxValue)))
        {
            var result = study.Results[rival.ResultIndex];
            var verdict = rival.IsBeaten ? "beaten" : "may be as good";
            rows.Add(Row(result, result.WasDropped ? "dropped" : verdict, DifferenceOf(rival)));
        }

        var labels = kpis.SelectMany(kpi => new[] { "planned " + readout.Label(kpi.Name()), "mean" });
        string[] columns = ["candidate", "", "futures", .. labels, $"{readout.Label(ranking.Criterion)} against the first"];
        return new Table("summary", "The candidates, in the same futures", columns, [.. rows])
        {
            Note = $"The intervals in brackets all hold together, with {Readout.Percent(1 - ranking.ErrorRate)} confidence.",
            Words = 2,
        };
    }

    public Table Promises() =>
        PromiseTable.Of(
            "What can be promised"
                + (study.Results.Count > 1 ? $", {(study.HasSeveralPlans ? "with" : "under")} {study.NameOf(study.Leader)}" : ""),
            study.Leader.Orders,
            study.Leader.Policy,
            readout
        );

    /// <summary>An open shop's plan lacks most of its orders, and so is no yardstick.</summary>
    public Table? Sources() =>
        study.Sources is not [{ Kpi: var kpi, Difference.N: var futures }, ..]
            ? null
            : new Table(
                "summary",
                $"With each source of uncertainty switched off, in {Readout.Count(futures, "future")}",
                ["without", "mean " + readout.Label(kpi.Name()), .. UnlessOpen("beyond the plan"), "change"],
                [
                    .. study.Sources.Select<SourceEffect, object?[]>(effect =>
                        [
                            Readout.Source(effect.Source),
                            Readout.Figure(kpi.Name(), effect.Mean),
                            .. UnlessOpen(Readout.Figure(kpi.Name(), effect.Mean - study.Leader.Planned.GetValueOrDefault(kpi))),
                            Readout.Signed(kpi.Name(), effect.Difference),
                        ]
                    ),
                ]
            )
            {
                Note = "Sources act together, so the changes need not add up to the whole delay.",
                Words = 1,
            };

    public Table? Reliefs() => study.Bottleneck is { } found ? new BottleneckWords(planning.Scenario, found).Table() : null;

    /// <summary>Null where nothing with a name held any order up.</summary>
    public Table? Holdups(int most)
    {
        var holdups = study.Leader.Holdups;
        if (holdups.Length == 0)
            return null;
        return new Table(
            "summary",
            $"What orders wait for, in {Readout.Count(study.Leader.TracedReplications, "traced future")}",
            ["cause", $"mean time, all orders together ({readout.TimeUnit})"],
            [.. holdups.Take(most).Select<HoldupTime, object?[]>(holdup => [Readout.Words(holdup), Readout.Number(holdup.Time)])]
        )
        {
            Words = 1,
        };
    }

    public Table CriticalSteps(int most) =>
        new(
            "summary",
            $"The steps most often on the critical path, in {Readout.Count(study.Leader.TracedReplications, "traced future")}",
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

    private string[] UnlessOpen(string text) => planning.Scenario.IsOpenShop ? [] : [text];
}
