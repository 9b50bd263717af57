namespace CMfgTwin.Core;

/// <summary>
/// What one unit of a service's capacity is doing: work of its own, or help with that of another unit.
/// Only <see cref="ShopState"/> changes it. What happens to its work happens to its helpers too.
/// </summary>
internal sealed class UnitState(int number, Lane lane)
{
    private StepState? first;

    /// <summary>Null unless several steps share it.</summary>
    private StepState[]? batch;
    private WorkClock clock = new(lane);

    /// <summary>Among all units of the shop.</summary>
    public int Number => number;

    public Lane Lane => lane;

    /// <summary>Its lane, with the hours in which all units of its latest work are open.</summary>
    public Lane WorkLane => clock.WorkLane;

    /// <summary>
    /// The step that runs on it or waits on it for a repair, or the one that it is being set up for.
    /// Of a batch, it is the first. Null while it only helps.
    /// </summary>
    public StepState? Step => first;

    /// <summary>The same with all other members of its batch.</summary>
    public ReadOnlySpan<StepState> Steps => batch is null && first is not null ? new ReadOnlySpan<StepState>(in first) : batch;

    /// <summary>The units that help with its work.</summary>
    public UnitState[] Helpers { get; private set; } = [];

    /// <summary>The unit that it helps, if any.</summary>
    public UnitState? Lead { get; private set; }

    /// <summary>The step that it helps with, or with whose set-up.</summary>
    public StepState? Helped { get; private set; }

    /// <summary>The unit whose work it is at: the one that it helps, or else itself.</summary>
    public UnitState Main => Lead ?? this;

    /// <summary>Null unless its own work is a set-up.</summary>
    public Changeover? Setup { get; private set; }

    /// <summary>What its order has been charged for that set-up.</summary>
    public double SetupCost { get; set; }

    public bool IsPaused { get; private set; }

    /// <summary>Whether its work is done, but must wait for the last pieces of an overlapping step.</summary>
    public bool IsStarved { get; private set; }

    /// <summary>When its work began.</summary>
    public double Start { get; private set; }

    /// <summary>As <see cref="SetupTable"/> takes it.</summary>
    public int Family { get; set; }

    /// <summary>The outages that are going on. The unit is back when the last of them ends.</summary>
    public Downtime[] Outages { get; set; } = [];

    /// <inheritdoc cref="WorkClock.OvertimeUntil"/>
    public double OvertimeUntil
    {
        get => clock.OvertimeUntil;
        set
        {
            clock.OvertimeUntil = value;
            foreach (var helper in Helpers)
                helper.OvertimeUntil = value;
        }
    }

    /// <summary>What the stated past has worn it by, beyond its busy time. It may be below zero.</summary>
    public double ExtraWear { get; set; }

    /// <summary>Its wear when the scenario's past was over.</summary>
    public double WearAtBeginning { get; private set; }

    public bool IsDown => Outages.Length > 0;

    public bool IsGone => IsDown && Array.Exists(Outages, outage => outage.Duration is null);

    /// <summary>Whether it is down, or one of its helpers is.</summary>
    public bool IsTeamDown => IsDown || Array.Exists(Helpers, helper => helper.IsDown);

    /// <summary>Whether it is gone, or one of its helpers is.</summary>
    public bool IsTeamGone => IsGone || Array.Exists(Helpers, helper => helper.IsGone);

    /// <summary>Whether some work holds it, be it paused.</summary>
    public bool IsTaken => Step is not null || Lead is not null;

    public bool IsIdle => !IsTaken && !IsDown;

    public bool IsWorking => clock.IsRunning;

    /// <inheritdoc cref="WorkClock.Splits"/>
    public bool Splits => clock.Splits;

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

    /// <summary>Takes on the condition of the same unit in another state. The book and the units are those of its own.</summary>
    public void CopyFrom(UnitState other, OrderBook book, UnitState[] units)
    {
        first = other.first is null ? null : book.CopyOf(other.first);
        batch = other.batch is null ? null : Array.ConvertAll(other.batch, book.CopyOf);
        Helpers = other.Helpers.Length == 0 ? [] : CopiesOf(other.Helpers, units);
        Lead = other.Lead is null ? null : units[other.Lead.Number];
        Helped = other.Helped is null ? null : book.CopyOf(other.Helped);
        Setup = other.Setup;
        SetupCost = other.SetupCost;
        IsPaused = other.IsPaused;
        IsStarved = other.IsStarved;
        Start = other.Start;
        Family = other.Family;
        Outages = other.Outages;
        ExtraWear = other.ExtraWear;
        WearAtBeginning = other.WearAtBeginning;
        clock = other.clock;
    }

    /// <inheritdoc cref="WorkClock.WorkedBy"/>
    public double WorkedBy(double now) => clock.WorkedBy(now);

    /// <summary>Whether its work, if it has any, stands still at an instant because some unit of it is closed.</summary>
    public bool IsHeldByCalendar(double now) => now >= OvertimeUntil && WorkLane.HoldsWorkAt(now, Splits);

    /// <inheritdoc cref="WorkClock.BusyBy"/>
    public double BusyBy(double now) => clock.BusyBy(now);

    /// <inheritdoc cref="WorkClock.UsedBy"/>
    public double UsedBy(double now) => clock.UsedBy(now, Outages);

    /// <summary>All its working time that is known of.</summary>
    public double WearBy(double now) => BusyBy(now) + ExtraWear;

