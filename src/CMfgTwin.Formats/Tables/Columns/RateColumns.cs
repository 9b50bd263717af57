namespace CMfgTwin.Formats;

/// <summary>
/// Tells a column of pieces per time unit from another rate, such as the price of an hour.
/// The first release passed both over, and tables that were made for it must keep their meaning.
/// </summary>
internal static class RateColumns
{
    private static readonly string[] Rates = ["rate", "rate_low", "rate_high"];
    private static readonly string[] Times = ["time", "time_low", "time_high"];

    public static bool Has(string? column) => Rates.Contains(column);

    /// <summary>They count only if some row gives a service a rate and no time, which that release refused.</summary>
    public static bool CountIn(Sheet sheet, Row header, TableKind kind)
    {
        int[] IndexesOf(params string[] columns) =>
            [.. header.Cells.Index().Where(cell => columns.Contains(kind.ColumnOf(cell.Item.Text))).Select(cell => cell.Index)];
        static bool Fills(Row row, int[] indexes) => Array.Exists(indexes, index => !row[index].IsEmpty);

        var (rates, times, services) = (IndexesOf(Rates), IndexesOf(Times), IndexesOf("service"));
        return rates.Length > 0
            && sheet.Below(header).Any(row => Fills(row, services) && Fills(row, rates) && !Fills(row, times));
    }

    /// <summary>Whether a heading's unit is pieces per so many seconds, as pcs/h is for 3600.</summary>
    public static bool IsPiecesPer(string unit, double seconds) =>
        unit.Replace("per ", "/", StringComparison.Ordinal).Split('/', StringSplitOptions.TrimEntries) is [var what, var per]
        && what is "" or "1" or "pc" or "pcs" or "pieces" or "parts" or "units" or "stk" or "stück" or "件"
        && Notation.SecondsIn(per) == seconds;
}
