using System.CommandLine;

namespace CMfgTwin.Cli;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var options = new JobOptions();
        options.Policy.Description = "With --robust, the policy under which the finalists are judged.";
        return options.CreateCommand(
            "plan",
            "Find the front of plans and choose one. Example: cmfgtwin plan shop.yaml",
            terminal,
            [
                .. options.Output.All,
                options.Workbook,
                .. options.From.All,
                options.Plan,
                options.Robust,
                options.Policy,
                .. options.Search.All,
                .. options.Telemetry.All,
            ],
            (job, _) => RunAsync(job, terminal)
        );
    }

    private static Task<ExitCode> RunAsync(Job job, Terminal terminal)
    {
        var (planning, folder) = job.Plan();
        job.Publish(folder, new RunResults(job.Run, planning));
        if (job.WantsJson)
        {
            terminal.PrintJson(json => json.WritePlanning(planning));
        }
        else
        {
            var page = terminal.OpenPage(job.Scenario);
            PlanView.Show(page, planning);
            if (Answer.OfRobustness(planning) is { } robustness)
                page.Say("  " + robustness);
            ChangeView.Show(page, planning);
            PlanView.ShowOperations(page, planning.Chosen);
            TableView.Show(page, [new SupplyTables(planning.Chosen).ForPeople()]);
        }

        return job.FinishAsync(planning, folder);
    }
}
