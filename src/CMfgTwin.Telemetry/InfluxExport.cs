namespace CMfgTwin.Telemetry;

/// <summary>One run's points, on their way through a spool to InfluxDB.</summary>
internal sealed class InfluxExport : IWatcher, IDisposable
{
    /// <summary>How many replications of a study, under each policy, can be watched on the shop floor.</summary>
    public const int TracedReplications = 3;

    private readonly Spool spool;
    private readonly RunPoints points;
    private readonly Courier courier;
    private readonly TimeProvider clock;
    private readonly RunInfo run;
    private readonly List<ShopPoints> floors = [];

    public InfluxExport(InfluxTarget target, string spoolPath, RunInfo run, Scenario scenario, TimeProvider clock)
    {
        this.run = run;
        this.clock = clock;
        spool = new Spool(spoolPath);
        points = new RunPoints(spool, run, scenario, clock);
        courier = new Courier(spoolPath, target);
    }

    public RunPoints Points => points;

    /// <summary>Why the latest points did not arrive; null if all is well.</summary>
    public string? Trouble => courier.Trouble;

    public void Hear(Problem problem, SearchProgress progress) => points.WriteSearch(problem, progress);

    public void Hear(IReadOnlyList<RankedPlan> front, long evaluations) => points.WriteFront(front, evaluations);

    public IStudyListener ListenTo(Study study) => new StudyPoints(points, study);

    public void Hear(Plan plan, Policy policy, Replication replication) => points.WriteReplication(policy.Name, replication);

    /// <summary>A real shop's forecast.</summary>
    public void Hear(Policy policy, IEnumerable<OrderResult> orders)
    {
        points.WriteRisks((0, policy.Name), orders);
        spool.Flush();
    }

    /// <summary>Follows a replication on the shop floor. With a pace, its points are stamped as it happens; without, in simulated time from the run's start.</summary>
    public ShopPoints Watch(Plan plan, Policy policy, long replication, double? pace = null)
    {
        floors.Add(new ShopPoints(points, plan, policy, replication, pace is null ? run.Started : clock.GetUtcNow(), pace));
        return floors[^1];
    }

    /// <summary>The dashboards that have something to show, each over the time of its points.</summary>
    public IEnumerable<DashboardLink> Links()
    {
        var (from, to) = (run.Started, clock.GetUtcNow());
        if (points.HasStudy)
            yield return DashboardLink.Over("study", run.Id, from, to);
        if (floors.Count > 0)
            yield return DashboardLink.Over("shop", run.Id, floors.Min(floor => floor.Start), floors.Max(floor => floor.End));
        if (points.HasSearch)
            yield return DashboardLink.Over("solver", run.Id, from, to);
    }

    public Task<Delivery> FinishAsync(CancellationToken cancellationToken)
    {
        spool.Flush();
        return courier.FinishAsync(spool.Points, isPatient: false, cancellationToken);
    }

    public void Dispose()
    {
        courier.Dispose();
        spool.Dispose();
    }
}
