using System.Collections.Concurrent;
using CMfgTwin.Telemetry;

namespace CMfgTwin.Live;

/// <summary>Writes a real shop's points: when it has changed, at most ten times a second, and once a minute while it is quiet.</summary>
internal sealed class LiveStream(LiveTwin twin, Forecaster forecaster, PromiseBook book, InfluxExport export, Action<string> note)
{
    private static readonly TimeSpan LeastGap = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMinutes(1);

    private readonly ConcurrentQueue<(Notice Notice, double At)> notices = new();
    private Forecast? written;
    private bool wasTroubled;

    public async Task RunAsync(TimeProvider clock, CancellationToken cancellationToken)
    {
        var points = export.Watch(new Outlook(twin.Look().State, twin.Settings).Plan, twin.Settings.Policy, 0, pace: 1);
        points.WallClock = clock;
        var promises = new PromisePoints(book, export.Points, clock);
        twin.Listener = (notice, at) => notices.Enqueue((notice, at));
        var (seen, lastBeat, isLast) = (0L, clock.GetTimestamp(), false);
        while (!isLast)
        {
            var change = twin.ChangedSince(seen);
            await Task.WhenAll(change.WaitAsync(Poll, cancellationToken), Task.Delay(LeastGap, cancellationToken))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            isLast = cancellationToken.IsCancellationRequested;
            var beats = clock.GetElapsedTime(lastBeat) >= Heartbeat;
            if (beats)
                lastBeat = clock.GetTimestamp();
            if (change.IsCompleted || beats)
                seen = WriteShop(points);
            if (forecaster.Latest() is { } forecast && (!ReferenceEquals(forecast, written) || beats))
                WriteForecast(forecast);
            promises.Write(isDue: beats || isLast);
            TellOfTrouble();
        }
    }

    /// <summary>Returns the revision that it has written.</summary>
    private long WriteShop(ShopPoints points)
    {
        var snapshot = twin.Look();
        while (notices.TryDequeue(out var heard))
            points.Hear(heard.Notice, heard.At);
        points.Settle(new Outlook(snapshot.State, twin.Settings).State, Ticks.Never);
        return snapshot.Revision;
    }

    /// <summary>An order that has been completed is written once more, with its outcome.</summary>
    private void WriteForecast(Forecast forecast)
    {
        var wanted = forecast.OpenOrders.Concat(written?.OpenOrders ?? []).Select(order => order.Id);
        export.Hear(twin.Settings.Policy, forecast.Orders.IntersectBy(wanted, order => order.Id));
        written = forecast;
    }

    private void TellOfTrouble()
    {
        var trouble = export.Trouble;
        var isTroubled = trouble is not null;
        if (isTroubled != wasTroubled)
        {
            note(
                isTroubled ? $"Warning: points do not reach InfluxDB: {trouble} They are kept." : "InfluxDB takes points again."
            );
        }

        wasTroubled = isTroubled;
    }
}
