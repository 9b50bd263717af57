using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>
/// The rows of one visit of an order on one service, as one.
/// Its work and set-up are the seconds that some row covers.
/// </summary>
internal readonly record struct LoggedOperation(
    int Order,
    int Step,
    int Service,
    double Start,
    double End,
    float Work,
    float Setup,
    float Quantity
)
{
    /// <summary>Tells apart the times that its order came to its step.</summary>
    public int Visit { get; init; }

    /// <summary>Adds the operations of one order, and remarks on the rows that it merges.</summary>
    /// <param name="rows">The order's, by visit, service and start.</param>
    /// <param name="amounts">How the log counts.</param>
    /// <param name="history">It has the log and its working hours.</param>
    /// <param name="operations">The list to add to.</param>
    public static void Merge(
        ReadOnlySpan<WorkReport> rows,
        RowAmounts amounts,
        ShopHistory history,
        List<LoggedOperation> operations
    )
    {
        var firstOfVisit = operations.Count;
        for (int first = 0, next; first < rows.Length; first = next)
        {
            next = first + 1;
            while (next < rows.Length && (rows[next].Visit, rows[next].Service) == (rows[first].Visit, rows[first].Service))
                next++;
            operations.Add(Of(rows[first..next], amounts, history));
            if (next < rows.Length && rows[next].Visit == rows[first].Visit)
                continue;
            if (!amounts.HasOnlyPieces)
                ShareSplitLot(CollectionsMarshal.AsSpan(operations)[firstOfVisit..]);
            firstOfVisit = operations.Count;
        }
    }

    private static LoggedOperation Of(ReadOnlySpan<WorkReport> rows, RowAmounts amounts, ShopHistory history)
    {
        var first = rows[0];
        var (end, work, setup) = (first.Start, 0.0, 0.0);
        foreach (var row in rows)
        {
            if (row.Line != first.Line || row.Start != first.Start)
            {
                var what = row.Start < end ? "it overlaps another row of its operation" : "one more row of an operation";
                history.Log.Remark("merged: " + what, row.Line);
            }

            var fresh = row.End > end ? history.Hours.Worked(row, Math.Max(row.Start, end)) : 0;
            if (row.Kind == ReportKind.Setup)
                setup += fresh;
            else
                work += fresh;
            end = Math.Max(end, row.End);
        }

        var quantity = amounts.QuantityOf(rows);
        return new(first.Order, first.Step, first.Service, first.Start, end, (float)work, (float)setup, quantity)
        {
            Visit = first.Visit,
        };
    }

    /// <summary>
    /// Where several services did one step, each is taken to have made its share of the order, by its working time.
    /// </summary>
    private static void ShareSplitLot(Span<LoggedOperation> parts)
    {
        var total = 0f;
        foreach (var part in parts)
            total += part.Work;
        if (parts.Length == 1 || total <= 0)
            return;
        foreach (ref var part in parts)
            part = part with { Quantity = part.Quantity * part.Work / total };
    }
}
