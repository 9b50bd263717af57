namespace CMfgTwin.Formats;

/// <summary>
/// Tells a column of pieces per time unit from another rate, such as the price of an hour.
/// The first release passed both over, and tables that were made for it must keep their meaning.
/// </summary>
internal static class RateColumns
{
    private static readonly string[] Rates = ["rate", "rate_low", "rate_high"];
    private static readonly string[] Times = ["time", "time_low", "time_high", "lot_time"];

    public static bool Has(string? column) => Rates.Contains(column);

    /// <summary>They count only if some row gives a service a rate and no time, which that release refused.</summary>
    public static bool CountIn(BoundTable table)
    {
        bool Fills(Row row, params string[] keys) => Array.Exists(keys, key => !table.CellOf(row, key).IsEmpty);
        return table.Rows.Any(row => Fills(row, "service") && Fills(row, Rates) && !Fills(row, Times));
    }

    public static void Unbind(BoundTable table)
    {
        foreach (var key in Rates)
            table.Columns.Remove(key);
    }
}
