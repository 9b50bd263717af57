namespace CMfgTwin.Studies;

/// <summary>An order's planned route in the log's numbers.</summary>
/// <param name="Planned">As its file has it.</param>
/// <param name="Steps">The kinds of step.</param>
/// <param name="Services">For each step the service that its name ends in, or -1.</param>
internal sealed record GivenRoute(PlannedRoute Planned, int[] Steps, int[] Services);
