using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>
/// An export has the routes of all products and the bookings of all orders. Of a mapped table, only the rows that today's
/// orders need are read, so that a gap in the data of another product stops nobody.
/// </summary>
/// <param name="reader">Hears of what was passed over.</param>
/// <param name="orders">The scenario's own, and the entries that let more arrive.</param>
/// <param name="settings">An order that one of these adds needs its product too.</param>
internal sealed partial class NeededRows(TableReader reader, IReadOnlyList<MapNode> orders, IEnumerable<string> settings)
{
    private static readonly string[] PerPiece = ["time", "time_low", "rate", "rate_low", "lot_time"];

    private readonly Spellings orderIds = new(orders.Select(order => order.Text("id")).OfType<string>());

    public BoundTable OfRoutes(BoundTable table, bool hasSpeeds)
    {
        if (table.Mapping is not { } mapping)
            return table;
        if (table.Kind == TableKind.Routes)
            table = OfKnownOrders(mapping.Source.ReadsAllProducts ? table : OfOrderedProducts(table));

        // A step without a machine may still be a wait, and one without a time may go by its machine's speed.
        bool IsEmptied(Row row)
        {
            bool Lacks(params string[] keys) => Array.TrueForAll(keys, key => table.CellOf(row, key).IsEmpty);
            if (!mapping.Unmatched.Contains(row.Number) || !Lacks(PerPiece) || !Lacks("needs"))
                return false;
            return Lacks("service") ? Lacks("fixed_time", "wait") : PerPiece.Any(table.Has) && !hasSpeeds;
        }

        var emptied = table.Rows.Where(IsEmptied).Select(row => table.At(row, "step"));
        reader.Warn([.. emptied], "a join has found no time for this row, so it is left out of its route.");
        return table with { Rows = [.. table.Rows.Where(row => !IsEmptied(row))] };
    }

    /// <summary>Made orders such as B/shaft, and those of a stream such as rush#3, are not listed and yet exist.</summary>
    public BoundTable OfKnownOrders(BoundTable table)
    {
        bool IsStray(Row row) =>
            table.CellOf(row, "order") is { IsEmpty: false, Text: var id }
            && orderIds.Find(id) is null
            && orderIds.Find(id.Split('/', '#')[0]) is null;

        if (table.Mapping is null || table.Rows.Where(IsStray).ToList() is not [var first, ..] strays)
            return table;
        var message = $"\"{table.CellOf(first, "order").Text}\" is not among the orders, so its row is left out.";
        reader.Warn(strays.ConvertAll(row => table.At(row, "order")), message);
        return table.Without(IsStray);
    }

    private static IEnumerable<string> NamesIn(string text) =>
        Separator().Split(text).SelectMany(part => part.Split(' ').Append(part)).Select(Spellings.Loose);

    /// <summary>That of an order, or the mix of a stream.</summary>
    private static IEnumerable<string> ProductsOf(MapNode order)
    {
        if (order["products"] is MapNode mix)
            return mix.Entries.Select(share => share.Key.Text);
        return order.Text("product") is { } product ? [product] : [];
    }

    private BoundTable OfOrderedProducts(BoundTable table)
    {
        var ofProducts = table.Rows.Where(row => table.CellOf(row, "order").IsEmpty && !table.CellOf(row, "product").IsEmpty);
        var products = ofProducts.ToLookup(row => Spellings.Loose(table.CellOf(row, "product").Text));
        var ordered = orders.SelectMany(ProductsOf).Select(Spellings.Loose);
        var usedByOrders = table
            .Rows.Where(row => !table.CellOf(row, "order").IsEmpty)
            .Select(row => table.CellOf(row, "uses").Text);
        var waiting = new Stack<string>(ordered.Concat(settings.Concat(usedByOrders).SelectMany(NamesIn)));

        // A product is needed too if one that is needed uses it.
        var needed = new HashSet<string>();
        while (waiting.TryPop(out var product))
        {
            if (!needed.Add(product))
                continue;
            foreach (var part in products[product].SelectMany(row => NamesIn(table.CellOf(row, "uses").Text)))
                waiting.Push(part);
        }

        var idle = products.Where(product => !needed.Contains(product.Key)).ToList();
        if (idle.Count == products.Count && idle.Count > 0 && table.Rows.Count == idle.Sum(rows => rows.Count()))
            return table;
        if (idle.Count > 0)
        {
            reader.Note(
                $"{table.Sheet.Source}: no order needs {Readout.Count(idle.Count, "product")}, whose routes are passed over."
            );
        }

        var numbers = idle.SelectMany(rows => rows).Select(row => row.Number).ToHashSet();
        return table.Without(row => numbers.Contains(row.Number));
    }

    [GeneratedRegex(@"[,;:={}\[\]""'，；、\n]")]
    private static partial Regex Separator();
}
