namespace CMfgTwin.Core;

/// <summary>
/// Counts one unit's working time, in ticks. Where it takes outages, they are those of the unit that are going on.
/// </summary>
internal struct WorkClock(Lane lane)
{
    private const double NoOvertime = double.NegativeInfinity;

    private readonly Lane lane = lane;

    /// <summary>When its work last began or resumed.</summary>
    private double runningSince;

    /// <summary>What had been done of its work before that.</summary>
    private double worked;

    /// <summary>All its earlier work, spoilt work and set-ups included.</summary>
    private double busy;

    /// <summary>The part of its busy time that is no use of its open time: work before the beginning, and overtime.</summary>
    private double uncounted;

    /// <summary>Null unless helpers narrow the hours of its work.</summary>
    private Lane? sharedLane;

    /// <summary>Has the hours that its work goes by.</summary>
    public readonly Lane WorkLane => sharedLane ?? lane;

    /// <summary>Whether its work pauses outside the shifts.</summary>
    public bool Splits { get; private set; } = true;

    /// <summary>It also runs through closed hours, which add nothing.</summary>
    public bool IsRunning { get; private set; }

    /// <summary>Until when its work goes on although it is closed. Only reported work does that.</summary>
    public double OvertimeUntil { get; set; } = NoOvertime;

    /// <summary>What has been done of its present work.</summary>
    public readonly double WorkedBy(double now)
    {
        if (!IsRunning || now == runningSince)
            return worked;
        var byClockUntil = Math.Clamp(OvertimeUntil, runningSince, Ticks.Later(runningSince, now));
        return worked + (byClockUntil - runningSince) + WorkLane.WorkBetween(byClockUntil, now, Splits);
    }

    /// <summary>All its work so far.</summary>
    public readonly double BusyBy(double now) => busy + WorkedBy(now);

    /// <summary>For utilisation: its work since the beginning, in open hours and before it left.</summary>
    public readonly double UsedBy(double now, Downtime[] outages) => BusyBy(now) - uncounted - OvertimeBy(now, outages);

    public void EndPast(double now, Downtime[] outages) => uncounted += UsedBy(now, outages);

    public void Begin(Lane? shared, bool splits, double now)
    {
        sharedLane = ReferenceEquals(shared, lane) ? null : shared;
        Splits = splits;
        Resume(now);
    }

    public void Halt(double now, Downtime[] outages)
    {
        uncounted += OvertimeBy(now, outages);
        worked = WorkedBy(now);
        IsRunning = false;
        OvertimeUntil = NoOvertime;
    }

    public void Resume(double now) => (runningSince, IsRunning) = (now, true);

    /// <summary>Returns how long it had been at its work.</summary>
    public double Stop(double now, Downtime[] outages)
    {
        Halt(now, outages);
        var all = worked;
        busy += all;
        worked = 0;
        sharedLane = null;
        Splits = true;
        return all;
    }

    /// <summary>Its work outside its own open time, since that last began or resumed.</summary>
    private readonly double OvertimeBy(double now, Downtime[] outages)
    {
        if (!IsRunning || (Splits && OvertimeUntil == NoOvertime && outages.Length == 0))
            return 0;
        var left = Ticks.Later(runningSince, Array.Find(outages, outage => outage.IsAbsence)?.Since ?? now);
        var done = WorkedBy(now) - worked;
        if (sharedLane is null)
            return done - lane.OpenBetween(runningSince, left);

        // Work that pauses whenever a partner is closed uses only the hours that they share.
        var open = (Splits ? sharedLane : lane).OpenBetween(runningSince, left);
        return Ticks.Later(0, done - open);
    }
}
