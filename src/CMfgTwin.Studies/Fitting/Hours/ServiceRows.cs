namespace CMfgTwin.Studies;

/// <summary>One service's rows of a log, without a copy of them. It holds until the log's rows are sorted or changed.</summary>
internal sealed class ServiceRows
{
    private readonly ProductionLog log;
    private readonly List<int> positions;

    private ServiceRows(ProductionLog log, int service, List<int> positions)
    {
        (this.log, Service, this.positions) = (log, service, positions);
        positions.Sort((a, b) => KeyOf(log.Reports[a]).CompareTo(KeyOf(log.Reports[b])));
    }

    public int Service { get; }

    public string Name => log.Services[Service];

    /// <summary>Production and set-ups, by order and then by time.</summary>
    public IEnumerable<WorkReport> Work => Rows.Where(row => row.Kind != ReportKind.Breakdown);

    public IEnumerable<WorkReport> Breakdowns => Rows.Where(row => row.Kind == ReportKind.Breakdown);

    private IEnumerable<WorkReport> Rows => positions.Select(position => log.Reports[position]);

    /// <summary>By name.</summary>
    public static List<ServiceRows> Of(ProductionLog log) =>
        [
            .. Positions
                .By(log.Reports, row => row.Service)
                .Select(service => new ServiceRows(log, service.Key, service.Value))
                .OrderBy(service => service.Name, StringComparer.Ordinal),
        ];

    private static (int, double, double) KeyOf(WorkReport row) => (row.Order, row.Start, row.End);
}
