namespace CMfgTwin.Studies;

/// <summary>The values that a KPI can take. None is ever negative.</summary>
internal static class KpiRange
{
    public static double CeilingOf(Kpi kpi, Scenario scenario)
    {
        // Every KPI of which more is better is a share or a rating.
        if (kpi.MoreIsBetter())
            return 1;
        var hasStreams = scenario.Disruptions.OrderSources.Any(source => source.Timing.Every is not null);
        return kpi is Kpi.Unfinished or Kpi.LateOrders && !hasStreams ? scenario.AllOrders.Count() : double.PositiveInfinity;
    }
}
