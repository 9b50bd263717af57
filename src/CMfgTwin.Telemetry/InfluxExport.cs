namespace CMfgTwin.Telemetry;

/// <summary>One run's points, on their way through a spool to InfluxDB.</summary>
internal sealed class InfluxExport : IDisposable
{
    private readonly RunInfo run;
    private readonly Spool spool;
    private readonly Courier courier;

    public InfluxExport(InfluxTarget target, string spoolPath, RunInfo run, TimeProvider clock)
    {
        this.run = run;
        spool = new Spool(spoolPath, clock);
        courier = new Courier(spoolPath, target);
    }

    public void Follow(Study study) => study.Listeners.Add(new StudyPoints(spool, run, study));

    public void Add(Plan plan, Policy policy, Replication replication) => StudyPoints.Write(
        spool, StudyPoints.SeriesOf(run, plan, policy), replication.Number, [.. replication.Kpis.Keys.Select(Names.Name)], [.. replication.Kpis.Values.Select(value => value ?? double.NaN)]);

    public Task<Delivery> FinishAsync(CancellationToken cancellationToken)
    {
        spool.Flush();
        return courier.FinishAsync(spool.Points, cancellationToken);
    }

    public void Dispose()
    {
        courier.Dispose();
        spool.Dispose();
    }
}
