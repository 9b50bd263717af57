namespace CMfgTwin.Cli;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadInput = 2,

    /// <summary>No plan meets the limits, or the checked plan is not valid.</summary>
    NoValidPlan = 3,
    NotDelivered = 4,
    Interrupted = 130,
}
