using System.CommandLine;
using CMfgTwin.Telemetry;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>Where a run can be watched.</summary>
internal sealed class TelemetryOptions
{
    public Option<string> Influx { get; } =
        Flag.Text(
            "--influx",
            "URL",
            "Send points to this InfluxDB. By default INFLUX_HOST, if that is set. INFLUX_TOKEN and INFLUX_ORG are read too."
        );

    public Option<string> Bucket { get; } =
        Flag.Text("--influx-bucket", "NAME", $"The bucket or database. By default {InfluxTarget.DefaultBucket}.");

    public Option<string> Metrics { get; } =
        Flag.Text("--metrics", "ADDRESS", "Serve progress and KPIs to Prometheus while the command runs, as at 127.0.0.1:9464.");

    public IEnumerable<Option> All => [Influx, Bucket, Metrics];

    public InfluxTarget? TargetOf(ParseResult parsed, Terminal terminal) =>
        (parsed.GetValue(Influx) ?? terminal.Variable("INFLUX_HOST")) is { Length: > 0 } address
            ? new InfluxTarget(
                address,
                parsed.GetValue(Bucket),
                terminal.Variable("INFLUX_ORG"),
                terminal.Variable("INFLUX_TOKEN")
            )
            : null;
}
