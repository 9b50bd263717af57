using System.Runtime.InteropServices;

namespace CMfgTwin.Simulation;

/// <summary>Notes each attempt, trip and outage of one replication, so that delays can be traced to their causes afterwards.</summary>
internal sealed class Logbook : ITwinObserver
{
    private readonly Dictionary<StepState, Attempt> lastAttempts = [];
    private readonly Dictionary<PartState, List<(double From, double To)>> trips = [];
    private Attempt?[] lastOnUnit = [];
    private double[] busyBefore = [];
    private List<(double From, double To)>?[] downtimes = [];

    public void Begin(ShopState state)
    {
        lastOnUnit = new Attempt?[state.Units.Length];
        busyBefore = new double[state.Units.Length];
        downtimes = new List<(double, double)>?[state.Units.Length];
        foreach (var unit in state.Units)
        {
            if (unit is { Step: { } step, Setup: null })
                Start(step, unit, state.Now);
            if (unit.IsDown)
                downtimes[unit.Number] = [(unit.Outages.Min(outage => outage.Since), Ticks.Never)];
        }
    }

    public void Hear(in ShopEvent happened, ShopState state)
    {
        switch (happened.Kind, happened.Subject)
        {
            case (EventKind.StepStarted, StepState step) when happened.Detail is UnitState unit:
                Start(step, unit, state.Now);
                break;
            case (EventKind.StepEnded or EventKind.StepFailed or EventKind.StepAbandoned, StepState { Start.Unit: { } unit } step)
                when lastOnUnit[unit.Number]?.Step == step:
                End(unit, happened.Kind, state.Now);
                break;
            case (EventKind.WorkSpoilt, UnitState unit):
                End(unit, happened.Kind, state.Now);
                break;
            case (EventKind.PartArrived, PartState part):
                (CollectionsMarshal.GetValueRefOrAddDefault(trips, part, out _) ??= []).Add((part.Departure.At, state.Now));
                break;
            case (_, Downtime downtime):
                foreach (var unit in downtime.Units)
                    NoteOutage(downtimes[unit] ??= [], state.Units[unit].IsDown, state.Now);
                break;
        }
    }

    /// <summary>Null for a step that was finished before the replication began.</summary>
    public Attempt? LastAttemptOf(StepState step) => lastAttempts.GetValueOrDefault(step);

    public IEnumerable<(double From, double To)> TripsOf(PartState part) => trips.GetValueOrDefault(part) ?? [];

    public IEnumerable<(double From, double To)> DowntimesOf(UnitState unit) => downtimes[unit.Number] ?? [];

    private static void NoteOutage(List<(double From, double To)> spans, bool isDown, double now)
    {
        var wasDown = spans is [.., (_, Ticks.Never)];
        if (isDown && !wasDown)
            spans.Add((now, Ticks.Never));
        else if (wasDown && !isDown)
            spans[^1] = (spans[^1].From, now);
    }

    private void Start(StepState step, UnitState unit, double now)
    {
        lastOnUnit[unit.Number] = lastAttempts[step] = new Attempt(
            step,
            unit,
            unit.Start,
            LastAttemptOf(step),
            lastOnUnit[unit.Number]
        );
        busyBefore[unit.Number] = unit.BusyBy(now) - unit.WorkedBy(now);
    }

    private void End(UnitState unit, EventKind how, double now)
    {
        if (lastOnUnit[unit.Number] is { Outcome: null } attempt)
        {
            attempt.End = now;
            attempt.Worked = unit.BusyBy(now) - busyBefore[unit.Number];
            attempt.Outcome = how;
        }
    }
}

/// <summary>One try at a step, with the try at it before, and the work before it on its unit.</summary>
internal sealed class Attempt(StepState step, UnitState unit, double start, Attempt? earlier, Attempt? ahead)
{
    public StepState Step => step;

    public UnitState Unit => unit;

    public double Start => start;

    public Attempt? Earlier => earlier;

    public Attempt? Ahead => ahead;

    public double End { get; set; }

    public double Worked { get; set; }

    public EventKind? Outcome { get; set; }
}