    public double ExpectedBack(double now)
    {
        var back = now;
        foreach (var outage in Outages)
            back = Ticks.Later(back, outage.ExpectedEnd(now));
        return back;
    }

    /// <summary>When all units of the work that it is at are expected to be up.</summary>
    public double ExpectedTeamBack(double now)
    {
        var back = Main.ExpectedBack(now);
        foreach (var helper in Main.Helpers)
            back = Ticks.Later(back, helper.ExpectedBack(now));
        return back;
    }

    /// <summary>What the work that it is at is expected to need still, given how long that has run.</summary>
    public double ExpectedWorkLeft(double now)
    {
        if (Lead is not null)
            return Lead.ExpectedWorkLeft(now);
        if (Step is null || IsStarved)
            return 0;
        var worked = WorkedBy(now);
        if (Setup is { } setup)
            return Ticks.From(setup.Terms.Time.MeanRemaining(Ticks.ToUnits(worked)));
        var longest = 0.0;
        foreach (var step in Steps)
            longest = Ticks.Later(longest, step.MeanTicksLeft(worked));
        return longest;
    }

    /// <summary>When its work is expected to have gone on for so much longer.</summary>
    public double ExpectedAfter(double work, double now)
    {
        if (!IsPaused)
            return WorkLane.EndOf(now, Splits, work);
        var back = ExpectedTeamBack(now);
        return back == Ticks.Never ? back : WorkLane.EndOf(WorkLane.NextOpen(back), Splits, work);
    }

    /// <summary>When so much of its work was done, if nothing but the calendar has paused that.</summary>
    public double TimeOfWork(double work, double now) => Math.Min(now, WorkLane.EndOf(Start, Splits, work));

    /// <summary>When the work that it is at is expected to let it go. Now, if it is idle.</summary>
    public double ExpectedEnd(double now)
    {
        if (Main.Step is not { } step)
            return now;
        var end = Main.ExpectedAfter(ExpectedWorkLeft(now), now);
        return step.MayOverlap && Main.Setup is null ? Ticks.Later(end, step.ExpectedLastPieces(now)) : end;
    }

    public void EndPast(double now)
    {
        WearAtBeginning = WearBy(now);
        clock.EndPast(now, Outages);
    }

    public void Begin(StepState step, Changeover? setup, Team? team, double now)
    {
        first = step;
        batch = null;
        Setup = setup;
        Start = now;
        clock.Begin(team?.Lane, splits: setup is not null || step.Step.Splits, now);
        if (team is not null)
            Enlist(team, step, now);
    }

    /// <summary>Adds a step to its batch.</summary>
    public void Join(StepState step, Team? team, double now)
    {
        batch = [.. Steps, step];
        if (team is not null)
            Enlist(team, step, now);
    }

    /// <summary>Gives a step that is being worked on other helpers, and their hours. What is done of it stays.</summary>
    public void ChangeTeam(StepState step, Team team, double now)
    {
        Dismiss(step, now);
        if (team.Lane.Hours != WorkLane.Hours)
        {
            clock.Halt(now, Outages);
            clock.Begin(team.Lane, Splits, now);
        }

        Enlist(team, step, now);
    }

    public void Pause(double now)
    {
        clock.Halt(now, Outages);
        IsPaused = true;
        foreach (var helper in Helpers)
            helper.Pause(now);
    }

    public void Resume(double now)
    {
        if (!IsStarved)
            clock.Resume(now);
        IsPaused = false;
        foreach (var helper in Helpers)
            helper.Resume(now);
    }

    public void Starve(double now)
    {
        clock.Halt(now, Outages);
        IsStarved = true;
        foreach (var helper in Helpers)
            helper.Starve(now);
    }

    /// <summary>
    /// Lets a step and its helpers go. The rest of its batch goes on. Returns how long it has been at its work.
    /// </summary>
    public double Drop(StepState step, double now)
    {
        if (batch is null)
            return Stop(now);
        var index = Array.IndexOf(batch, step);
        StepState[] rest = [.. batch.AsSpan(..index), .. batch.AsSpan(index + 1)];
        first = rest[0];
        batch = rest.Length > 1 ? rest : null;
        Dismiss(step, now);
        return WorkedBy(now);
    }

    /// <summary>Returns how long it had been at its work.</summary>
    public double Stop(double now)
    {
        foreach (var helper in Helpers)
            helper.Stop(now);
        if (Helpers.Length > 0)
            Helpers = [];
        first = null;
        batch = null;
        Setup = null;
        Lead = null;
        Helped = null;
        IsPaused = false;
        IsStarved = false;
        return clock.Stop(now, Outages);
    }

    private static UnitState[] CopiesOf(UnitState[] others, UnitState[] units) =>
        Array.ConvertAll(others, other => units[other.Number]);

    private void Dismiss(StepState step, double now)
    {
        foreach (var helper in Helpers)
        {
            if (helper.Helped == step)
                helper.Stop(now);
        }

        Helpers = Array.FindAll(Helpers, helper => helper.IsTaken);
    }

    private void Enlist(Team team, StepState step, double now)
    {
        Helpers = [.. Helpers, .. team.Helpers];
        foreach (var helper in team.Helpers)
        {
            (helper.Lead, helper.Helped, helper.Start) = (this, step, now);
            helper.clock.Begin(WorkLane, Splits, now);
            helper.OvertimeUntil = OvertimeUntil;
            if (IsPaused)
                helper.Pause(now);
        }
    }
}
