namespace CMfgTwin.Studies;

/// <summary>What the user adds to a log, and how the fit is to be written.</summary>
internal sealed record FitSettings(Units Units)
{
    /// <summary>Whether times are given as least, median and most, and not as distributions.</summary>
    public bool WantsIntervals { get; init; }

    public PlannedRoutes? Routes { get; init; }

    public GivenCalendars? Calendars { get; init; }

    /// <summary>The steps that finish an order, as the user writes them.</summary>
    public IReadOnlyList<string> DoneAt { get; init; } = [];
}
