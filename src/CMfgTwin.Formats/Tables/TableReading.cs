namespace CMfgTwin.Formats;

/// <summary>A table as it was read: its columns, the rows that counted, and their values in the scenario's units.</summary>
internal sealed record TableReading(BoundTable Table, IReadOnlyList<MapNode> Values, TimeFrame Frame);
