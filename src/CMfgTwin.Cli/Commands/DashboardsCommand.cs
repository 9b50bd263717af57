using System.CommandLine;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Cli;

internal static class DashboardsCommand
{
    public static Command Create(Terminal terminal)
    {
        var target = new Argument<string>("DIR")
        {
            Description = "The folder for the three JSON files.",
            DefaultValueFactory = _ => "dashboards",
        };
        var dataSource = Flag.Text(
            "--data-source",
            "UID",
            "For provisioning: the uid of your InfluxDB data source. Without it, Grafana's import asks."
        );
        var force = OutputOptions.ForceForFile();
        return Commands.Create(
            "dashboards",
            "Write the dashboards, for a Grafana of your own. Example: cmfgtwin dashboards grafana",
            target,
            [dataSource, force],
            (parsed, _) =>
            {
                var folder = parsed.GetRequiredValue(target);
                foreach (var name in Dashboards.Names)
                {
                    OutputFile.Write(Path.Combine(folder, name + ".json"), parsed.GetValue(force), stream =>
                        Dashboards.Write(name, parsed.GetValue(dataSource), stream)
                    );
                }

                terminal
                    .OpenPage()
                    .Say(
                        $"Wrote {Readout.Count(Dashboards.Names.Length, "dashboard")} to {folder}.{(parsed.GetValue(dataSource) is null ? " In Grafana: Dashboards, New, Import." : "")}"
                    );
                return Task.FromResult(ExitCode.Done);
            }
        );
    }
}
