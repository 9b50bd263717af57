using System.CommandLine;
using CMfgTwin.Live;

namespace CMfgTwin.Cli;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var number = Flag.Whole("--replication", "Which replication of the study to run, counted from 0.", 0);
        var pace = Flag.Number(
            "--pace",
            "N",
            "Run at N times the wall clock, so that the shop can be watched. At 3600 an hour takes a second.",
            1e-3,
            1e15
        );
        var send = Flag.Text(
            "--send",
            "URL",
            $"Report all that happens to the live twin at this address. {Gate.TokenVariable} is read."
        );
        var log = Flag.Text("--log", "FILE.csv", "Also write what happened as a production log, which fit and backtest read.");
        var options = new JobOptions();
        options.DescribeOnePolicy();
        return options.CreateCommand(
            "simulate",
            "Run one replication and show all that happened. Example: cmfgtwin simulate shop.yaml --replication 7 --policy keep",
            terminal,
            [
                .. options.Output.All,
                options.Workbook,
                log,
                number,
                options.Policy,
                .. options.From.All,
                options.Plan,
                options.Robust,
                pace,
                send,
                .. options.Search.All,
                .. options.Telemetry.All,
            ],
            (job, parsed) =>
            {
                var file = parsed.GetValue(log) is { } path ? new WantedLog(path, parsed.GetValue(options.Output.Force)) : null;
                return RunAsync(job, terminal, parsed.GetValue(number) ?? 0, parsed.GetValue(pace), parsed.GetValue(send), file);
            }
        );
    }

    private static Task<ExitCode> RunAsync(Job job, Terminal terminal, long number, double? pace, string? address, WantedLog? log)
    {
        log?.Check();
        var policy = job.OnePolicy();
        using var client = address is null ? null : new LiveClient(address, terminal.Variable(Gate.TokenVariable));
        var (planning, folder) = job.Plan();
        if (job.CancellationToken.IsCancellationRequested)
            return job.FinishAsync(planning, folder);

        var observers = job.Watchers.Observe(planning.Chosen, policy, number, pace);
        if (client is not null)
        {
            observers.Add(
                new EventSender(FormattableString.Invariant($"sim-{job.Scenario.Study.Seed}-{number}-"), batch =>
                    client.Post(batch, job.CancellationToken)
                )
            );
        }

        var replication = terminal.ShowProgress("Simulating", progress =>
        {
            var makespan = planning.Chosen.MeasureAt(Level.Nominal).ValueOf(Objective.Makespan);
            if (pace is { } times)
            {
                observers.Add(
                    new Pacer(
                        times,
                        terminal.Clock,
                        new Relay<double>(now => progress.Report(Math.Min(0.99, now / Math.Max(makespan, 1e-9)))),
                        job.CancellationToken
                    )
                );
            }

            return Replication.Run(planning.Chosen, policy, job.Scenario.Study.Seed, number, observers, job.CancellationToken);
        });
        var example = new Example("simulated", policy.Name, replication);
        folder.Write(planning, example);
        log?.Write(job.Scenario, replication.Trace);
        job.Publish(folder, new RunResults(job.Run, planning) { Examples = [example] });
        foreach (var watcher in job.Watchers.All)
            watcher.Hear(planning.Chosen, policy, replication);

        if (job.WantsJson)
        {
            terminal.PrintJson(json => json.WriteReplication(planning, example));
        }
        else
        {
            var page = terminal.OpenPage(job.Scenario);
            ChangeView.Show(page, planning);
            TraceView.Show(page, planning.Chosen, policy, replication);
        }

        return job.FinishAsync(planning, folder);
    }

    private sealed record WantedLog(string Path, bool Force)
    {
        public void Check()
        {
            if (!Path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
                throw new InputException("--log", $"a log is written as CSV. Give \"{Path}\" a name that ends in .csv.");
            OutputFile.CheckIsFree(Path, Force);
        }

        public void Write(Scenario scenario, Trace trace) => OutputFile.Write(Path, Force, new TraceLog(scenario, trace).Write);
    }
}
