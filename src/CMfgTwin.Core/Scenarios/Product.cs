namespace CMfgTwin.Core;

/// <summary>Steps that several orders can share.</summary>
public sealed record Product(string Id, IReadOnlyList<Step> Steps)
{
    /// <summary>For the set-ups of all its steps.</summary>
    public IReadOnlyDictionary<string, string> Attributes { get; init; } = AttributeValues.None;
}
