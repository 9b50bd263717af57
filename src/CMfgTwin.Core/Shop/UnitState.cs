namespace CMfgTwin.Core;

/// <summary>What one unit of a service's capacity is doing. Only <see cref="ShopState"/> changes it.</summary>
internal sealed class UnitState(int number, Lane lane)
{
    /// <summary>Among all units of the shop.</summary>
    public int Number => number;

    public Lane Lane => lane;

    /// <summary>The step that runs on it or waits on it for a repair, or the one that it is being set up for.</summary>
    public StepState? Step { get; private set; }

    /// <summary>Null unless its work is a set-up.</summary>
    public Changeover? Setup { get; private set; }

    /// <summary>What its order has been charged for that set-up.</summary>
    public double SetupCost { get; set; }

    public bool IsPaused { get; private set; }

    /// <summary>When its work began.</summary>
    public double Start { get; private set; }

    /// <summary>As <see cref="SetupTable"/> takes it.</summary>
    public int Family { get; set; }

    /// <summary>The outages that are going on. The unit is back when the last of them ends.</summary>
    public Downtime[] Outages { get; set; } = [];

    /// <summary>Until when its work goes on although it is closed. Only reported work does that.</summary>
    public double OvertimeUntil { get; set; }

    /// <summary>What the stated past has worn it by, beyond its busy time. It may be below zero.</summary>
    public double ExtraWear { get; set; }

    /// <summary>Its wear when the scenario's past was over.</summary>
    public double WearAtBeginning { get; private set; }

    public bool IsDown => Outages.Length > 0;

    public bool IsGone => IsDown && Array.Exists(Outages, outage => outage.Duration is null);

    public bool IsWorking => Step is not null && !IsPaused;

    /// <summary>Whether its work pauses outside the shifts.</summary>
    public bool Splits => Setup is not null || Step is not { Step.Splits: false };

    /// <summary>When its work last began or resumed.</summary>
    private double RunningSince { get; set; }

    /// <summary>What had been done of its work before that.</summary>
    private double Worked { get; set; }

    /// <summary>All its earlier work, spoilt work and set-ups included.</summary>
    private double Busy { get; set; }

    /// <summary>The part of its busy time that is no use of its open time: work before the beginning, and overtime.</summary>
    private double Uncounted { get; set; }

    public static UnitState[] AllOf(Network network)
    {
        var units = new UnitState[network.UnitCount];
        foreach (var lane in network.Lanes)
        {
            for (var unit = lane.FirstUnit; unit < lane.FirstUnit + lane.UnitCount; unit++)
                units[unit] = new UnitState(unit, lane) { Family = network.FamilyAtStart[lane.Service] };
        }

        return units;
    }

    /// <summary>Takes on the condition of the same unit in another state. The book is that of its own.</summary>
    public void CopyFrom(UnitState other, OrderBook book)
    {
        Step = other.Step is null ? null : book.CopyOf(other.Step);
        Setup = other.Setup;
        SetupCost = other.SetupCost;
        IsPaused = other.IsPaused;
        Start = other.Start;
        Family = other.Family;
        Outages = other.Outages;
        ExtraWear = other.ExtraWear;
        WearAtBeginning = other.WearAtBeginning;
        Uncounted = other.Uncounted;
        OvertimeUntil = other.OvertimeUntil;
        RunningSince = other.RunningSince;
        Worked = other.Worked;
        Busy = other.Busy;
    }

    public double WorkedBy(double now)
    {
        if (!IsWorking || now == RunningSince)
            return Worked;
        var byClockUntil = Math.Clamp(OvertimeUntil, RunningSince, Ticks.Later(RunningSince, now));
        return Worked + (byClockUntil - RunningSince) + lane.WorkBetween(byClockUntil, now, Splits);
    }

    /// <summary>Whether its work, if it has any, stands still at an instant because the service is closed.</summary>
    public bool IsHeldByCalendar(double now) => now >= OvertimeUntil && lane.HoldsWorkAt(now, Splits);

    public double BusyBy(double now) => Busy + WorkedBy(now);

    /// <summary>For utilisation: its work since the beginning, in open hours and before it left.</summary>
    public double UsedBy(double now) => BusyBy(now) - Uncounted - OvertimeBy(now);

    /// <summary>All its working time that is known of.</summary>
    public double WearBy(double now) => BusyBy(now) + ExtraWear;

    public double ExpectedBack(double now)
    {
        var back = now;
        foreach (var outage in Outages)
            back = Ticks.Later(back, outage.ExpectedEnd(now));
        return back;
    }

    /// <summary>What its work is expected to need still, given how long it has run.</summary>
    public double ExpectedWorkLeft(double now)
    {
        if (Step is not { } step)
            return 0;
        if (Setup is { } setup)
            return Ticks.From(setup.Terms.Time.MeanRemaining(Ticks.ToUnits(WorkedBy(now))));
        return step.Planned.Offer.MeanTicksLeft(WorkedBy(now), step.Pieces);
    }

    /// <summary>Now, if it is idle.</summary>
    public double ExpectedEnd(double now)
    {
        var from = IsPaused ? ExpectedBack(now) : now;
        return Step is null || from == Ticks.Never
            ? from
            : lane.EndOf(IsPaused ? lane.NextOpen(from) : from, Splits, ExpectedWorkLeft(now));
    }

    public void EndPast(double now)
    {
        WearAtBeginning = WearBy(now);
        Uncounted += UsedBy(now);
    }

    public void Begin(StepState step, Changeover? setup, double now)
    {
        Step = step;
        Setup = setup;
        Start = now;
        RunningSince = now;
    }

    public void Pause(double now)
    {
        Uncounted += OvertimeBy(now);
        (Worked, IsPaused, OvertimeUntil) = (WorkedBy(now), true, 0);
    }

    public void Resume(double now) => (RunningSince, IsPaused) = (now, false);

    /// <summary>Returns how long it had been at its work.</summary>
    public double Stop(double now)
    {
        var worked = WorkedBy(now);
        Uncounted += OvertimeBy(now);
        Busy += worked;
        Worked = 0;
        OvertimeUntil = 0;
        Step = null;
        Setup = null;
        IsPaused = false;
        return worked;
    }

    /// <summary>Its work outside its open time, since that last began or resumed.</summary>
    private double OvertimeBy(double now)
    {
        if (!IsWorking || (Splits && OvertimeUntil == 0 && !IsDown))
            return 0;
        var left = Array.Find(Outages, outage => outage.IsAbsence)?.Since ?? now;
        return WorkedBy(now) - Worked - lane.OpenBetween(RunningSince, Ticks.Later(RunningSince, left));
    }
}
