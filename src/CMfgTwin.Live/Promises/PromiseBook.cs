using CMfgTwin.Telemetry;

namespace CMfgTwin.Live;

/// <summary>
/// The promises of the last year: at most one for each order on each day of shop time.
/// It stores no outcomes. They are read off the shop each time, so a late event changes them.
/// </summary>
internal sealed class PromiseBook
{
    /// <summary>Older promises stay on disk, but are not scored. So a long history costs no more time or memory.</summary>
    public const int DaysScored = 365;

    private readonly LiveTwin twin;
    private readonly PromiseStore store;
    private readonly TimeProvider clock;
    private readonly double dayInUnits;

    /// <summary>Readers hold no lock, so it is replaced and never changed.</summary>
    private volatile RecordedPromise[] promises;
    private volatile Reviewed? reviewed;

    public PromiseBook(LiveTwin twin, PromiseStore store, TimeProvider clock)
    {
        this.twin = twin;
        this.store = store;
        this.clock = clock;
        dayInUnits = TimeSpan.SecondsPerDay / twin.Model.Scenario.Units.Seconds;
        promises = [.. store.Read(FirstScoredAt(twin.Now))];
    }

    /// <summary>Days are 24 hours long, and count from the scenario's time 0.</summary>
    public long DayOf(double ticks) => (long)Math.Floor(ticks / Ticks.From(dayInUnits));

    /// <summary>The ids of the open orders that have no promise from the shop's day.</summary>
    public HashSet<string> UnpromisedIn(ShopState state)
    {
        var today = DayOf(state.Now);
        var ids = state.Book.Open().Select(order => order.Order.Id).ToHashSet();
        ids.ExceptWith(
            from promise in promises
            where DayOf(Ticks.From(promise.Simulated.Made)) >= today
            select promise.Simulated.Order
        );
        return ids;
    }

    /// <summary>Records the dates of the orders that lack a promise. One thread at a time may do so.</summary>
    public void Record(Forecast forecast)
    {
        var state = forecast.Outlook.State;
        var unpromised = UnpromisedIn(state);
        var firstStamp = Math.Max(Spool.StampOf(clock.GetUtcNow()), promises.Length == 0 ? 0 : promises[^1].Stamp + 1);

        // An order that finishes too rarely for even a 50% date is promised nothing.
        var fresh = forecast
            .Orders.Where(order => unpromised.Contains(order.Id) && order.Completion.P50 is not null)
            .Select((order, index) => PromiseOf(order, Ticks.ToUnits(state.Now), firstStamp + index))
            .ToList();
        if (fresh.Count == 0)
            return;
        store.Append(fresh);
        promises = [.. ScoredAt(state.Now, promises), .. fresh];
    }

    /// <summary>How the promises stand now. It is the same object until the shop or the book changes.</summary>
    public PromiseReview Review()
    {
        // The promises are read first, so that none is later than the shop's now.
        var made = promises;
        var snapshot = twin.Look();
        if (reviewed is { } last && last.Promises == made && last.Revision == snapshot.Revision)
            return last.Review;
        var review = new PromiseReview(ScoredAt(snapshot.State.Now, made), snapshot.State);
        reviewed = new Reviewed(made, snapshot.Revision, review);
        return review;
    }

    private static RecordedPromise PromiseOf(OrderResult order, double now, long stamp)
    {
        static Dictionary<int, double> DatesOf(IEnumerable<(int Percent, double? Time)> dates) =>
            dates
                .IntersectBy(Promise.Levels, date => date.Percent)
                .ToDictionary(date => date.Percent, date => date.Time ?? double.PositiveInfinity);
        var corrected = order.CorrectedPromises.Count > 0 ? DatesOf(order.CorrectedPromises) : null;
        return new RecordedPromise(stamp, new Promise(order.Id, now, DatesOf(order.Promises)), corrected);
    }

    private double FirstScoredAt(double ticks) => Ticks.ToUnits(ticks) - DaysScored * dayInUnits;

    private IEnumerable<RecordedPromise> ScoredAt(double ticks, RecordedPromise[] all) =>
        all.Where(promise => promise.Simulated.Made >= FirstScoredAt(ticks));

    private sealed record Reviewed(RecordedPromise[] Promises, long Revision, PromiseReview Review);
}
