namespace CMfgTwin.Core;

/// <summary>The rules of time that some work needs beyond turns, set-ups, calendars and trips. Fast paths ask for them.</summary>
[Flags]
internal enum Traits
{
    None = 0,
    Waits = 1,
    LongestWaits = 2,
    Overlap = 4,

    /// <summary>Some step has a release of its own.</summary>
    Releases = 8,

    /// <summary>Some option holds further services, be it for the set-up alone.</summary>
    Helpers = 16,

    /// <summary>Some of those are held for the set-up alone.</summary>
    SetupHelpers = 32,
    Batches = 64,

    /// <summary>Some step uses a material or a product, or some order comes after another.</summary>
    Supplies = 128,

    /// <summary>Some step waits for a step of another order. Only a <see cref="Problem"/> knows that.</summary>
    Links = 256,

    /// <summary>Some option with helpers is on a service with set-ups, so they may be held long before its start.</summary>
    AttendedSetups = 512,

    /// <summary>With these, a start no longer follows from the step before it in its order and the one in its lane.</summary>
    Coupling = LongestWaits | Overlap | Helpers | Batches | Links,
}
