namespace CMfgTwin.Core;

/// <summary>The keys under conventions. <see cref="Conventions"/> says what each means.</summary>
internal enum Convention
{
    DueAtEndOfDay,
    RangesIncludeLastDay,
    ClosedDaysRemoveShifts,
    SetupsJustInTime,
    OutagesSparePausedWork,
}
