namespace CMfgTwin.Studies;

/// <summary>Between which kinds of step a wait lies.</summary>
/// <param name="After">The step before it, or <see cref="Release"/>.</param>
/// <param name="Before">The step after it, or <see cref="Unknown"/>.</param>
/// <param name="IsReturn">Whether the order has had that step before.</param>
internal readonly record struct WaitPlace(int After, int Before, bool IsReturn)
{
    public const int Release = -1;
    public const int Unknown = -1;

    /// <summary>The groups that it is in. The plainest comes first.</summary>
    public IEnumerable<WaitGroup> Groups()
    {
        yield return new WaitGroup(WaitSide.After, After);
        if (Before != Unknown)
            yield return new WaitGroup(WaitSide.Before, Before);
        if (IsReturn)
            yield return new WaitGroup(WaitSide.BeforeReturn, Unknown);
    }
}

/// <summary>Waits that may have a cause in common: paint dries after its step, and a lorry is awaited before shipping.</summary>
internal readonly record struct WaitGroup(WaitSide Side, int Step);

internal enum WaitSide
{
    After,
    Before,

    /// <summary>Before any step that the order has had already.</summary>
    BeforeReturn,
}
