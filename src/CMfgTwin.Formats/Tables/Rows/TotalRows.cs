using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Rows of sums, such as "Total,,10", which reports have among their data or below them.</summary>
internal static partial class TotalRows
{
    public static BoundTable LeaveOut(TableReader reader, BoundTable table)
    {
        var names = table
            .Keys.Where(key => key.Shape.Kind == ValueKind.Text)
            .Select(key => table.Columns[key.Name].Index)
            .ToList();

        // An order may be called Total, but then it names its product too. A product's subtotal stands where its step would.
        int LabelOf(Row row)
        {
            var isSubtotal =
                table.Has("step") && table.CellOf(row, "service").IsEmpty && Subtotal().IsMatch(table.CellOf(row, "step").Text);
            if (isSubtotal)
                return table.Columns["step"].Index;
            var first = Array.FindIndex(row.Cells, cell => !cell.IsEmpty);
            var isAlone = names.TrueForAll(column => column == first || row[column].IsEmpty);
            return isAlone && Label().IsMatch(Notation.Plain(row[first].Text)) ? first : -1;
        }

        bool IsTotal(Row row) => LabelOf(row) >= 0;

        var totals = table.Rows.Where(IsTotal).Select(row => table.At(row, LabelOf(row)));
        return reader.Note([.. totals], "a row of totals is passed over.") ? table.Without(IsTotal) : table;
    }

    [GeneratedRegex(
        @"^((grand |sub-? ?)?totals?\b.{0,30}|.+ total|sum|summe|gesamt(summe)?|.{0,30}(合计|总计|小计|汇总).{0,10}):?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Label();

    [GeneratedRegex("^((sub-? ?)?total|summe|合计|小计):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Subtotal();
}
