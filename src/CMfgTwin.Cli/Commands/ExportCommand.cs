using System.CommandLine;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var (folder, options) = (new Argument<string>("RESULTS_DIR") { Description = "The results of run, plan or simulate." }, new TelemetryOptions());
        return Commands.Create(
            "export", "Deliver a run's points to InfluxDB. Doing it again adds nothing. Example: cmfgtwin export results/first --influx http://localhost:8086",
            folder, [options.Influx, options.Bucket], async (parsed, cancellationToken) =>
            {
                var target = options.TargetOf(parsed, terminal) ?? throw new InputException("--influx", "name the server, here or in INFLUX_HOST.");
                var results = new SavedResults(parsed.GetRequiredValue(folder));
                var (delivery, links) = await LateExport.RunAsync(results, target, cancellationToken);
                cancellationToken.ThrowIfCancellationRequested();
                if (!Watchers.Show(terminal, delivery, target, results.Location)) return ExitCode.NotDelivered;
                terminal.OpenPage().Say($"Delivered {Readout.Count(delivery.Points, "point")}.");
                Watchers.Show(terminal, links);
                return ExitCode.Done;
            });
    }
}
