namespace CMfgTwin.Core;

/// <summary>A step of a scenario's state, and what it is taken to be.</summary>
internal sealed class Booking(PastWork work, int pass, KeyPath listedAt, BookingStatus status)
{
    public PastWork Work { get; set; } = work;

    public int Pass => pass;

    public KeyPath ListedAt => listedAt;

    public BookingStatus Status { get; set; } = status;

    /// <summary>Only with its pieces done known, and on a route that is certain, can the rest of it be planned.</summary>
    public bool CanBeSetAside { get; set; }

    /// <summary>It keeps its pass and its place, in whichever list it comes to stand.</summary>
    public PastWork ToWork() => Work with { Pass = pass, ListedAt = listedAt };
}

internal enum BookingStatus
{
    Finished,
    Running,

    /// <summary>It has begun, but nobody works on it now.</summary>
    SetAside,
}
