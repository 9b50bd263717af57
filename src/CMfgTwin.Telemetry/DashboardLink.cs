using System.Globalization;

namespace CMfgTwin.Telemetry;

/// <summary>One of the shipped Grafana dashboards, set to a run and to the time of its points.</summary>
internal sealed record DashboardLink(string Dashboard, string Run, DateTimeOffset From, DateTimeOffset To)
{
    public const string DefaultGrafana = "http://localhost:3000";

    private const long MarginMilliseconds = 1000;

    /// <summary>The links for the points in a spool.</summary>
    public static IEnumerable<DashboardLink> Of(SpoolContents contents, string run) =>
        contents.Times.GroupBy(entry => entry.Key switch { "solver" or "front" => "solver", "shop" or "services" or "events" => "shop", _ => "study" })
            .Select(group => new DashboardLink(group.Key, run, group.Min(entry => entry.Value.From), group.Max(entry => entry.Value.To)));

    public string At(string grafana) => string.Create(
        CultureInfo.InvariantCulture,
        $"{grafana.TrimEnd('/')}/d/cmfgtwin-{Dashboard}?var-run={Uri.EscapeDataString(Run)}&from={From.ToUnixTimeMilliseconds() - MarginMilliseconds}&to={To.ToUnixTimeMilliseconds() + MarginMilliseconds}");
}
