using System.Globalization;

namespace CMfgTwin.Telemetry;

/// <summary>Spools one replication over simulated time: the shop as a whole, each service's state, and what upset them.</summary>
internal sealed class ShopPoints : ITwinObserver
{
    /// <summary>All services are sent anew so often over the planned makespan, since a timeline misses a state that began before its left edge.</summary>
    private const int Refreshes = 40;

    private const int MostForecasts = 200;

    /// <summary>Stamps end in 2262. A replication that might come near is shown faster than it is.</summary>
    private const double LongestPlannedSeconds = 10 * 365 * 86_400.0;

    private const long LastStamp = 9_000_000_000_000_000_000;

    private readonly Spool spool;
    private readonly string shopSeries;
    private readonly string eventSeries;
    private readonly string[] serviceSeries;
    private readonly (string State, string Order, int Queue)[] sent;
    private readonly bool isPaced;
    private readonly double horizon;
    private readonly double nanosecondsPerTick;
    private readonly long startStamp;
    private double? origin;
    private double nextRefresh;
    private double nextForecast;
    private double? forecast;
    private long lastEventStamp;

    public ShopPoints(RunPoints points, Plan plan, Policy policy, long replication, DateTimeOffset start, double? pace)
    {
        (string, string)[] tags =
        [
            ("plan", "0"),
            ("policy", policy.Name),
            ("trace", replication.ToString(CultureInfo.InvariantCulture)),
        ];
        spool = points.Spool;
        shopSeries = points.Series("shop", [.. tags, .. points.UnitTags]);
        eventSeries = points.Series("events", tags);
        serviceSeries =
        [
            .. plan.Problem.Scenario.Services.Select(service => points.Series("services", [.. tags, ("service", service.Id)])),
        ];
        sent = new (string, string, int)[serviceSeries.Length];
        isPaced = pace is not null;
        horizon = Math.Max(1, plan.MeasureAt(Level.Nominal).Totals.Makespan);
        nanosecondsPerTick =
            1e9 * Math.Min(plan.Problem.Scenario.Units.Seconds / Ticks.PerUnit / (pace ?? 1), LongestPlannedSeconds / horizon);
        Start = start;
        End = start;
        startStamp = Spool.StampOf(start);
    }

    public bool WatchesShifts => true;

    /// <summary>For a real shop, whose points are stamped when they are heard of.</summary>
    public TimeProvider? WallClock { get; set; }

    public DateTimeOffset Start { get; }

    public DateTimeOffset End { get; private set; }

    /// <summary>When the plan would end.</summary>
    public DateTimeOffset PlannedEnd => Start.AddTicks((long)(horizon * nanosecondsPerTick / TimeSpan.NanosecondsPerTick));

    public void Hear(in ShopEvent happened, ShopState state)
    {
        origin ??= state.Now;
        if (Notice.Of(happened, state) is { } notice)
            Hear(notice, state.Now);
    }

    public void Hear(Notice notice, double at)
    {
        nextForecast = 0;
        spool.Begin(eventSeries);
        spool.Field("kind", notice.Kind);
        spool.Field("text", notice.Text);
        spool.Field("simulated_time", Ticks.ToUnits(at));
        spool.End(lastEventStamp = Math.Max(lastEventStamp + 1, StampOf(at)));
    }

    public void Settle(ShopState state, double? next)
    {
        // Steps of no length take further rounds at the same instant.
        if (next == state.Now)
            return;
        var snapshot = new ShopSnapshot(state);
        var stamp = StampOf(state.Now);
        if (state.Now >= nextForecast || next is null)
        {
            forecast = ShopSnapshot.ForecastMakespan(state);
            nextForecast = state.Now + Math.Max(horizon, state.Now) / MostForecasts;
        }
        spool.Begin(shopSeries);
        spool.Field("simulated_time", Ticks.ToUnits(state.Now));
        spool.WholeField("wip", snapshot.WorkInProgress);
        spool.WholeField("queued", snapshot.Queues.Sum());
        spool.WholeField("in_transit", snapshot.PartsInTransit);
        spool.WholeField("completed", state.Book.Completed.Orders);
        spool.Field("cost", snapshot.Cost);
        spool.Field("forecast_makespan", forecast);
        spool.End(stamp);
        WriteServices(snapshot, stamp, all: state.Now >= nextRefresh || next is null || WallClock is not null);
        End = DateTimeOffset.UnixEpoch.AddTicks(stamp / TimeSpan.NanosecondsPerTick);
        if (isPaced || next is null)
            spool.Flush();
        if (state.Now >= nextRefresh)
            nextRefresh = state.Now + Math.Max(horizon, state.Now) / Refreshes;
    }

    private void WriteServices(ShopSnapshot snapshot, long stamp, bool all)
    {
        for (var service = 0; service < sent.Length; service++)
        {
            var now = (State: snapshot.StateOf(service), Order: snapshot.OrderOn(service), Queue: snapshot.Queues[service]);
            if (!all && now == sent[service])
                continue;
            sent[service] = now;
            spool.Begin(serviceSeries[service]);
            spool.Field("state", now.State);
            spool.Field("working_on", now.Order);
            spool.WholeField("queue", now.Queue);
            spool.End(stamp);
        }
    }

    private long StampOf(double now) =>
        WallClock is { } clock
            ? Spool.StampOf(clock.GetUtcNow())
            : startStamp + (long)Math.Min((now - (origin ?? 0)) * nanosecondsPerTick, LastStamp - startStamp);
}
