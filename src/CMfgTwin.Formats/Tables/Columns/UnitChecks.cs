namespace CMfgTwin.Formats;

/// <summary>Refuses the units that a table's keys cannot be read in.</summary>
internal sealed class UnitChecks(TableReader reader, BoundTable table)
{
    public void Check()
    {
        foreach (var key in table.Keys)
            CheckUnits(key);
    }

    private void CheckUnits(Key key)
    {
        void Check(string unit, Location at)
        {
            if (Fits(unit, key))
                return;
            var wanted = key.Shape.Kind == ValueKind.RateEstimate ? "a unit such as pcs/h" : "a plain unit of time";
            var fix = $"Convert the values, and give {wanted} or none.";
            reader.Reject(at, $"the unit \"{unit}\" cannot be used here. {key.Meaning} {fix}", key.Name);
        }

        var column = table.Columns[key.Name];
        Check(column.Unit, table.At(table.Header, column.Index));
        if (column.UnitIndex is not { } units)
            return;

        var filled = table.Rows.Where(row => !row[column.Index].IsEmpty).ToList();
        foreach (var row in filled.DistinctBy(row => row[units].Text))
            Check(ColumnUnit.In(row[units]), table.At(row, units));
        var bare = filled.Where(row => row[units].IsEmpty && !row[column.Index].Text.Any(char.IsLetter));
        reader.Warn(
            [.. bare.Select(row => table.At(row, units))],
            $"the unit is missing, so the {key.Name} counts in the scenario's unit."
        );
    }

    /// <summary>A rate, or a unit that is not known, would be read as something else.</summary>
    private bool Fits(string unit, Key key)
    {
        if (unit.Length == 0)
            return true;
        if (UnitColumns.IsTime(key))
            return ColumnUnit.OfTime(unit) is var (_, pieces) && (pieces == 1 || UnitColumns.IsOrEndOf(key, "time"));
        if (key.Shape.Kind == ValueKind.RateEstimate)
            return ColumnUnit.SecondsOfRate(unit) is not null;
        if (key.Shape.Kind is not (ValueKind.Number or ValueKind.CostEstimate))
            return true;
        if (unit.Replace("per ", "/", StringComparison.Ordinal).Split('/') is [_, .., var per])
            return key.Name == "late_cost" && Notation.SecondsIn(per.Trim()) == reader.Frame.SecondsPerUnit;
        return !unit.Any(char.IsAsciiDigit) || unit.Contains('-', StringComparison.Ordinal) || ColumnUnit.IsAmount(unit);
    }
}
