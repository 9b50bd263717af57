namespace CMfgTwin.Core;

/// <summary>The hours in which services work, by the clocks of its time zone.</summary>
public sealed record ShiftCalendar(string Id, IReadOnlyList<Shift> Shifts)
{
    /// <summary>Days without work, from midnight to midnight.</summary>
    public IReadOnlyList<DateOnly> Closed { get; init; } = [];

    /// <summary>Dated working time, which prevails over closed days. With it, a calendar needs no weekly shifts.</summary>
    public IReadOnlyList<Stretch> Extra { get; init; } = [];

    /// <summary>A name from the IANA database, or null for the scenario's zone.</summary>
    public string? TimeZone { get; init; }
}

/// <summary>A weekly shift. One that ends before it begins ends on the next day; its days are those on which it begins.</summary>
public sealed record Shift(IReadOnlyList<DayOfWeek> Days, TimeSpan From, TimeSpan To);

/// <summary>A stretch of time, in the scenario's unit.</summary>
public sealed record Stretch(double From, double To);
