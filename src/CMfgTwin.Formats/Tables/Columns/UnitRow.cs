namespace CMfgTwin.Formats;

/// <summary>A row of units below the header, such as ",,pcs,min".</summary>
internal static class UnitRow
{
    /// <summary>What such a row has under the columns that have no unit.</summary>
    private static readonly HashSet<string> Fillers = [.. "- – / text id date unit units einheit 单位 日期 文本".Split(' ')];

    /// <summary>Takes that row out, if there is one, and gives the header with its units in brackets.</summary>
    public static Row FoldInto(Row header, List<Row> rows)
    {
        if (rows.Count < 2 || header.Cells.Length < 2)
            return header;

        var units = Array.ConvertAll(rows[0].Cells, ColumnUnit.In);
        var withUnits = units.Index().Where(unit => ColumnUnit.IsKnown(unit.Item)).Select(unit => unit.Index).ToList();
        var hasOtherText = units.Any(unit => !ColumnUnit.IsKnown(unit) && !IsFiller(unit));

        // A machine may be called M, but its column does not go on with figures.
        var standOverFigures = withUnits.TrueForAll(column => rows.Skip(1).Filled(column).All(CellLooks.IsFigure));
        if (withUnits.Count == 0 || hasOtherText || !standOverFigures)
            return header;

        rows.RemoveAt(0);
        Cell WithUnit(Cell heading, int column) =>
            withUnits.Contains(column) && Heading.Of(heading.Text).Unit.Length == 0
                ? new Cell($"{heading.Text} ({units[column]})")
                : heading;
        return header with { Cells = [.. header.Cells.Select(WithUnit)] };
    }

    private static bool IsFiller(string text) =>
        text.Length == 0 || Fillers.Contains(text) || text.Contains("yy", StringComparison.Ordinal);
}
