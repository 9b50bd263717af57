namespace CMfgTwin.Simulation;

/// <summary>The part of a <see cref="Logbook"/> that follows helpers, batches and waits through one replication.</summary>
internal sealed class TeamLog
{
    private readonly ShopState state;
    private readonly UnitNotes[] units;
    private readonly Dictionary<int, double> waits = [];

    public TeamLog(ShopState state)
    {
        this.state = state;
        units = Array.ConvertAll(state.Units, unit => new UnitNotes { Last = new Hold(unit, FreeSince: 0, Logbook.None) });
        foreach (var unit in state.Units.Where(unit => unit.Setup is not null))
            BeginSetup(unit);
    }

    public ShopState State => state;

    /// <summary>
    /// How long a part's wait took.
    /// One that was over before the replication began took its nominal time, if it could.
    /// </summary>
    public double WaitOf(PartState part) =>
        waits.GetValueOrDefault(part.Number, Math.Min(part.Lag, part.Handover.WaitAt(Level.Nominal)));

    /// <summary>For a step that has just started, or that was under way at the beginning.</summary>
    public AttemptNotes Start(StepState step, UnitState unit, int attempt)
    {
        var notes = units[unit.Number];
        if (step == unit.Step)
            (notes.Work, notes.Before) = (Begin(unit), notes.Last);
        var work = notes.Work ?? throw new InvalidOperationException("The batch has no first member.");
        notes.Holder = attempt;
        foreach (var helper in unit.Helpers.Where(helper => helper.Helped == step))
            Take(helper, work, attempt);

        var putOffUntil = PutOffUntil(step);
        if (unit.Lane.HasBatches)
            work.NoteMember(step, Ticks.Later(ReadyTimeOf(step), putOffUntil));
        return new AttemptNotes(notes.Before, work) { Setup = notes.Setup, PutOffUntil = putOffUntil };
    }

    /// <summary>An attempt is over, and has let its helpers go.</summary>
    public void End(UnitState unit, AttemptNotes attempt, double now)
    {
        units[unit.Number].Setup = null;
        LetGo(unit, attempt.Work, now);
    }

    public void Hear(in ShopEvent happened, double now)
    {
        if (happened is { Kind: EventKind.WaitEnded, Subject: PartState part })
            waits[part.Number] = part.Lag;
        else if (happened is { Kind: EventKind.SetupStarted, Detail: UnitState setUp })
            BeginSetup(setUp);
        else if (happened.Subject is UnitState unit && units[unit.Number].Work is { } work)
            HearOfWork(happened.Kind, unit, work, now);
    }

    private double PutOffUntil(StepState step)
    {
        var hasLongestWait = Array.Exists(step.Step.Outbound, link =>
            step.Order.Parts[link] is { IsNeeded: true, Handover.MaxWait: < Ticks.Never }
        );
        var isUnderPlan = !state.Plan.Sequence.IsEmpty;
        return hasLongestWait && isUnderPlan ? Math.Clamp(step.PlannedStart, 0, step.Start.At) : 0;
    }

    /// <summary>For a member of a batch, which needs all its pieces.</summary>
    private double ReadyTimeOf(StepState step)
    {
        var ready = Ticks.Later(step.Step.NotBefore, state.Stockroom.SuppliedAt(step));
        foreach (var part in step.Step.Inbound.Select(link => step.Order.Parts[link]).Where(part => part.IsNeeded))
            ready = Ticks.Later(ready, part.Since);
        return Ticks.Later(ready, step.ExpectedLastPieces(state.Now));
    }

    /// <summary>Work that is paused at the beginning has been so since the first outage of its units.</summary>
    private static LoggedWork Begin(UnitState unit)
    {
        var work = new LoggedWork(unit.WorkLane, unit.Start);
        var outages = unit.Helpers.Append(unit).SelectMany(held => held.Outages);
        if (unit.IsPaused)
            work.Pauses.Add((outages.Select(outage => outage.Since).DefaultIfEmpty(unit.Start).Min(), Ticks.Never));
        return work;
    }

    private void BeginSetup(UnitState unit)
    {
        var notes = units[unit.Number];
        var setup = notes.Work = notes.Setup = Begin(unit);
        var followed = unit.Helpers.Prepend(unit).Select(held => units[held.Number].Last).MaxBy(hold => hold.FreeSince).Ahead;
        foreach (var helper in unit.Helpers)
            Take(helper, setup, followed);
    }

    private void HearOfWork(EventKind kind, UnitState unit, LoggedWork work, double now)
    {
        if (kind == EventKind.WorkPaused)
            work.Pauses.Add((now, Ticks.Never));
        else if (kind == EventKind.WorkResumed)
            work.Pauses[^1] = (work.Pauses[^1].From, now);
        else if (kind == EventKind.WorkStarved)
            work.StarvedAt = Math.Min(work.StarvedAt, now);
        else if (work == units[unit.Number].Setup && !unit.IsTaken)
            EndSetup(work, now);
    }

    private void EndSetup(LoggedWork setup, double now)
    {
        setup.End = now;
        foreach (var helper in setup.Helpers)
            Free(helper.Unit, now);
    }

    private void Take(UnitState helper, LoggedWork work, int holder)
    {
        var notes = units[helper.Number];
        work.Helpers.Add(notes.Last);
        (notes.Holder, notes.Helps) = (holder, work);
    }

    /// <summary>Only those that no other member of its batch still holds.</summary>
    private void LetGo(UnitState unit, LoggedWork work, double now)
    {
        foreach (var helper in work.Helpers.Select(hold => hold.Unit))
        {
            if (!helper.IsTaken && units[helper.Number].Helps == work)
                Free(helper, now);
        }

        if (!unit.IsTaken)
            Free(unit, now);
    }

    private void Free(UnitState unit, double now)
    {
        var notes = units[unit.Number];
        (notes.Last, notes.Helps) = (new Hold(unit, now, notes.Holder), null);
    }

    private sealed class UnitNotes
    {
        /// <summary>What new work would find.</summary>
        public Hold Last { get; set; }

        /// <summary>What its latest step or batch found.</summary>
        public Hold Before { get; set; }

        /// <summary>The attempt to blame for its being taken.</summary>
        public int Holder { get; set; }

        /// <summary>Its own latest work.</summary>
        public LoggedWork? Work { get; set; }

        /// <summary>The work that it helps with now.</summary>
        public LoggedWork? Helps { get; set; }

        /// <summary>Its latest set-up since its last step.</summary>
        public LoggedWork? Setup { get; set; }
    }
}
