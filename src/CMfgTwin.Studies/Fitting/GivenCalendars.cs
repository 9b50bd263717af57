namespace CMfgTwin.Studies;

/// <summary>The working hours that the user states, so that they need not be learnt.</summary>
/// <param name="Calendars">By the log's local clock. Their extra hours are in the log's seconds.</param>
internal sealed record GivenCalendars(IReadOnlyList<ShiftCalendar> Calendars)
{
    /// <summary>By the service's name in the log.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ShiftCalendar>> ByService { get; init; } =
        new Dictionary<string, IReadOnlyList<ShiftCalendar>>();

    /// <summary>Those of all other services.</summary>
    public IReadOnlyList<ShiftCalendar>? ForOthers { get; init; }

    /// <summary>Null if its hours are not given. With no calendar it works round the clock.</summary>
    public IReadOnlyList<ShiftCalendar>? Of(string service) => ByService.GetValueOrDefault(service) ?? ForOthers;
}
