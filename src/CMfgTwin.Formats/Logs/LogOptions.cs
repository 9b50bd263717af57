namespace CMfgTwin.Formats;

/// <summary>What a production log cannot say of itself. Marks are the words of the type column, in any case.</summary>
internal sealed record LogOptions(ReadOptions Reading, Units Units)
{
    public IReadOnlyDictionary<LogRole, string> Columns { get; init; } = new Dictionary<LogRole, string>();

    /// <summary>The IANA name of the zone of the shop's clocks.</summary>
    public string? TimeZone { get; init; }

    public string[] BreakdownMarks { get; init; } =
    [
        .. "b breakdown failure fault down downtime repair outage".Split(' '),
        .. "störung stoerung ausfall maschinenstörung maschinenausfall reparatur 故障 设备故障 停机 故障停机 维修".Split(' '),
    ];

    public string[] SetupMarks { get; init; } =
    [
        .. "s setup set-up changeover".Split(' '),
        .. "rüsten ruesten umrüsten rüstzeit rüstung einrichten 准备 换型 换模 换线 调机".Split(' '),
    ];

    /// <summary>What a row is, by its type.</summary>
    public ReportKind KindOf(string type)
    {
        if (type.Length == 0)
            return ReportKind.Production;
        if (BreakdownMarks.Contains(type, StringComparer.OrdinalIgnoreCase))
            return ReportKind.Breakdown;
        return SetupMarks.Contains(type, StringComparer.OrdinalIgnoreCase) ? ReportKind.Setup : ReportKind.Production;
    }
}
