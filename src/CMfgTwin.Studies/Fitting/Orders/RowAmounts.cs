namespace CMfgTwin.Studies;

/// <summary>Tells whether a log's quantity is the size of the order, or the pieces that a row made.</summary>
internal sealed class RowAmounts
{
    /// <summary>
    /// A step's rows are parts if their quantities differ, or add up to that of another step.
    /// If this share of the steps with several rows are so, the quantity is the pieces in all rows.
    /// </summary>
    private const double Often = 0.25;

    private readonly bool quantityIsPieces;
    private readonly bool countsPieces;

    /// <param name="log">Its rows are sorted by order and start.</param>
    public RowAmounts(ProductionLog log)
    {
        var hasPieces = log.Reports.Exists(row => !float.IsNaN(row.Pieces));
        quantityIsPieces = !hasPieces && IsOftenInParts(log.Reports);
        countsPieces = hasPieces || quantityIsPieces;
        HasOnlyPieces = quantityIsPieces || log.CountsPieces;
    }

    /// <summary>Whether the rows tell what they made, and not the size of their order.</summary>
    public bool HasOnlyPieces { get; }

    /// <summary>NaN where the log does not count them.</summary>
    public float PiecesOf(WorkReport row)
    {
        if (!countsPieces)
            return float.NaN;

        // A set-up row repeats the quantity of the work that it is for.
        var pieces = !quantityIsPieces ? row.Pieces : (row.Kind == ReportKind.Production ? row.Quantity : 0);
        return float.IsNaN(pieces) ? 0 : pieces;
    }

    /// <summary>Zero where the row does not give its order's size.</summary>
    public float SizeOf(WorkReport row) => quantityIsPieces || float.IsNaN(row.Quantity) ? 0 : row.Quantity;

    /// <summary>
    /// The pieces that the rows of one operation are for.
    /// A quantity that differs between them is the pieces made.
    /// </summary>
    public float QuantityOf(ReadOnlySpan<WorkReport> rows)
    {
        var (pieces, sum, least, most) = (0f, 0f, float.MaxValue, 0f);
        foreach (var row in rows)
        {
            pieces += PiecesOf(row);
            if (row is { Kind: ReportKind.Production, Quantity: > 0 })
                (sum, least, most) = (sum + row.Quantity, Math.Min(least, row.Quantity), Math.Max(most, row.Quantity));
        }

        if (HasOnlyPieces)
            return pieces;
        if (most == 0)
            return float.IsNaN(rows[0].Quantity) ? 1 : rows[0].Quantity;
        return least < most && !countsPieces ? sum : most;
    }

    private static bool IsOftenInParts(List<WorkReport> rows)
    {
        var (several, inParts) = (0, 0);
        var order = new List<WorkReport>();
        foreach (
            var row in rows.Where(row => row is { Kind: ReportKind.Production, Quantity: > 0 })
                .Append(default(WorkReport) with { Order = -1 })
        )
        {
            if (order.Count > 0 && order[0].Order != row.Order)
            {
                var largest = order.Max(other => other.Quantity);
                foreach (var step in order.GroupBy(other => other.Step, other => other.Quantity).Where(step => step.Count() > 1))
                {
                    several++;
                    if (step.Min() < step.Max() || step.Sum() == largest)
                        inParts++;
                }

                order.Clear();
            }

            order.Add(row);
        }

        return inParts > 0 && inParts >= Often * several;
    }
}
