using System.CommandLine;
using CMfgTwin.Reports;

namespace CMfgTwin.Cli;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var number = Flag.Whole("--replication", "Which replication of the study to run, counted from 0.", 0);
        var pace = Flag.Number("--pace", "N", "Run at N times the wall clock, so that the shop can be watched. At 3600 an hour takes a second.", 1e-3, 1e15);
        var command = new JobOptions().CreateCommand(
            "simulate",
            "Run one replication and show all that happened. Example: cmfgtwin simulate scenarios/gearboxes.yaml --replication 7 --policy keep",
            terminal,
            (job, parsed) => RunAsync(job, terminal, parsed.GetValue(number) ?? 0, parsed.GetValue(pace)));
        command.Add(number);
        command.Add(pace);
        return command;
    }

    private static Task<ExitCode> RunAsync(Job job, Terminal terminal, long number, double? pace)
    {
        var policy = job.NamedPolicies switch
        {
            [] => Policy.Reschedule(job.Solver),
            [var name] => Policy.Named(name, job.Solver),
            _ => throw new InputException("--policy", "simulate follows one policy. Name one, or use run to compare them."),
        };
        var (planning, folder) = job.Plan();
        if (job.CancellationToken.IsCancellationRequested) return job.FinishAsync(planning, folder);

        var observers = job.Watchers.Observe(planning.Chosen, policy, number, job.Run, pace);
        var replication = terminal.ShowProgress("Simulating", progress =>
        {
            var makespan = planning.Chosen.MeasureAt(Level.Nominal).ValueOf(Objective.Makespan);
            if (pace is { } times) observers.Add(new Pacer(times, terminal.Clock, new Relay<double>(now => progress.Report(Math.Min(0.99, now / Math.Max(makespan, 1e-9)))), job.CancellationToken));
            return Replication.Run(planning.Chosen, policy, job.Scenario.Study.Seed, number, observers, job.CancellationToken);
        });
        var example = new Example("simulated", policy.Name, replication);
        folder.Write(planning.Chosen, example);
        StudyReport.Write(folder.PathOf(ResultFiles.Report), new Findings(job.Run, planning) { Examples = [example] });
        foreach (var watcher in job.Watchers.All) watcher.Hear(planning.Chosen, policy, replication);

        if (job.WantsJson) terminal.PrintJson(json => json.WriteReplication(planning.Chosen, example));
        else TraceView.Show(terminal.OpenPage(job.Scenario), planning.Chosen, policy, replication);
        return job.FinishAsync(planning, folder);
    }
}
