using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Settles what a table's times are for: one piece, so many pieces, or the whole lot.</summary>
internal sealed partial class TimeBasis(TableReader reader, BoundTable table)
{
    public void Settle()
    {
        TakeTimesOfLots();
        SettlePer();
        WarnOfPlannedHours();
        if (table.Columns.GetValueOrDefault("lot_time") is { Naming: Naming.Usual } && table.Has("fixed_time"))
        {
            Warn(
                "lot_time",
                $"\"{table.HeadingOf("fixed_time")}\" is added to it. If it has that already, take that column out."
            );
        }
    }

    private void Warn(string key, string rest) =>
        reader.Warn([table.At(table.Header, key)], $"\"{table.HeadingOf(key)}\": {rest}");

    /// <summary>As under "Time (h/lot)" and "Setup (min/batch)".</summary>
    private void TakeTimesOfLots()
    {
        foreach (var key in table.Keys.Where(key => key.Name is "time" or "fixed_time" or "lot_time").ToList())
        {
            var column = table.Columns[key.Name];
            var meant = key.Name == "time" ? "lot_time" : key.Name;
            if (ColumnUnit.OfLot(column.Unit) is not { } unit || table.Kind.KeyNamed(meant) is null)
                continue;
            table.Columns.Remove(key.Name);
            table.Columns[meant] = column with { Unit = unit, Naming = meant == key.Name ? column.Naming : Naming.Usual };
        }
    }

    /// <summary>
    /// A heading such as "Run (min/pc)" has said it already.
    /// A column per counts beside it only if a mapping says so.
    /// </summary>
    private void SettlePer()
    {
        if (!table.Has("per") || table.Columns.GetValueOrDefault("time") is not { } time)
            return;
        var pieces = ColumnUnit.OfTime(time.Unit)?.Pieces ?? 1;
        if (pieces == 1 && !HeadingWords.SaysPerPiece(table.HeadingOf("time")))
            return;

        var agree = table.Rows.Filled(table.Columns["per"].Index).All(cell => CellLooks.NumberIn(cell.Text) == pieces);
        if (table.IsStated("per"))
        {
            table.Columns["time"] = time with { Unit = ColumnUnit.Split(time.Unit).Above };
            if (!agree)
            {
                Warn(
                    "time",
                    $"it counts for the pieces under \"{table.HeadingOf("per")}\", although its heading says otherwise."
                );
            }
        }
        else
        {
            table.Columns.Remove("per");
        }
    }

    /// <summary>In a list of an order's operations, "Planned hours" is as often for the whole order as for one piece.</summary>
    private void WarnOfPlannedHours()
    {
        var heading = table.HeadingOf("time");
        var isOfOrders = table.Has("order") && (table.Kind == TableKind.Routes || table.Has("quantity"));
        var isSaid = table.IsStated("time") || table.Has("per") || HeadingWords.SaysPerPiece(heading);
        var isForSeveral = ColumnUnit.OfTime(table.Columns.GetValueOrDefault("time")?.Unit ?? "") is { Pieces: > 1 };
        if (isOfOrders && !isSaid && !isForSeveral && OfWholeOrder().IsMatch(heading))
            Warn("time", "it counts for each piece. If it is for the whole order, name the column lot_time.");
    }

    [GeneratedRegex(@"plan|^est|duration|^hours|计划|预计|时长", RegexOptions.IgnoreCase)]
    private static partial Regex OfWholeOrder();
}
