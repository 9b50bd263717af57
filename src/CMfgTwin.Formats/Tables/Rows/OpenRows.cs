namespace CMfgTwin.Formats;

/// <summary>Leaves out the orders and the operations that their status shows to be over.</summary>
internal static class OpenRows
{
    /// <param name="reader">Hears of what was left out.</param>
    /// <param name="table">Of orders or of routes.</param>
    /// <param name="knowsProgress">Whether the scenario says what is finished or running.</param>
    public static BoundTable Of(TableReader reader, BoundTable table, bool knowsProgress)
    {
        if (!table.Has("status"))
            return table;

        var statuses = table.Rows.Filled(table.Columns["status"].Index).Select(cell => cell.Text).Distinct();
        var meanings = statuses.Append("").ToDictionary(status => status, StatusWords.Of);

        // A product's route that is "complete" is one that is ready for use.
        RowStatus StatusOf(Row row)
        {
            var isOfOrder = table.Kind == TableKind.Orders || !table.CellOf(row, "order").IsEmpty;
            var status = meanings[table.CellOf(row, "status").Text];
            return status switch
            {
                RowStatus.Void => RowStatus.Closed,
                RowStatus.Closed or RowStatus.Begun when !isOfOrder => RowStatus.Open,
                _ => status,
            };
        }

        var rows = table.Rows.ToLookup(StatusOf);
        List<Location> Cells(RowStatus status) => [.. rows[status].Select(row => table.At(row, "status"))];
        string Words(RowStatus status) =>
            Answer.Join(rows[status].Select(row => $"\"{table.CellOf(row, "status").Text}\"").Distinct());

        const string Choose = "To choose rows by their status, use where under tables in a scenario file.";
        reader.Note(Cells(RowStatus.Closed), $"rows with the status {Words(RowStatus.Closed)} are left out of the plan.");
        reader.Warn(Cells(RowStatus.Unknown), $"the status {Words(RowStatus.Unknown)} counts as open, and is planned. {Choose}");
        if (!knowsProgress)
        {
            const string Fix = "Say what is done in the tables finished and running.";
            reader.Warn(Cells(RowStatus.Begun), $"this has begun, but is planned from its beginning. {Fix}");
        }

        return table.Without(row => StatusOf(row) == RowStatus.Closed);
    }
}
