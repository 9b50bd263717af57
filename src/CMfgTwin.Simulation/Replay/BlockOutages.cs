namespace CMfgTwin.Simulation;

/// <summary>The units that outages can strike, in each future of a block.</summary>
internal sealed class BlockOutages
{
    /// <summary>For each unit, and then for each future. Empty for a unit that never fails.</summary>
    private readonly FailingUnit[][] units;

    public BlockOutages(OutageTable table, int width)
    {
        units = new FailingUnit[table.ToCome.Length][];
        for (var unit = 0; unit < units.Length; unit++)
        {
            units[unit] = new FailingUnit[table.Strikes(unit) ? width : 0];
            foreach (ref var inFuture in units[unit].AsSpan())
                inFuture = new FailingUnit(table.ToCome[unit], table.GoingOn[unit], table.SparesPausedWork);
        }
    }

    public FailingUnit this[int unit, int future] => units[unit][future];

    public bool Strike(int unit) => units[unit].Length > 0;

    /// <summary>The unit in each future, or in none if it never fails.</summary>
    public ReadOnlySpan<FailingUnit> Of(int unit) => units[unit];

    public void Begin(ReadOnlySpan<Future> futures, double now)
    {
        foreach (var unit in units)
        {
            for (var future = 0; future < unit.Length; future++)
                unit[future].Begin(futures[future], now);
        }
    }
}
