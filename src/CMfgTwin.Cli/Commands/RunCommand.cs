using System.CommandLine;
using System.Globalization;

namespace CMfgTwin.Cli;

internal sealed class RunCommand(Terminal terminal, JobOptions options)
{
    /// <summary>The study and --why have one limit together. What the study does not use of its share is left to --why.</summary>
    private const double ShareOfLimitBeforeWhy = 0.5;

    private readonly Option<string> plans = Flag.Text(
        "--plans",
        "top:N|all",
        "Study several plans of the front on the same futures, and name the best."
    );
    private readonly Option<bool> keepBeaten = Flag.Switch(
        "--keep-beaten",
        "With --plans, give every candidate all replications, even one that is clearly beaten."
    );
    private readonly Option<bool> why = Flag.Switch(
        "--why",
        "Study the best candidate again with each source of uncertainty switched off."
    );
    private readonly Option<bool> rows = Flag.Switch(
        "--rows",
        $"Write a row for each replication even where there are more than {ReplicationTable.MostByDefault}."
    );
    private readonly CorrectionOption corrections = new(options);

    public static Command Create(Terminal terminal)
    {
        var options = new JobOptions();
        var command = new RunCommand(terminal, options);
        return options.CreateCommand(
            "run",
            "Plan, simulate the plan in many futures, and report how robust it is. Example: cmfgtwin run shop.yaml",
            terminal,
            [
                .. options.Output.All,
                options.Workbook,
                options.Replications,
                options.Policy,
                .. options.From.All,
                options.Plan,
                command.corrections.File,
                options.Robust,
                command.why,
                command.plans,
                command.keepBeaten,
                options.Precision,
                options.MinReplications,
                options.StudyLimit,
                command.rows,
                .. options.Search.All,
                .. options.Telemetry.All,
                .. options.Cluster.All,
            ],
            command.RunAsync
        );
    }

    private static int CountOf(string? choice) =>
        choice switch
        {
            null => 1,
            "all" => int.MaxValue,
            _ when int.TryParse(
                    choice.StartsWith("top:", StringComparison.Ordinal) ? choice[4..] : choice,
                    NumberStyles.None,
                    CultureInfo.InvariantCulture,
                    out var count
                )
                    && count > 0 => count,
            _ => throw new InputException("--plans", $"\"{choice}\" picks no plans. Write top:5, or all."),
        };

