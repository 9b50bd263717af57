namespace CMfgTwin.Core;

/// <summary>One unit that an operation holds beside its own.</summary>
/// <param name="Service">Whose unit it is.</param>
/// <param name="Lane">Any unit of this lane will do.</param>
/// <param name="IsForSetup">Whether it is held for the set-up alone.</param>
internal readonly record struct Helper(int Service, int Lane, bool IsForSetup);

/// <summary>One choice of an option's helpers, with the hours in which they and its service are all open.</summary>
/// <param name="Helpers">In the order of the option's demands.</param>
/// <param name="WorkHours">Null round the clock.</param>
/// <param name="SetupHours">The same for the set-up, which all of them attend.</param>
/// <param name="LongestStretch">In ticks: the most that is worked without a break.</param>
internal sealed record Crew(Helper[] Helpers, OpenHours? WorkHours, OpenHours? SetupHours, double LongestStretch);
