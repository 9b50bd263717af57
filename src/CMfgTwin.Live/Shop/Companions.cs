using System.Collections.Concurrent;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Live;

/// <summary>What runs beside a live twin until it is cancelled.</summary>
internal static class Companions
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LeastGap = TimeSpan.FromMilliseconds(100);

    /// <summary>Keeps the twin's now at the wall clock, by ticks like any other.</summary>
    public static async Task TickAsync(LiveTwin twin, Func<double> wallClock, CancellationToken cancellationToken)
    {
        for (; ; await Task.Delay(TickPeriod, cancellationToken))
        {
            var now = wallClock();
            var id = FormattableString.Invariant($"wall clock {now}");
            if (now > twin.Now) twin.Take([twin.Reader.ReadStored($$"""{"id":"{{id}}","type":"tick"}""", now)]);
        }
    }

    /// <summary>Writes the shop's points whenever it has changed, at most ten times a second.</summary>
    public static async Task StreamAsync(LiveTwin twin, ShopPoints points, CancellationToken cancellationToken)
    {
        var notices = new ConcurrentQueue<(Notice Notice, double At)>();
        twin.Listener = (notice, at) => notices.Enqueue((notice, at));
        for (var (seen, isLast) = (0L, false); !isLast;)
        {
            await Task.WhenAll(twin.ChangedSince(seen), Task.Delay(LeastGap, CancellationToken.None)).WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            isLast = cancellationToken.IsCancellationRequested;
            var snapshot = twin.Look();
            while (notices.TryDequeue(out var heard)) points.Hear(heard.Notice, heard.At);
            points.Settle(new Outlook(snapshot.State, twin.Settings).State, Ticks.Never);
            seen = snapshot.Revision;
        }
    }
}
