using System.CommandLine;

namespace CMfgTwin.Cli;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var number = Flag.Whole("--replication", "Which replication of the study to run, counted from 0.", 0);
        var command = new JobOptions().CreateCommand(
            "simulate",
            "Run one replication and show all that happened. Example: cmfgtwin simulate scenarios/gearboxes.yaml --replication 7 --policy keep",
            terminal,
            (job, parsed) => RunAsync(job, terminal, parsed.GetValue(number) ?? 0));
        command.Add(number);
        return command;
    }

    private static Task<ExitCode> RunAsync(Job job, Terminal terminal, long number)
    {
        var policy = job.NamedPolicies switch
        {
            [] => Policy.Reschedule(job.Solver),
            [var name] => Policy.Named(name, job.Solver),
            _ => throw new InputException("--policy", "simulate follows one policy. Name one, or use run to compare them."),
        };
        var (planning, folder) = job.Plan();
        if (job.CancellationToken.IsCancellationRequested) return job.FinishAsync(planning, folder);

        var replication = Replication.Run(planning.Chosen, policy, job.Scenario.Study.Seed, number, job.CancellationToken);
        folder.Write(planning.Chosen, policy, replication);
        job.Export?.Add(planning.Chosen, policy, replication);
        if (job.WantsJson) terminal.PrintJson(json => json.WriteReplication(planning.Chosen, policy, replication));
        else TraceView.Show(terminal.OpenPage(job.Scenario), planning.Chosen, policy, replication);
        return job.FinishAsync(planning, folder);
    }
}
