using System.CommandLine;

namespace CMfgTwin.Cli;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal) => new JobOptions().CreateCommand(
        "plan", "Find the front of plans and choose one. Example: cmfgtwin plan scenarios/elevator.yaml", terminal, (job, _) =>
        {
            var (planning, folder) = job.Plan();
            job.Publish(folder, new Findings(job.Run, planning));
            if (job.WantsJson)
            {
                terminal.PrintJson(json => json.WritePlanning(planning));
            }
            else
            {
                var page = terminal.OpenPage(job.Scenario);
                PlanView.Show(page, planning);
                if (Answer.OfRobustness(planning) is { } robustness) page.Say("  " + robustness);
                PlanView.ShowOperations(page, "The chosen plan", planning.Chosen.Operations, "plan.csv");
            }

            return job.FinishAsync(planning, folder);
        });
}
