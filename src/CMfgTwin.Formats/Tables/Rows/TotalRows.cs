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

        // An order may be called Total, but then it names its product too.
        bool IsTotal(Row row)
        {
            var label = Array.FindIndex(row.Cells, cell => !cell.IsEmpty);
            return label >= 0
                && Label().IsMatch(Notation.Plain(row[label].Text))
                && names.TrueForAll(column => column == label || row[column].IsEmpty);
        }

        var totals = table.Rows.Where(IsTotal).Select(row => table.At(row, Array.FindIndex(row.Cells, cell => !cell.IsEmpty)));
        return reader.Note([.. totals], "a row of totals is passed over.") ? table.Without(IsTotal) : table;
    }

    [GeneratedRegex(
        @"^((grand |sub-? ?)?totals?\b.{0,30}|.+ total|sum|summe|gesamt(summe)?|.{0,30}(合计|总计|小计|汇总).{0,10}):?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Label();
}