    private async Task<ExitCode> RunAsync(Job job, ParseResult parsed)
    {
        var count = CountOf(parsed.GetValue(plans));
        var settings = job.Scenario.Study;
        var token = job.CancellationToken;
        var dropsBeaten = count > 1 && !parsed.GetValue(keepBeaten);
        var writesRows = parsed.GetValue(rows) || !(settings.Replications > ReplicationTable.MostByDefault);
        var correction = corrections.Read(parsed);
        using var longRun = job.OpenLongRun(
            [job.Scenario],
            ("--plans", parsed.GetValue(plans)),
            ("--keep-beaten", parsed.GetValue(keepBeaten)),
            ("--why", parsed.GetValue(why)),
            ("--rows", parsed.GetValue(rows)),
            (corrections.File.Name, CorrectionOption.Digest(correction))
        );
        longRun.RefuseInShard(dropsBeaten, "which candidates are beaten. Add --keep-beaten");
        longRun.RefuseInShard(parsed.GetValue(why), "which candidate is best, and so cannot ask --why of it");
        if (longRun.WasFinished)
            return longRun.Repeat(ResultFiles.Summary);

        var (planning, folder) = job.Plan(longRun, takesWholeFile: count > 1);
        if (correction is not null)
            CorrectionFile.Write(folder.PathOf(ResultFiles.Correction), correction);

        // A search that was cut short gave a lesser plan, which no later run must go on from.
        var executor = token.IsCancellationRequested ? new LocalExecutor(1) : longRun.Begin();
        if (!longRun.IsShard)
            job.Watchers.AnnounceStudy();
        List<Plan> studied = [.. planning.Plans.Take(count).Select(ranked => ranked.Plan)];
        var (deadline, asksWhy) = (new Deadline(job.StudyLimit, terminal.Clock), parsed.GetValue(why));
        var (study, result) = terminal.ShowProgress("Simulating", job.OutlookOfStudy(dropsBeaten), progress =>
        {
            var share = asksWhy ? ShareOfLimitBeforeWhy : 1;
            var study = job.StudyOf(job.Scenario, studied, executor, progress, dropsBeaten, writesRows, planning.Front, share);
            var mostRows = parsed.GetValue(rows) ? long.MaxValue : ReplicationTable.MostByDefault;
            using var table = writesRows && !longRun.IsShard ? folder.OpenRows(study, mostRows) : null;
            if (table is not null)
                study.Listeners.Add(table);
            if (!longRun.IsShard)
                job.Watchers.Follow(study, token);
            return (study, study.RunAsync(token).GetAwaiter().GetResult());
        });
        longRun.HasReachedLimit = result.HasReachedTimeLimit;
        if (asksWhy && !result.WasInterrupted)
            result = result with { Sources = AskWhy(job, longRun, study, result, deadline.Left) };
        if (!longRun.IsShard)
            result = result with { Bottleneck = BottleneckFinder.Of(study, result, planning.Front, token) };
        if (correction is not null)
            result = correction.Apply(result, job.Scenario);

        var examples = Example.Of(study, result, token);
        if (!longRun.IsShard)
            Present(job, folder, new RunResults(job.Run, planning) { Study = result, Examples = examples }, result);
        longRun.Finish(token);
        return await job.FinishAsync(planning, folder);
    }

    private IReadOnlyList<SourceEffect> AskWhy(Job job, LongRun longRun, Study study, StudyResult result, TimeSpan? limit)
    {
        var outlook = new Outlook(OffersStudyLimit: limit is null);
        var (effects, hasReachedLimit) = terminal.ShowProgress("Asking why", outlook, progress =>
            UncertaintySources
                .EffectsAsync(study, result, ScenarioFile.ToJson, limit, progress, job.CancellationToken)
                .GetAwaiter()
                .GetResult()
        );
        longRun.HasReachedLimit |= hasReachedLimit;
        if (hasReachedLimit)
            terminal.Note("Note: the study limit cut --why short. Its intervals say how sure it is.");
        return effects;
    }

    private void Present(Job job, ResultsFolder folder, RunResults found, StudyResult result)
    {
        folder.Write(found.Planning, result);
        folder.Write(found.Examples);
        job.Publish(folder, found);
        if (result is { IsComplete: true, Precision: { IsMet: false } precision })
        {
            terminal.Note(
                precision.MayHideRareEvent
                    ? "Warning: the study ended at its cap, with too few futures to rule out a rare event. Its precision may be false."
                    : $"Warning: the study ended at its cap with a precision of {Readout.Number(precision.Reached)}, and did not reach {Readout.Number(precision.Wanted)}."
            );
        }

        foreach (var doubt in CorrectionNotes.Doubts(result, job.Scenario))
            terminal.Note("Warning: " + char.ToLowerInvariant(doubt[0]) + doubt[1..]);
        if (result.Cutoff is { } cutoff)
            terminal.Note($"Note: the study limit ended the study after {Readout.Count(cutoff.Replications, "future")}.");
        if (job.WantsJson)
        {
            foreach (var warning in StudyView.Warnings(result))
                terminal.Note(warning);
            terminal.PrintJson(json => json.WriteStudy(found.Planning, result));
            return;
        }

        var page = terminal.OpenPage(job.Scenario);
        if (!job.FollowsNoPlan)
            PlanView.Show(page, found.Planning);
        ChangeView.Show(page, found.Planning, result);
        StudyView.Show(page, found.Planning, result);
    }
}
