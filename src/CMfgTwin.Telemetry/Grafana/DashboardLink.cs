using System.Globalization;
using CMfgTwin.Formats;

namespace CMfgTwin.Telemetry;

/// <summary>One of the shipped Grafana dashboards, set to a run and to a range of time as Grafana writes it.</summary>
internal sealed record DashboardLink(string Dashboard, string Run, string From, string To)
{
    public const string DefaultGrafana = "http://localhost:3000";

    private const long MarginMilliseconds = 1000;

    /// <summary>Settings of the dashboard's other variables.</summary>
    private (string Name, string Value)[] Variables { get; init; } = [];

    /// <summary>Without an end, the range follows the clock.</summary>
    public static DashboardLink Over(string dashboard, string run, DateTimeOffset from, DateTimeOffset? to) =>
        new(
            dashboard,
            run,
            Text(from.ToUnixTimeMilliseconds() - MarginMilliseconds),
            to is { } end ? Text(end.ToUnixTimeMilliseconds() + MarginMilliseconds) : "now"
        );

    /// <summary>The links for the points in a spool.</summary>
    public static IEnumerable<DashboardLink> Of(SpoolContents contents, string run) =>
        contents
            .Times.GroupBy(entry =>
                entry.Key switch
                {
                    "solver" or "front" => "solver",
                    "shop" or "services" or "events" => "shop",
                    _ => "study",
                }
            )
            .Select(group => Over(group.Key, run, group.Min(entry => entry.Value.From), group.Max(entry => entry.Value.To)));

    /// <summary>Opens on the first objective and the leading candidate. The shop floor has the first plan only.</summary>
    public DashboardLink FocusedOn(RunResults? found)
    {
        if (found is null)
            return this;
        var objective = found.Planning.Chosen.Problem.Objectives[0].Name();
        var leader = found.Study?.Leader;
        var plan = ("plan", Text(leader?.PlanIndex ?? 0));
        return this with
        {
            Variables = Dashboard switch
            {
                "solver" => [("objective", objective), plan],
                "study" => [("kpi", objective), plan],
                _ => leader is null ? [] : [("policy", leader.Policy)],
            },
        };
    }

    public string At(string grafana) =>
        $"{grafana.TrimEnd('/')}/d/cmfgtwin-{Dashboard}?var-run={Uri.EscapeDataString(Run)}&from={From}&to={To}"
        + string.Concat(Variables.Select(variable => $"&var-{variable.Name}={Uri.EscapeDataString(variable.Value)}"));

    private static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);
}
