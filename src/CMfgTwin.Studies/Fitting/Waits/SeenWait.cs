namespace CMfgTwin.Studies;

/// <summary>What a log tells of one wait: the least and the most seconds that it can have lasted.</summary>
/// <param name="Place">Between which steps it lay.</param>
/// <param name="Least">Up to then the next service could have begun, and did not.</param>
/// <param name="Most">Then the next step began. Infinity if it has not yet.</param>
internal readonly record struct SeenWait(WaitPlace Place, double Least, double Most)
{
    public bool IsOpen => double.IsInfinity(Most);
}
