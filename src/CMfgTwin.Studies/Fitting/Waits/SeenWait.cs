namespace CMfgTwin.Studies;

/// <summary>What a log tells of one wait: the least and the most seconds that it can have lasted.</summary>
/// <param name="Step">The kind of step that it followed, or <see cref="AfterRelease"/>.</param>
/// <param name="Least">Up to then the next service could have begun, and did not.</param>
/// <param name="Most">Then the next step began. Infinity if it has not yet.</param>
internal readonly record struct SeenWait(int Step, double Least, double Most)
{
    /// <summary>In place of a step, for the wait from an order's release to its first step.</summary>
    public const int AfterRelease = -1;

    public bool IsOpen => double.IsInfinity(Most);
}
