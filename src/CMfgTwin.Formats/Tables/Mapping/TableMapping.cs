namespace CMfgTwin.Formats;

/// <summary>What a scenario file has said of a table, beside the keys of its columns.</summary>
internal sealed record TableMapping(TableSource Source)
{
    /// <summary>By name, the columns of set-up attributes.</summary>
    public Dictionary<string, int> Attributes { get; } = [];

    /// <summary>By key, the column of each row's unit. The key "" stands for all times.</summary>
    public Dictionary<string, int> UnitColumns { get; } = [];

    /// <summary>The columns that no key may take.</summary>
    public HashSet<int> Ignored { get; } = [];

    /// <summary>Of those, the ones that only repeat what a join has matched its rows by.</summary>
    public HashSet<int> Repeated { get; } = [];

    /// <summary>Those that have another use, and so get no warning if no key takes them.</summary>
    public HashSet<int> Quiet { get; } = [];

    /// <summary>The numbers of the rows for which a join has found no partner.</summary>
    public HashSet<int> Unmatched { get; } = [];

    /// <summary>Whether the file has several rows for one of ours, as a flat sheet has for an order.</summary>
    public bool HasRepeats { get; init; }
}
