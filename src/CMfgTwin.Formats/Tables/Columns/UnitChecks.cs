namespace CMfgTwin.Formats;

/// <summary>Refuses the units that a table's keys cannot be read in, and warns where one is missing.</summary>
internal sealed class UnitChecks(TableReader reader, BoundTable table)
{
    /// <param name="all">The scenario's tables, this one too.</param>
    public void Check(IEnumerable<BoundTable> all)
    {
        foreach (var key in table.Keys)
            CheckUnits(key);
        WarnOfBareTimes(all);
    }

    /// <summary>Beside a time in minutes, one without a unit is rarely meant in hours.</summary>
    private void WarnOfBareTimes(IEnumerable<BoundTable> all)
    {
        static IEnumerable<Column> TimesOf(BoundTable other) =>
            other.Keys.Where(UnitColumns.IsTime).Select(key => other.Columns[key.Name]);
        static IEnumerable<string> UnitsOf(BoundTable other, Column column) =>
            column.UnitIndex is { } units ? other.Rows.Filled(units).Take(1).Select(ColumnUnit.In) : [column.Unit];
        bool IsBare(Cell cell) => CellLooks.NumberIn(cell.Text) > 0 && CellLooks.HasNoUnit(cell);

        var units = all.SelectMany(other => TimesOf(other).SelectMany(column => UnitsOf(other, column)));
        if (units.FirstOrDefault(unit => ColumnUnit.OfTime(unit)?.Seconds < reader.Frame.SecondsPerUnit) is not { } shorter)
            return;
        foreach (
            var column in TimesOf(table)
                .Where(column => column is { Unit: "", UnitIndex: null } && table.Rows.Filled(column.Index).Any(IsBare))
        )
        {
            var fix = table.Mapping is null ? $"in its heading, as in {table.Header[column.Index].Text} (min)" : "under units";
            var cause = $"these times have no unit, so they count in {reader.Frame.Unit}, while others are in {shorter}.";
            reader.Warn([table.At(table.Header, column.Index)], $"{cause} Give their unit {fix}.");
        }
    }

    private void CheckUnits(Key key)
    {
        void Check(string unit, Location at)
        {
            if (Fits(unit, key))
                return;
            var wanted = key.Shape.Kind == ValueKind.RateEstimate ? "a unit such as pcs/h" : "a plain unit";
            var isRate = key.Name == "time" && ColumnUnit.SecondsOfRate(unit) is not null;
            var fix = isRate ? "For a speed, the key is rate." : $"Convert the values, and give {wanted} or none.";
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
        if (ColumnUnit.IsMultiple(unit))
            return false;
        if (unit.Replace("per ", "/", StringComparison.Ordinal).Split('/') is [_, .., var per])
            return key.Name == "late_cost" && Notation.SecondsIn(per.Trim()) == reader.Frame.SecondsPerUnit;
        return !unit.Any(char.IsAsciiDigit) || unit.Contains('-', StringComparison.Ordinal) || ColumnUnit.IsAmount(unit);
    }
}
