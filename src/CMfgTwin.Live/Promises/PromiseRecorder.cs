using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace CMfgTwin.Live;

/// <summary>
/// Has the twin make promises, whether or not anybody asks: when an order is first known, and when a day of shop time begins.
/// The shop is copied at that instant and forecast later. So no event waits, and no later event reaches the promise.
/// </summary>
internal sealed class PromiseRecorder : IDisposable
{
    /// <summary>If events come faster than they can be forecast, the days beyond these get no promises.</summary>
    private const int MostDaysWaiting = 32;

    /// <summary>After a slow forecast it rests three times as long. That leaves the cores to re-plans and readers.</summary>
    private const int RestPerWork = 3;

    /// <summary>So much of a forecast needs no rest.</summary>
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(1);

    private readonly LiveTwin twin;
    private readonly Forecaster forecaster;
    private readonly PromiseBook book;
    private readonly Lock gate = new();
    private readonly SemaphoreSlim waitingCount = new(0);
    private readonly List<LiveShop> waiting = [];
    private (long Day, int Orders)? seen;

    public PromiseRecorder(LiveTwin twin, Forecaster forecaster, PromiseBook book)
    {
        this.twin = twin;
        this.forecaster = forecaster;
        this.book = book;
        twin.Watch(Hear);
    }

    /// <summary>Runs until it is cancelled. A promise that fails is told of, and does not end the service.</summary>
    public async Task RunAsync(Action<string> note, CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                var rest = RestPerWork * (await RecordNextAsync(cancellationToken) - Brief);
                if (rest > TimeSpan.Zero)
                    await Task.Delay(rest, cancellationToken);
            }
            catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
            {
                var action = exception is SqliteException ? "stored" : "made";
                note($"Warning: promises could not be {action}, and will not be scored: {exception.Message}");
            }
        }
    }

    /// <summary>Waits until promises are due, and records them. Returns how long the work took.</summary>
    public async Task<TimeSpan> RecordNextAsync(CancellationToken cancellationToken)
    {
        await waitingCount.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        var began = Stopwatch.GetTimestamp();
        var shop = TakeOldest();
        if (book.UnpromisedIn(shop.State).Count > 0)
            book.Record(await ForecastAsync(shop, cancellationToken));
        return Stopwatch.GetElapsedTime(began);
    }

    public void Dispose()
    {
        twin.Watch(null);
        waitingCount.Dispose();
    }

    /// <summary>It is called under the twin's lock, so it does little.</summary>
    private void Hear(LiveShop shop)
    {
        var day = book.DayOf(shop.State.Now);
        if (seen == (day, shop.State.Orders.Count))
            return;
        seen = (day, shop.State.Orders.Count);
        lock (gate)
        {
            // One forecast serves all the orders that have come since the last.
            if (waiting.Count == MostDaysWaiting || (waiting.Count > 0 && book.DayOf(waiting[^1].State.Now) == day))
            {
                waiting[^1] = shop.Copy();
                return;
            }

            waiting.Add(shop.Copy());
            waitingCount.Release();
        }
    }

    private LiveShop TakeOldest()
    {
        lock (gate)
        {
            var oldest = waiting[0];
            waiting.RemoveAt(0);
            return oldest;
        }
    }

    /// <summary>While the shop is still at that instant, the readers' forecast serves, and is made only once.</summary>
    private async Task<Forecast> ForecastAsync(LiveShop shop, CancellationToken cancellationToken)
    {
        if (twin.Now == shop.State.Now)
        {
            var view = await forecaster.ViewAsync(cancellationToken);
            if (!view.IsReplanning && view.Outlook.State.Now == shop.State.Now)
                return new Forecast(view.Outlook, await view.Forecast.Value);
        }

        var outlook = await Task.Factory.StartNew(
            () => twin.AfterReacting(shop, cancellationToken),
            cancellationToken,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return new Forecast(outlook, await outlook.ForecastAsync(cancellationToken));
    }
}
