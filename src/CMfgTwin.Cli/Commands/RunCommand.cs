using System.CommandLine;
using CMfgTwin.Reports;

namespace CMfgTwin.Cli;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var rows = new Option<bool>("--rows") { Description = $"Write a row for each replication even where there are more than {ReplicationTable.MostByDefault}." };
        var command = new JobOptions().CreateCommand(
            "run",
            "Plan, simulate the plan in many futures, and report how robust it is. Example: cmfgtwin run scenarios/gearboxes.yaml",
            terminal,
            (job, parsed) => RunAsync(job, terminal, parsed.GetValue(rows)));
        command.Add(rows);
        return command;
    }

    private static Task<ExitCode> RunAsync(Job job, Terminal terminal, bool wantsAllRows)
    {
        var (planning, folder) = job.Plan();
        var (result, examples) = terminal.ShowProgress("Simulating", progress =>
        {
            var study = new Study(job.Scenario, planning.Chosen) { Policies = Study.PoliciesOf(job.Scenario, job.Solver), Threads = job.Budget.Threads, Progress = progress };
            using var table = wantsAllRows || study.Replications <= ReplicationTable.MostByDefault ? folder.OpenRows(study) : null;
            if (table is not null) study.Listeners.Add(table);
            job.Watchers.Follow(study, job.CancellationToken);
            var outcome = study.RunAsync(job.CancellationToken).GetAwaiter().GetResult();
            folder.Write(planning, outcome);
            return (outcome, Example.Of(study, outcome, job.CancellationToken));
        });
        folder.Write(examples);
        StudyReport.Write(folder.PathOf(ResultFiles.Report), new Findings(job.Run, planning) { Study = result, Examples = examples });

        if (job.WantsJson)
        {
            foreach (var warning in StudyView.Warnings(result)) terminal.Note(warning);
            terminal.PrintJson(json => json.WriteStudy(planning, result));
        }
        else
        {
            var page = terminal.OpenPage(job.Scenario);
            PlanView.Show(page, planning);
            StudyView.Show(page, result);
        }

        return job.FinishAsync(planning, folder);
    }
}
