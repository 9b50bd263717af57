namespace CMfgTwin.Live;

/// <summary>Keeps a live twin's now at the wall clock, by ticks like any other.</summary>
internal static class WallClockTicks
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(15);

    public static async Task SendAsync(LiveTwin twin, Func<double> wallClock, CancellationToken cancellationToken)
    {
        for (; ; await Task.Delay(Period, cancellationToken))
        {
            var now = wallClock();
            var id = FormattableString.Invariant($"wall clock {now}");
            if (now > twin.Now)
                twin.Take([twin.Reader.ReadStored($$"""{"id":"{{id}}","type":"tick"}""", now)]);
        }
    }
}
