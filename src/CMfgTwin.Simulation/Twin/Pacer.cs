namespace CMfgTwin.Simulation;

/// <summary>Holds a replication to so many times the wall clock.</summary>
internal sealed class Pacer(double pace, TimeProvider clock, IProgress<double> simulatedTime, CancellationToken cancellationToken)
    : ITwinObserver
{
    private static readonly TimeSpan LongestNap = TimeSpan.FromMilliseconds(200);

    private readonly long started = clock.GetTimestamp();
    private double? origin;

    public void Settle(ShopState state, double? next)
    {
        var first = origin ??= state.Now;
        var ticksPerSecond = pace * Ticks.PerUnit / state.Model.Scenario.Units.Seconds;
        while (next is { } until && !cancellationToken.IsCancellationRequested)
        {
            var now = first + clock.GetElapsedTime(started).TotalSeconds * ticksPerSecond;
            simulatedTime.Report(Ticks.ToUnits(Math.Min(now, until)));
            if (now >= until)
                return;
            cancellationToken.WaitHandle.WaitOne(
                TimeSpan.FromSeconds(Math.Clamp((until - now) / ticksPerSecond, 0.001, LongestNap.TotalSeconds))
            );
        }
    }
}
