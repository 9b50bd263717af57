using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Reads the orders that are open, and knows which others the tables had.</summary>
internal sealed partial class OrderRows(TableReader reader, bool knowsProgress)
{
    public const string MissingQuantity = "the quantity is missing, so the order counts as one piece.";

    private readonly HashSet<string> leftOut = [];

    public List<MapNode> Read(BoundTable table)
    {
        table = WithPiecesLeft(OpenRows.Of(reader, table, knowsProgress));
        leftOut.UnionWith(table.LeftOut.Select(row => table.CellOf(row, "id").Text));
        leftOut.ExceptWith(table.Rows.Select(row => table.CellOf(row, "id").Text));
        if (table.Has("quantity"))
        {
            var uncounted = table.Rows.Where(row => table.CellOf(row, "quantity").IsEmpty && !table.CellOf(row, "id").IsEmpty);
            reader.Warn([.. uncounted.Select(row => table.At(row, "quantity"))], MissingQuantity);
        }

        return table.WithoutRepeats(reader.Rows(table).Select(order => order.With("status", null)));
    }

    /// <summary>A table of routes or of operations, without the rows that are over.</summary>
    public BoundTable OpenStepsOf(BoundTable table)
    {
        var open = OpenRows.Of(reader, OfOpenOrders(table), knowsProgress);
        if (open.Kind == TableKind.Operations)
            open = WithPiecesLeft(open);

        // An order whose steps are all over is over too.
        IEnumerable<string> OrdersOf(IEnumerable<Row> rows) => rows.Select(row => table.CellOf(row, "order").Text);
        leftOut.UnionWith(OrdersOf(open.LeftOut).Except(OrdersOf(open.Rows)).Where(id => id.Length > 0));
        return open;
    }

    /// <summary>Without the rows of the orders that were left out.</summary>
    public BoundTable OfOpenOrders(BoundTable table) =>
        table.Without(row => table.CellOf(row, "order") is { IsEmpty: false } order && leftOut.Contains(order.Text));

    /// <summary>Without the orders that have no step left. No order waits for one that is over.</summary>
    public List<MapNode> StillOpen(IEnumerable<MapNode> orders)
    {
        bool IsOver(Node? id) => id is ScalarNode { At.IsCell: true } name && leftOut.Contains(name.Text);
        MapNode Unlinked(MapNode order) =>
            order["after"] is ListNode after && after.Items.Any(IsOver)
                ? order.With("after", after with { Items = [.. after.Items.Where(id => !IsOver(id))] })
                : order;

        var byState = orders.ToLookup(order => IsOver(order["id"]));
        reader.Note(
            [.. byState[true].Select(order => (order["id"] ?? order).At)],
            "the order has no step left, and is left out."
        );
        return [.. byState[false].Select(Unlinked)];
    }

    /// <summary>Pieces that are done would be taken off twice where the quantity is only what is still open.</summary>
    public void WarnOfOpenQuantities(ILookup<TableKind, BoundTable> tables)
    {
        var counted = tables
            .SelectMany(kind => kind)
            .Where(table => table.Kind.KeyNamed("due") is not null && table.Has("quantity"));
        var open = counted.Select(table => table.HeadingOf("quantity")).FirstOrDefault(OpenWords().IsMatch);
        var done = tables.SelectMany(kind => kind).Where(table => table.Has("done") && open is not null);
        reader.Warn(
            [.. done.Select(table => table.At(table.Header, "done"))],
            $"these pieces are taken off the quantity, which is read from \"{open}\". "
                + "If that is without them, read the whole quantity."
        );
    }

    [GeneratedRegex("open|remain|outstanding|balance|rest|未完|剩余", RegexOptions.IgnoreCase)]
    private static partial Regex OpenWords();

    private BoundTable WithPiecesLeft(BoundTable table)
    {
        bool HasNone(Row row) =>
            table.CellOf(row, "quantity").Text is ['0', ..] text && text.All(digit => digit is '0' or '.' or ',');
        var empty = table.Rows.Where(HasNone).Select(row => table.At(row, "quantity"));
        return reader.Note([.. empty], "the quantity is 0, so the row is left out of the plan.") ? table.Without(HasNone) : table;
    }
}
