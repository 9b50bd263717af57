namespace CMfgTwin.Core;

/// <summary>Steps that several orders can share.</summary>
public sealed record Product(string Id, IReadOnlyList<Step> Steps);
