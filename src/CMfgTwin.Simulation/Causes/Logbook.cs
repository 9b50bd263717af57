using System.Runtime.InteropServices;

namespace CMfgTwin.Simulation;

/// <summary>
/// Notes each attempt, trip and outage of a replication, so that delays can be traced to their causes afterwards.
/// It can serve one replication after another. Attempts and trips are known by their numbers in it.
/// </summary>
internal sealed class Logbook : ITwinObserver
{
    public const int None = -1;

    private readonly List<Attempt> attempts = [];
    private readonly List<LoggedTrip> trips = [];
    private readonly List<int> lastAttemptOfStep = [];
    private readonly List<int> lastTripOfPart = [];
    private UnitLog[] units = [];

    public bool CanBeginAgain => true;

    /// <summary>Null in a shop without waits, helpers, batches and supplies.</summary>
    public TeamLog? Teams { get; private set; }

    public void Begin(ShopState state)
    {
        attempts.Clear();
        trips.Clear();
        lastAttemptOfStep.Clear();
        lastTripOfPart.Clear();
        MakeRoom(state.Book);
        units = Array.ConvertAll(state.Units, _ => new UnitLog());
        Teams = state.Model.Traits == Traits.None ? null : new TeamLog(state);
        foreach (var unit in state.Units)
        {
            foreach (var step in unit.Setup is null ? unit.Steps : [])
                Start(step, unit, state);
            if (unit.IsDown)
                units[unit.Number].Downtimes.Add((unit.Outages.Min(outage => outage.Since), Ticks.Never));
        }
    }

    public void Hear(in ShopEvent happened, ShopState state)
    {
        Teams?.Hear(happened, state.Now);
        switch (happened.Kind, happened.Subject)
        {
            case (EventKind.StepStarted, StepState step) when happened.Detail is UnitState unit:
                Start(step, unit, state);
                break;
            case (EventKind.StepEnded or EventKind.StepFailed or EventKind.StepAbandoned, StepState step):
                End(LastAttemptOf(step), happened.Kind, state.Now);
                break;
            case (EventKind.WorkSpoilt, UnitState unit):
                foreach (var attempt in units[unit.Number].Together)
                    End(attempt, happened.Kind, state.Now);
                break;
            case (EventKind.PartArrived, PartState part):
                trips.Add(new LoggedTrip(part.Departure.At, part.Since, LastTripOf(part)));
                lastTripOfPart[part.Number] = trips.Count - 1;
                break;
            case (EventKind.OrderArrived, _):
                MakeRoom(state.Book);
                break;
            case (EventKind.ServiceDown or EventKind.ServiceUp, Downtime downtime):
                foreach (var unit in downtime.Units)
                    NoteOutage(units[unit].Downtimes, state.Units[unit].IsDown, state.Now);
                break;
        }
    }

    public ref readonly Attempt AttemptAt(int number) => ref CollectionsMarshal.AsSpan(attempts)[number];

    public LoggedTrip TripAt(int number) => trips[number];

    /// <summary>None for a step that was finished before the replication began.</summary>
    public int LastAttemptOf(StepState step) => lastAttemptOfStep[step.Number];

    public int LastTripOf(PartState part) => lastTripOfPart[part.Number];

    /// <summary>From the earliest. They do not overlap.</summary>
    public ReadOnlySpan<(double From, double To)> DowntimesOf(UnitState unit) =>
        CollectionsMarshal.AsSpan(units[unit.Number].Downtimes);

    private static void NoteOutage(List<(double From, double To)> spans, bool isDown, double now)
    {
        var wasDown = spans is [.., (_, Ticks.Never)];
        if (isDown && !wasDown)
            spans.Add((now, Ticks.Never));
        else if (wasDown && !isDown)
            spans[^1] = (spans[^1].From, now);
    }

    private static void Lengthen(List<int> numbers, int count)
    {
        var before = numbers.Count;
        CollectionsMarshal.SetCount(numbers, count);
        CollectionsMarshal.AsSpan(numbers)[before..].Fill(None);
    }

    private void MakeRoom(OrderBook book)
    {
        Lengthen(lastAttemptOfStep, book.StepCount);
        Lengthen(lastTripOfPart, book.PartCount);
    }

    private void Start(StepState step, UnitState unit, ShopState state)
    {
        var (log, number) = (units[unit.Number], attempts.Count);
        var notes = Teams?.Start(step, unit, number);
        var ahead = notes?.Own.Ahead ?? (log.Together is [.., var last] ? last : None);
        attempts.Add(new Attempt(step, unit, unit.Start) { Earlier = LastAttemptOf(step), Ahead = ahead, Notes = notes });
        lastAttemptOfStep[step.Number] = number;
        if (step == unit.Step)
            log.Together.Clear();
        log.Together.Add(number);
        log.BusyBefore = unit.BusyBy(state.Now) - unit.WorkedBy(state.Now);
    }

    private void End(int number, EventKind how, double now)
    {
        if (number == None)
            return;
        ref var attempt = ref CollectionsMarshal.AsSpan(attempts)[number];
        if (attempt.Outcome is not null)
            return;
        attempt.End = now;
        attempt.Worked = attempt.Unit.BusyBy(now) - units[attempt.Unit.Number].BusyBefore;
        attempt.Outcome = how;
        if (attempt.Notes is { } notes)
            Teams?.End(attempt.Unit, notes, now);
    }

    private sealed class UnitLog
    {
        /// <summary>Its latest attempt, or all those of its latest batch.</summary>
        public List<int> Together { get; } = [];

        /// <summary>The unit's busy time when they began.</summary>
        public double BusyBefore { get; set; }

        public List<(double From, double To)> Downtimes { get; } = [];
    }
}

/// <summary>A finished trip in ticks, with the logbook's number for the same part's trip before it.</summary>
internal readonly record struct LoggedTrip(double From, double To, int Earlier);
