namespace CMfgTwin.Formats;

/// <summary>
/// Columns under the name of a key that an export may use for something else, such as weight or size.
/// The first release passed them over. They count unless the table shows another meaning, and a note says how they were read.
/// </summary>
internal static class SharedNames
{
    /// <summary>Of the keys that are mere factors or shares, the one unit that their heading may have.</summary>
    private static readonly Dictionary<string, string> OnlyUnits = new()
    {
        ["weight"] = "",
        ["yield"] = "%",
        ["overlap"] = "%",
    };

    /// <summary>The key of that kind which a heading names, if any.</summary>
    private static Key? KeyOf(string heading, TableKind kind) =>
        Array.Find(kind.Columns, key => key.ReadAs is not null && key.Name == Heading.Of(heading).Name);

    /// <summary>Why a column is not the key whose name it has. Null if it counts.</summary>
    public static string? ReasonAgainst(BoundTable table, int column)
    {
        var header = table.Header;
        if (KeyOf(header[column].Text, table.Kind) is not { } key)
            return null;

        var unit = Heading.Of(header[column].Text).Unit;
        if (key.Heading != key.Name && header.Cells.Any(cell => Heading.Of(cell.Text).Name == key.Heading))
            return $"{key.Heading} stands for it";
        if (unit.Length > 0 && OnlyUnits.TryGetValue(key.Name, out var only) && unit != only)
            return $"the key is not counted in {unit}";

        var cells = table.Rows.Filled(column);
        var needsFigures = key.Shape.Kind is not (ValueKind.List or ValueKind.Lookup or ValueKind.Text or ValueKind.Flag);
        return needsFigures && cells.Any() && !cells.Any(cell => MayBeFigure(cell, key)) ? "it holds no figures" : null;
    }

    /// <summary>Null if the table has no such column with a value in it.</summary>
    public static string? NoteOn(BoundTable table)
    {
        var readings = table
            .Columns.Values.Where(column => column.Naming == Naming.Own && table.Rows.Filled(column.Index).Any())
            .OrderBy(column => column.Index)
            .Select(column => KeyOf(table.Header[column.Index].Text, table.Kind))
            .OfType<Key>()
            .Select(key => $"{key.Name} as {key.ReadAs}")
            .ToList();
        const string Fix = "If a column means something else, rename it.";
        return readings.Count == 0 ? null : $"{table.Sheet.Source}: read {string.Join("; ", readings)}. {Fix}";
    }

    /// <summary>A code such as M8 is none, but a date may begin with its month.</summary>
    private static bool MayBeFigure(Cell cell, Key key) =>
        cell.Kind == CellKind.Error
        || (cell.Text.Any(char.IsDigit) && (key.Shape.Kind == ValueKind.Instant || !char.IsLetter(cell.Text[0])));
}
