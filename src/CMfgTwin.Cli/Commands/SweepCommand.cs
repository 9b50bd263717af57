using System.CommandLine;

namespace CMfgTwin.Cli;

internal static class SweepCommand
{
    public static Command Create(Terminal terminal)
    {
        var vary = Flag.Texts(
            "--vary",
            "KEY=A,B,...",
            "A scenario key as --set takes it, or spread, with its values or a range FROM:TO:STEP. Repeat it for a grid."
        );
        var options = new JobOptions();
        return options.CreateCommand(
            "sweep",
            "Plan and study a scenario at each point of a grid, on the same futures. Example: cmfgtwin sweep shop.yaml --vary spread=0:0.4:0.1",
            terminal,
            [
                vary,
                .. options.Output.All,
                options.Replications,
                options.Policy,
                .. options.From.All,
                options.Plan,
                options.Robust,
                options.Precision,
                options.MinReplications,
                options.StudyLimit,
                .. options.Search.All,
                .. options.Cluster.All,
            ],
            (job, parsed) => Task.FromResult(Run(job, new SweepGrid(parsed.GetValue(vary) ?? []), terminal))
        );
    }

    private static ExitCode Run(Job job, SweepGrid grid, Terminal terminal)
    {
        // Every point is read first, so that a fault in any of them is found before any work.
        var points = grid
            .Points.Select(values =>
                (
                    Values: values,
                    Scenario: job.ReadScenario(
                        grid.Keys.Zip(values)
                            .Where(pair => pair.First != SweepGrid.Spread)
                            .Select(pair => $"{pair.First}={pair.Second}"),
                        grid.Keys.IndexOf(SweepGrid.Spread) is >= 0 and var column ? SweepGrid.SpreadOf(values[column]) : null
                    )
                )
            )
            .ToList();
        var given = points.ConvertAll(point => job.Planner.Given(point.Scenario));
        using var longRun = job.OpenLongRun(
            [job.Scenario, .. points.Select(point => point.Scenario)],
            ("--vary", Ticket.Digest(string.Join('\n', [.. grid.Keys, .. points.SelectMany(point => point.Values)])))
        );
        if (longRun.WasFinished)
            return longRun.Repeat(ResultFiles.Tables);

        longRun.Folder.Begin(job.Run, job.Scenario.Study.Seed);
        var (executor, results) = (longRun.Begin(), new List<SweepPoint>());
        terminal.ShowProgress("Sweeping", job.OutlookOfStudy(), progress =>
        {
            foreach (
                var (index, (values, scenario)) in points.Index().TakeWhile(_ => !job.CancellationToken.IsCancellationRequested)
            )
            {
                // Only the studies count as progress, since nobody knows what share of a point's time its search takes.
                var ofPoint = new Relay<double>(share => progress.Report((index + share) / points.Count));
                var plan = (given[index] ?? job.Planner.Solve(scenario, new Relay<double>(_ => { }))).Chosen;
                if (!plan.IsFeasible)
                {
                    terminal.Note(
                        $"Warning: no plan meets the limits at {string.Join(", ", grid.Keys.Zip(values, (key, value) => $"{key}={value}"))}. The closest is studied."
                    );
                }

                var study = job.StudyOf(scenario, [plan], executor, ofPoint);
                var result = study.RunAsync(job.CancellationToken).GetAwaiter().GetResult();
                longRun.HasReachedLimit |= result.HasReachedTimeLimit;
                if (!result.WasInterrupted)
                    results.Add(new SweepPoint(values, scenario, result));
            }

            return results;
        });
        return longRun.Conclude(
            () => SweepTables.Of(grid.Keys, results, sharesPlan: job.Planner.IsGiven),
            job.Scenario,
            job.CancellationToken
        );
    }
}
