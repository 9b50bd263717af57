namespace CMfgTwin.Core;

/// <summary>Rules that shops read in different ways. Each is false unless it is set.</summary>
public sealed record Conventions
{
    // Null where the scenario is silent. Only then does it get a note, and only then is the key left out of a written file.
    private bool? dueAtEndOfDay;
    private bool? rangesIncludeLastDay;
    private bool? closedDaysRemoveShifts;
    private bool? setupsJustInTime;
    private bool? outagesSparePausedWork;

    /// <summary>A day without a time, as a due date or a deadline, means that day's end and not its start.</summary>
    /// <remarks>It applies when a file or a live event is read. An order's times in a scenario are instants already.</remarks>
    public bool DueAtEndOfDay
    {
        get => dueAtEndOfDay ?? false;
        init => dueAtEndOfDay = value;
    }

    /// <summary>A day without a time, as the end of a range, means that day's end and not its start.</summary>
    /// <remarks>It applies when a file is read.</remarks>
    public bool RangesIncludeLastDay
    {
        get => rangesIncludeLastDay ?? false;
        init => rangesIncludeLastDay = value;
    }

    /// <summary>A closed day removes the shifts that begin on it, and leaves whole the night shift that began the day before.</summary>
    public bool ClosedDaysRemoveShifts
    {
        get => closedDaysRemoveShifts ?? false;
        init => closedDaysRemoveShifts = value;
    }

    /// <summary>A set-up is put off so that it ends at its step's planned start, or begins when the parts are there if that is sooner.</summary>
    public bool SetupsJustInTime
    {
        get => setupsJustInTime ?? false;
        init => setupsJustInTime = value;
    }

    /// <summary>An outage that restarts work does not spoil work that stands still, in closed hours or during another outage.</summary>
    public bool OutagesSparePausedWork
    {
        get => outagesSparePausedWork ?? false;
        init => outagesSparePausedWork = value;
    }

    /// <summary>The conventions that the scenario states, as true or as false.</summary>
    internal IEnumerable<(Convention Convention, bool Value)> Stated =>
        Enum.GetValues<Convention>().Where(States).Select(convention => (convention, Holds(convention)));

    /// <param name="valueOf">Gives null for a convention that is not stated.</param>
    internal static Conventions From(Func<Convention, bool?> valueOf) =>
        new()
        {
            dueAtEndOfDay = valueOf(Convention.DueAtEndOfDay),
            rangesIncludeLastDay = valueOf(Convention.RangesIncludeLastDay),
            closedDaysRemoveShifts = valueOf(Convention.ClosedDaysRemoveShifts),
            setupsJustInTime = valueOf(Convention.SetupsJustInTime),
            outagesSparePausedWork = valueOf(Convention.OutagesSparePausedWork),
        };

    internal bool Holds(Convention convention) => ValueOf(convention) == true;

    internal bool States(Convention convention) => ValueOf(convention) is not null;

    private bool? ValueOf(Convention convention) =>
        convention switch
        {
            Convention.DueAtEndOfDay => dueAtEndOfDay,
            Convention.RangesIncludeLastDay => rangesIncludeLastDay,
            Convention.ClosedDaysRemoveShifts => closedDaysRemoveShifts,
            Convention.SetupsJustInTime => setupsJustInTime,
            Convention.OutagesSparePausedWork => outagesSparePausedWork,
            _ => throw new ArgumentOutOfRangeException(nameof(convention)),
        };
}
