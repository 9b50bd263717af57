namespace CMfgTwin.Simulation;

/// <summary>
/// What else an attempt waited for, and what stopped it, in a shop with helpers, batches or waits.
/// Times are in ticks.
/// </summary>
/// <param name="own">Its own unit.</param>
/// <param name="work">Who did it.</param>
internal sealed class AttemptNotes(Hold own, LoggedWork work)
{
    public Hold Own => own;

    /// <summary>The members of a batch share it.</summary>
    public LoggedWork Work => work;

    /// <summary>The set-up that its unit had for it, if any.</summary>
    public LoggedWork? Setup { get; init; }

    /// <summary>Until when the plan held it back for a longest wait, or 0.</summary>
    public double PutOffUntil { get; init; }
}

/// <summary>A unit that some work took.</summary>
/// <param name="Unit">Its own, or a helper.</param>
/// <param name="FreeSince">When the work before let it go.</param>
/// <param name="Ahead">The logbook's number for that work, or for the attempt before it if it was a set-up.</param>
internal readonly record struct Hold(UnitState Unit, double FreeSince, int Ahead);

/// <summary>One set-up, step or batch on a unit.</summary>
/// <param name="lane">With the hours in which all its units are open.</param>
/// <param name="start">In ticks.</param>
internal sealed class LoggedWork(Lane lane, double start)
{
    public Lane Lane => lane;

    public double Start => start;

    /// <summary>Only a set-up has it here.</summary>
    public double End { get; set; } = Ticks.Never;

    public List<Hold> Helpers { get; } = [];

    /// <summary>The stretches for which outages paused it.</summary>
    public List<(double From, double To)> Pauses { get; } = [];

    /// <summary>From when it was done, but waited for the last pieces of its parts.</summary>
    public double StarvedAt { get; set; } = Ticks.Never;

    /// <summary>Of a batch: the member that was ready last, and when.</summary>
    public (StepState Step, double Ready)? LastMember { get; private set; }

    /// <summary>The helper that was free last, if it has any.</summary>
    public Hold? LastHelper => Helpers.Count == 0 ? null : Helpers.MaxBy(helper => helper.FreeSince);

    public void NoteMember(StepState step, double ready)
    {
        if (LastMember is not { } last || ready > last.Ready)
            LastMember = (step, ready);
    }
}
