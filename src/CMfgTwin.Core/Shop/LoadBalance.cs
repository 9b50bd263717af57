namespace CMfgTwin.Core;

internal static class LoadBalance
{
    /// <summary>The sample variance over services of load + busy / available. Times are in ticks.</summary>
    public static double Of(Service[] services, ReadOnlySpan<double> busy, double makespan)
    {
        var (mean, squares) = (0.0, 0.0);
        for (var index = 0; index < services.Length; index++)
        {
            var available = services[index].Available * Ticks.PerUnit ?? makespan;
            var load = services[index].Load + (available > 0 ? busy[index] / available : 0);
            var deviation = load - mean;
            mean += deviation / (index + 1);
            squares += deviation * (load - mean);
        }

        return squares / Math.Max(1, services.Length - 1);
    }
}
