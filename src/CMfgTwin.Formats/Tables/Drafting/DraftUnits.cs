namespace CMfgTwin.Formats;

/// <summary>The units that a draft must assume, where an export names none.</summary>
internal static class DraftUnits
{
    /// <summary>A unit for a key's column, and why it may be wrong. Null where the export has said it.</summary>
    public static (string Unit, string Doubt)? For(BoundTable table, Key key)
    {
        var column = table.Columns[key.Name];
        var cells = table.Rows.Filled(column.Index).ToList();
        if (key.Name == "due" && cells.Count > 0 && cells.TrueForAll(IsAtMidnight))
            return ("date", "all are at 00:00, so they count as whole days.");
        if (column is not { Unit: "", UnitIndex: null } || !cells.Exists(CellLooks.HasNoUnit))
            return null;

        var cause = $"the heading names no unit for values such as {cells[0].Text}.";
        if (key.Shape.Kind == ValueKind.RateEstimate)
            return ("pcs/h", $"{cause} Or is it pcs/min? The quantity must count the same thing.");
        var isOfPiece = key.Name == "time" && table.Kind.KeyNamed("lot_time") is not null;
        var ofLot = isOfPiece ? " If it is for the whole order, the key is lot_time." : "";
        return UnitColumns.IsTime(key) ? ("h", $"{cause} Or is it min, or s?{ofLot}") : null;
    }

    private static bool IsAtMidnight(Cell date) => date.Text.EndsWith(" 00:00:00", StringComparison.Ordinal);
}
