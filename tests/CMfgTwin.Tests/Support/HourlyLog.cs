using System.Text;

namespace CMfgTwin.Tests;

/// <summary>
/// An invented production log in hours, without dates.
/// Each step is done on a service that has its name and "-machine".
/// </summary>
internal sealed class HourlyLog : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly StringBuilder rows = new("order,step,service,start,end,quantity,product,pieces\n");
    private readonly StringBuilder routes = new("order,step,release,quantity\n");
    private bool hasPieces;
    private bool hasRoutes;

    public Workspace Workspace => workspace;

    public Scenario Scenario => ScenarioFile.Read(workspace.PathOf("shop.json"));

    public HourlyLog Row(
        string order,
        string step,
        double start,
        double end,
        string product = "",
        int quantity = 1,
        int? pieces = null
    )
    {
        hasPieces |= pieces is not null;
        rows.AppendLine(
            FormattableString.Invariant($"{order},{step},{step}-machine,{start},{end},{quantity},{product},{pieces}")
        );
        return this;
    }

    /// <summary>Steps of one hour each, with a wait between them.</summary>
    public HourlyLog Order(string order, double start, string steps, double wait = 0, string product = "")
    {
        foreach (var (index, step) in steps.Split(' ').Index())
            Row(order, step, start + index * (1 + wait), start + index * (1 + wait) + 1, product);
        return this;
    }

    /// <summary>The orders W0, W1 and so on, one every 100 hours.</summary>
    public HourlyLog Orders(int count, string steps, double wait = 0)
    {
        for (var order = 0; order < count; order++)
            Order($"W{order}", 100 * order, steps, wait);
        return this;
    }

    public HourlyLog Route(string order, string steps, double? release = null) => Route(order, steps.Split(' '), release);

    public HourlyLog Route(string order, string[] steps, double? release = null)
    {
        hasRoutes = true;
        foreach (var step in steps)
            routes.AppendLine(FormattableString.Invariant($"{order},{step},{release},"));
        return this;
    }

    /// <summary>The shop works round the clock.</summary>
    public Task<Outcome> Fit(params string[] options)
    {
        string[] given = hasRoutes ? ["--routes", workspace.Write("routes.csv", routes.ToString())] : [];
        string[] pieces = hasPieces ? [] : ["--column", "pieces="];
        var log = workspace.Write("log.csv", rows.ToString());
        return workspace.Run([
            "fit",
            log,
            "--out",
            workspace.PathOf("shop.json"),
            "--force",
            "--calendar",
            "24/7",
            .. given,
            .. pieces,
            .. options,
        ]);
    }

    public async Task<Scenario> Fitted(params string[] options)
    {
        (await Fit(options)).AssertCode(0);
        return Scenario;
    }

    /// <summary>When an order of the fitted scenario ends, in each of some futures. The soonest comes first.</summary>
    public double[] EndsOf(string order, int futures = 1)
    {
        var scenario = Scenario with { Disruptions = Scenario.Disruptions with { Arrivals = [] } };
        var plan = scenario.Preference.Choose(new Shop(scenario).Solve(evaluations: 10));
        var policy = Policy.Named(scenario.Study.Policies.Single(), new MemeticSolver());
        var traces = Enumerable.Range(0, futures).Select(future => Replication.Run(plan, policy, seed: 1, future).Trace);
        return [.. traces.Select(trace => trace.Orders.Single(traced => traced.Id == order).Completion.Value).Order()];
    }

    public void Dispose() => workspace.Dispose();
}
