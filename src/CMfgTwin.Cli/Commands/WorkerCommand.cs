using System.CommandLine;
using CMfgTwin.Cluster;

namespace CMfgTwin.Cli;

internal static class WorkerCommand
{
    public static Command Create(Terminal terminal)
    {
        var nats = Flag.Text("--nats", "URL", $"The broker. By default NATS_URL. {ClusterOptions.Credentials}");
        var search = new SearchOptions();
        return Commands.Create(
            "worker",
            "Run the chunks of any study that comes to a broker, until stopped. Example: cmfgtwin worker --nats nats://broker:4222",
            null,
            [nats, search.Threads],
            async (parsed, cancellationToken) =>
            {
                var address = parsed.GetValue(nats)
                    ?? terminal.Variable("NATS_URL")
                    ?? throw new InputException("--nats", "name the broker, here or in NATS_URL.");
                var count = search.ThreadsOf(parsed);
                await using var broker = await Broker.ConnectAsync(address, terminal.Variable);
                terminal.Note($"Waiting for work, with {Readout.Count(count, "thread")} and engine {RunInfo.EngineVersion}.");
                await new Worker(broker, count, terminal.Note).RunAsync(cancellationToken);
                return ExitCode.Interrupted;
            }
        );
    }
}
