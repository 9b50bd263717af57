namespace CMfgTwin.Formats;

/// <summary>
/// Routes that are laid out in groups: an empty cell for the owner, or for the step of an option, means the one above.
/// </summary>
internal static class RouteGroups
{
    private static readonly string[] OfStep = ["step", "sequence", "within", "branch"];

    public static BoundTable FillDown(BoundTable table)
    {
        string[] owners = table.Kind == TableKind.Operations ? ["order"] : ["product", "order"];
        bool Continues(Row row) => Array.TrueForAll(owners, key => table.CellOf(row, key).IsEmpty);
        var rows = table.Rows.Where(row => table.Columns.Values.Any(column => !row[column.Index].IsEmpty)).ToList();

        // A status that only first rows have is their owner's.
        var sharesStatus = rows.Where(Continues).All(row => table.CellOf(row, "status").IsEmpty);
        string[] ofOwner = sharesStatus ? [.. owners, "status"] : owners;
        for (var index = 1; index < rows.Count; index++)
        {
            var row = rows[index];
            if (!Continues(row))
                continue;
            var isSameStep = OfStep.Except(["within"]).All(key => table.CellOf(row, key).IsEmpty);
            var keys = isSameStep ? ofOwner.Concat(OfStep) : ofOwner;
            rows[index] = row.FilledFrom(rows[index - 1], keys.Where(table.Has).Select(key => table.Columns[key].Index));
        }

        return table with
        {
            Rows = rows,
        };
    }
}
