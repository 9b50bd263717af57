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

    /// <summary>
    /// Unless a mapping names them, they count only if some row gives a service a rate and no time, which that release refused.
    /// Beside a rate that a mapping names, only such a time counts.
    /// </summary>
    public static void Settle(BoundTable table)
    {
        bool Fills(Row row, params string[] keys) => Array.Exists(keys, key => !table.CellOf(row, key).IsEmpty);
        var isStated = Rates.Any(table.IsStated);
        if (!isStated && table.Rows.Any(row => Fills(row, "service") && Fills(row, Rates) && !Fills(row, Times)))
            return;
        foreach (var key in (isStated ? Times : Rates).Where(key => !table.IsStated(key)))
            table.Columns.Remove(key);
    }
}
