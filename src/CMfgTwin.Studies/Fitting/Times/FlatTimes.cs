namespace CMfgTwin.Studies;

/// <summary>
/// Finds the times that are booked by default: nearly all rows of a step on a service last alike, whatever the quantity.
/// </summary>
internal static class FlatTimes
{
    /// <summary>The share of the rows that must last alike.</summary>
    private const double Nearly = 0.75;

    /// <summary>The different quantities that must have that time.</summary>
    private const int FewestQuantities = 3;

    /// <summary>In seconds. It remarks on the rows that it takes so.</summary>
    public static Dictionary<(int Step, int Service), double> Of(ProductionLog log, IReadOnlyList<LoggedOperation> operations)
    {
        var flat = Majorities(log.Reports.Where(IsProduction).Select(row => ((row.Step, row.Service), row.End - row.Start)));

        // Rows that fill whole shifts last alike too, but an operation then has as many of them as its quantity needs.
        var timed = operations.Where(operation => operation.Work > 0 && flat.ContainsKey((operation.Step, operation.Service)));
        foreach (
            var own in timed.GroupBy(
                operation => (operation.Step, operation.Service),
                operation => (operation.Work, operation.Quantity)
            )
        )
        {
            var alike = own.Where(operation => operation.Work == (float)flat[own.Key]);
            if (2 * alike.Count() < own.Count() || alike.DistinctBy(operation => operation.Quantity).Count() < FewestQuantities)
                flat.Remove(own.Key);
        }

        foreach (var row in log.Reports.Where(IsProduction))
        {
            if (flat.TryGetValue((row.Step, row.Service), out var time) && row.End - row.Start == time)
                log.Remark("taken as a fixed time: nearly all rows of its step last alike, whatever the quantity", row.Line);
        }

        return flat;
    }

    private static bool IsProduction(WorkReport row) => row.Kind == ReportKind.Production;

    /// <summary>
    /// Boyer and Moore's vote finds the length that more than half have, if there is one.
    /// A second pass counts it.
    /// </summary>
    private static Dictionary<(int, int), double> Majorities(IEnumerable<((int, int) Offer, double Length)> rows)
    {
        var votes = new Dictionary<(int, int), (double Length, int Lead, int Rows)>();
        foreach (var (offer, length) in rows)
        {
            var vote = votes.GetValueOrDefault(offer);
            var usual = vote.Lead == 0 ? length : vote.Length;
            votes[offer] = (usual, vote.Lead + (length == usual ? 1 : -1), vote.Rows + 1);
        }

        return rows.Where(row => row.Length == votes[row.Offer].Length)
            .CountBy(row => row.Offer)
            .Where(alike => votes[alike.Key].Rows >= FittedEstimate.Fewest && alike.Value >= Nearly * votes[alike.Key].Rows)
            .ToDictionary(alike => alike.Key, alike => votes[alike.Key].Length);
    }
}
