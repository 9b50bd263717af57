namespace CMfgTwin.Live;

/// <summary>Gives all readers of a live twin its view and its forecast, each made once for a revision.</summary>
internal sealed class Forecaster(LiveTwin twin, CancellationToken closing) : IDisposable
{
    /// <summary>How long a reader waits for a re-plan that is under way.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Monitors start a forecast no more often, so that they leave the cores to the re-plans.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(30);

    private readonly SemaphoreSlim turn = new(1);
    private readonly Lock gate = new();
    private Task resting = Task.CompletedTask;
    private LiveView? view;
    private Forecast? latest;

    public CancellationToken Closing => closing;

    public async Task<LiveSnapshot> CaughtUpAsync(CancellationToken cancellationToken)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, closing);
        patience.CancelAfter(Patience);
        await twin.CaughtUpAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return twin.Look();
    }

    public async Task<LiveView> ViewAsync(CancellationToken cancellationToken)
    {
        var snapshot = await CaughtUpAsync(cancellationToken);
        if (view is { } known && known.Revision == snapshot.Revision)
            return known;
        var outlook = new Outlook(snapshot.State, twin.Settings);
        return view = new LiveView(
            snapshot.Revision,
            snapshot.News != Triggers.None,
            outlook,
            new(() => outlook.ForecastAsync(closing))
        );
    }

    /// <summary>Readers take turns, and each looks at the shop only when its turn has come. So forecasts do not pile up.</summary>
    public async Task<Forecast> ForecastAsync(CancellationToken cancellationToken)
    {
        await turn.WaitAsync(cancellationToken);
        try
        {
            var current = await ViewAsync(cancellationToken);
            var orders = await current.Forecast.Value;
            return latest = latest?.Orders == orders ? latest : new Forecast(current.Outlook, orders);
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>For monitors, which cannot wait: the last forecast that was finished, if any. Asking starts the next.</summary>
    public Forecast? Latest()
    {
        lock (gate)
        {
            if (resting.IsCompleted)
                resting = RefreshAsync();
        }

        return latest;
    }

    public void Dispose() => turn.Dispose();

    private async Task RefreshAsync()
    {
        await ((Task)Task.Run(() => ForecastAsync(closing), closing)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(Rest, closing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
