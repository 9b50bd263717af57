using System.CommandLine;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Cli;

/// <summary>Those who follow a command while it runs: InfluxDB and Prometheus, where they were asked for.</summary>
internal sealed class Watchers(TelemetryOptions options, ParseResult parsed, Terminal terminal) : IDisposable
{
    private readonly InfluxTarget? target = options.TargetOf(parsed, terminal);
    private readonly List<IWatcher> all = [];
    private InfluxExport? export;
    private RunInfo? run;
    private MetricsServer? metrics;

    public IReadOnlyList<IWatcher> All => all;

    public bool Streams => target is not null;

    /// <summary>Null until it has begun, and without InfluxDB.</summary>
    public InfluxExport? Export => export;

    public static void Show(Terminal terminal, IEnumerable<DashboardLink> links)
    {
        foreach (var link in links)
        {
            terminal.Note(
                $"Dashboard ({link.Dashboard}): {link.At(terminal.Variable("GRAFANA_URL") ?? DashboardLink.DefaultGrafana)}"
            );
        }
    }

    /// <summary>Returns whether all was delivered.</summary>
    public static bool Show(Terminal terminal, Telemetry.Delivery delivery, InfluxTarget target, string folder)
    {
        if (delivery.IsComplete)
            return true;
        terminal.Note(
            $"Warning: {delivery.Points - delivery.Delivered} of {delivery.Points} points did not reach InfluxDB at {target.Url}: {delivery.Cause}"
        );
        terminal.Note(
            $"They are kept. To deliver them: cmfgtwin export \"{folder}\" --influx {target.Url}{(target.Bucket == InfluxTarget.DefaultBucket ? "" : $" --influx-bucket \"{target.Bucket}\"")}"
        );
        return false;
    }

    public void Begin(RunInfo run, Scenario scenario, ResultsFolder folder)
    {
        this.run = run;
        if (parsed.GetValue(options.Metrics) is { } address)
        {
            all.Add(metrics = new MetricsServer(WebServer.Parse(address, options.Metrics.Name), run, scenario));
            terminal.Note($"Metrics are at {metrics.Url}");
        }

        if (target is not null)
            all.Add(export = new InfluxExport(target, folder.Reserve(ResultFiles.Spool), run, scenario, terminal.Clock));
    }

    /// <summary>The observers of a single replication. One that is paced can be watched as it runs, so its link comes first.</summary>
    public List<ITwinObserver> Observe(Plan plan, Policy policy, long replication, double? pace)
    {
        var floor = export?.Watch(plan, policy, replication, pace);
        if (floor is not null && run is not null && pace is not null)
        {
            Show(
                terminal,
                [DashboardLink.Over("shop", run.Id, floor.Start, floor.Start + 1.5 * (floor.PlannedEnd - floor.Start))]
            );
        }

        return [.. new ITwinObserver?[] { floor, metrics }.OfType<ITwinObserver>()];
    }

    /// <summary>Whoever sits at the terminal can then watch the study as it runs.</summary>
    public void AnnounceStudy()
    {
        if (export is not null && run is not null && terminal.ErrorIsScreen)
            Show(terminal, [DashboardLink.Over("study", run.Id, run.Started, to: null)]);
    }

    /// <summary>Also runs the chosen plan's first few replications for the shop floor dashboard.</summary>
    public void Follow(Study study, CancellationToken cancellationToken)
    {
        study.Listeners.AddRange(all.Select(watcher => watcher.ListenTo(study)));
        try
        {
            for (
                var number = 0;
                export is not null && number < Math.Min(study.Replications, InfluxExport.TracedReplications);
                number++
            )
            {
                foreach (var policy in study.Policies)
                {
                    new Twin(study.Plans[0], policy, study.Seed, number, export.Watch(study.Plans[0], policy, number)).Run(
                        cancellationToken
                    );
                }
            }
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            // The study sees the same interrupt, and ends with what it has.
        }
    }

    /// <summary>Returns whether all was delivered.</summary>
    public async Task<bool> FinishAsync(ResultsFolder folder, RunResults? found, CancellationToken cancellationToken)
    {
        if (export is null || target is null)
            return true;
        Show(terminal, export.Links().Select(link => link.FocusedOn(found)));
        return Show(terminal, await export.FinishAsync(cancellationToken), target, folder.Location);
    }

    public void Dispose()
    {
        export?.Dispose();
        metrics?.Dispose();
    }
}
