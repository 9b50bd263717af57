using System.CommandLine;
using CMfgTwin.Live;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("RESULTS_DIR")
        {
            Description = "The results of run, plan or simulate, or the data folder of serve.",
        };
        var options = new TelemetryOptions();
        return Commands.Create(
            "export",
            "Deliver a run's points to InfluxDB. Doing it again adds nothing. Example: cmfgtwin export results/first --influx http://localhost:8086",
            source,
            [options.Influx, options.Bucket],
            (parsed, cancellationToken) =>
            {
                var target = options.TargetOf(parsed, terminal)
                    ?? throw new InputException("--influx", "name the server, here or in INFLUX_HOST.");
                return RunAsync(parsed.GetRequiredValue(source), target, terminal, cancellationToken);
            }
        );
    }

    private static async Task<ExitCode> RunAsync(
        string source,
        InfluxTarget target,
        Terminal terminal,
        CancellationToken cancellationToken
    )
    {
        List<string> folders = File.Exists(Path.Combine(source, EventStore.FileName)) ? [.. SpoolFolders.In(source)] : [source];
        if (folders.Count == 0)
            throw new InputException(source, "this shop was never served with --influx, and so has no points.");
        foreach (var folder in folders)
        {
            var (delivery, links) = await LateExport.RunAsync(new SavedResults(folder), target, cancellationToken);
            cancellationToken.ThrowIfCancellationRequested();
            if (!Watchers.Show(terminal, delivery, target, source))
                return ExitCode.NotDelivered;
            terminal.OpenPage().Say($"Delivered {Readout.Count(delivery.Points, "point")}.");
            Watchers.Show(terminal, links);
        }

        return ExitCode.Done;
    }
}
