using System.Diagnostics;

namespace CMfgTwin.Live;

/// <summary>A copy of the shop, and how far the log had come.</summary>
internal sealed record LiveSnapshot(ShopState State, long Revision, int Events, Triggers News);

/// <summary>Takes events in, and has the policy react to them on a thread of its own. The lock is never held while planning or forecasting.</summary>
internal sealed class LiveTwin
{
    /// <summary>A new plan is adopted once there has been no news for this time. So a burst gives one.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(40);

    /// <summary>News that never stops does not hold back a plan for longer.</summary>
    private static readonly TimeSpan LongestBurst = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly EventStore store;
    private readonly Timeline timeline;
    private readonly HashSet<string> ids;
    private readonly Triggers heeded;
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Action<LiveShop>? watcher;
    private long revision;
    private long planBasis;

    /// <param name="model">The scenario's.</param>
    /// <param name="store">It stays the caller's.</param>
    /// <param name="settings">How to plan and forecast.</param>
    /// <param name="firstPlan">Asked for only if the store has none.</param>
    public LiveTwin(ShopModel model, EventStore store, LiveSettings settings, Func<Plan> firstPlan)
    {
        this.store = store;
        Settings = settings;
        Model = model;
        Reader = new EventReader(model);
        heeded = Triggers.Disruptions | settings.Planner.Heeds;
        var stored = store.Read(Reader);
        ids = [.. stored.Select(entry => entry.Event?.Id).OfType<string>()];
        revision = stored.Select(entry => entry.Number).DefaultIfEmpty().Max();
        timeline = new Timeline(model, stored);
        planBasis = stored.Max(entry => entry.Plan?.Basis) ?? 0;
        if (revision == 0)
            Adopt(PlanOutline.Of(firstPlan()), 0);
    }

    public ShopModel Model { get; }

    public LiveSettings Settings { get; }

    public EventReader Reader { get; }

    /// <summary>Hears what upsets the shop. It is called under the lock.</summary>
    public Action<Notice, double>? Listener { get; set; }

    /// <summary>In ticks.</summary>
    public double Now => Locked(() => timeline.Shop.State.Now);

    /// <summary>Returns how many were new. They are on disk by then.</summary>
    /// <exception cref="RefusalException">None of them was taken.</exception>
    public int Take(List<LiveEvent> events) =>
        Locked(() =>
        {
            var fresh = EntriesOf(events.Where(report => !ids.Contains(report.Id)).DistinctBy(report => report.Id));
            if (fresh.Count > 0)
                Commit(fresh);
            ids.UnionWith(events.Select(report => report.Id));
            return fresh.Count;
        });

    public LiveSnapshot Look() =>
        Locked(() => new LiveSnapshot(timeline.Shop.State.Copy(), revision, ids.Count, timeline.Shop.News & heeded));

    /// <summary>The shop as it would be after these events, with the plan that the policy would then make.</summary>
    public Outlook Imagine(List<LiveEvent> events, CancellationToken cancellationToken) =>
        AfterReacting(Locked(() => timeline.With(EntriesOf(events))), cancellationToken);

    /// <summary>A copy of the shop, once the policy has made a plan of its news. The copy is changed.</summary>
    public Outlook AfterReacting(LiveShop copy, CancellationToken cancellationToken)
    {
        if ((copy.News & heeded) is not Triggers.None and var news)
        {
            var basis = copy.LatestNews(copy.News);
            var outline = new Outlook(copy.State.Copy(), Settings).React(news, cancellationToken);
            copy.Apply(new LogEntry(basis + 1, copy.State.Now, null, new StoredPlan(basis, outline)), null);
        }

        return new Outlook(copy.State, Settings);
    }

    /// <summary>Shows the shop itself to one watcher, under the lock: now, and after each change. Null ends that.</summary>
    public void Watch(Action<LiveShop>? watch)
    {
        lock (gate)
        {
            watcher = watch;
            watcher?.Invoke(timeline.Shop);
        }
    }

    /// <summary>Completes when the log has grown beyond this revision.</summary>
    public Task ChangedSince(long seen) => Locked(() => revision > seen ? Task.CompletedTask : changed.Task);

    /// <summary>Completes when a plan has seen all the news that there is now.</summary>
    public async Task CaughtUpAsync(CancellationToken cancellationToken)
    {
        var wanted = LatestNews();
        while (Locked(() => planBasis >= wanted || LatestNews() == 0 ? null : changed.Task) is { } change)
            await change.WaitAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Reacts to all news, until it is cancelled.</summary>
    public async Task PlanAsync(CancellationToken cancellationToken)
    {
        long? burstBegan = null;
        while (true)
        {
            while (Locked(() => LatestNews() == 0 ? changed.Task : null) is { } change)
                await change.WaitAsync(cancellationToken).ConfigureAwait(false);
            var snapshot = Look();
            var isOverdue = Stopwatch.GetElapsedTime(burstBegan ??= Stopwatch.GetTimestamp()) > LongestBurst;
            using var stale = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            var planning = Task.Factory.StartNew(
                () => new Outlook(snapshot.State, Settings).React(snapshot.News, stale.Token),
                stale.Token,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            var ready = Task.WhenAll(planning, Task.Delay(Quiet, cancellationToken));
            bool IsStale() => !isOverdue && LatestNews() > snapshot.Revision;

            while (!ready.IsCompleted && Locked(() => IsStale() ? null : changed.Task) is { } change)
                await Task.WhenAny(ready, change).ConfigureAwait(false);
            if (IsStale())
            {
                await stale.CancelAsync().ConfigureAwait(false);
                await Task.WhenAll(planning, Task.Delay(Quiet / 4, cancellationToken))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                cancellationToken.ThrowIfCancellationRequested();
                continue;
            }

            Adopt(await planning.ConfigureAwait(false), snapshot.Revision);
            burstBegan = null;
        }
    }

    private long LatestNews() => Locked(() => timeline.Shop.LatestNews(heeded));

    private List<LogEntry> EntriesOf(IEnumerable<LiveEvent> events) =>
        [.. events.Select((report, index) => new LogEntry(revision + index + 1, report.At, report))];

    private void Adopt(PlanOutline outline, long basis)
    {
        lock (gate)
        {
            Commit([new LogEntry(revision + 1, timeline.Shop.State.Now, null, new StoredPlan(basis, outline))]);
            planBasis = basis;
        }
    }

    private void Commit(List<LogEntry> fresh)
    {
        var notices = timeline.Add(fresh, () => store.Append(fresh));
        revision = fresh[^1].Number;
        foreach (var (notice, at) in notices)
            Listener?.Invoke(notice, at);
        watcher?.Invoke(timeline.Shop);
        Interlocked.Exchange(ref changed, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
    }

    private T Locked<T>(Func<T> read)
    {
        lock (gate)
            return read();
    }
}
