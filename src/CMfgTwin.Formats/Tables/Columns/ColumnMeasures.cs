namespace CMfgTwin.Formats;

/// <summary>
/// Settles in which unit each bound column counts, and unbinds those whose unit shows them to be something else.
/// </summary>
internal sealed class ColumnMeasures(TableReader reader, BoundTable table)
{
    /// <summary>A shift has 8 hours, and few shops have more than 40 machines of one kind.</summary>
    private const int HoursOfShift = 8,
        MostLikelyUnits = 40;

    public void Settle()
    {
        TakeStatedUnits();
        new TimeBasis(reader, table).Settle();
        JudgeCapacity();
        JudgeDone();
        UnitColumns.Attach(table, table.Kind.Vocabulary);
        TakeUnitOfTitle();
        ReadAsPercent("yield", mostAsShare: 1);
        ReadAsPercent("speed_factor", mostAsShare: 10);
    }

    private void TakeStatedUnits()
    {
        foreach (var (name, unit) in table.Mapping?.Source.Units ?? [])
        {
            var meant = StatedColumns.KeyFor(table.Kind, name.Text);
            var keys = table.Keys.Where(key => UnitColumns.IsOrEndOf(key, meant)).ToList();
            if (keys.Count == 0)
                reader.Reject(name.At, $"no column is read as {name.Text}. {Suggestion.For(name.Text, table.Columns.Keys)}");
            foreach (var key in keys)
                TakeStatedUnit(key.Name, unit);
        }
    }

    private void TakeStatedUnit(string key, ScalarNode stated)
    {
        var (column, unit) = (table.Columns[key], ColumnUnit.In(new Cell(stated.Text)));
        var differs = ColumnUnit.OfTime(column.Unit) is { } size && size != ColumnUnit.OfTime(unit);
        if (differs || ColumnUnit.SecondsOfRate(column.Unit) is { } seconds && seconds != ColumnUnit.SecondsOfRate(unit))
            reader.Warn([stated.At], $"\"{table.HeadingOf(key)}\" is read in {unit}, although its heading says {column.Unit}.");
        table.Columns[key] = column with { Unit = unit };
    }

    /// <summary>A title such as "All times in minutes" holds for the times that have no unit of their own.</summary>
    private void TakeUnitOfTitle()
    {
        var bare = table
            .Keys.Where(key => UnitColumns.IsTime(key) && table.Columns[key.Name] is { Unit: "", UnitIndex: null })
            .ToList();
        if (table.Title is not { } title || bare.Count == 0)
            return;
        foreach (var key in bare)
            table.Columns[key.Name] = table.Columns[key.Name] with { Unit = title.Unit };
        reader.Note(
            [title.At],
            $"as this says, {Answer.Join(bare.Select(key => $"\"{table.HeadingOf(key.Name)}\""))} is read in {title.Unit}."
        );
    }

    /// <summary>Our capacity is a number of machines. An ERP's is mostly their hours, or their output.</summary>
    private void JudgeCapacity()
    {
        if (table.Columns.GetValueOrDefault("capacity") is not { } column)
            return;
        var isCount = column.Unit is "" or "machines" or "count" or "number" or "no" or "people" or "persons" or "人";
        if (!isCount && !ColumnUnit.IsPieces(column.Unit))
        {
            table.Columns.Remove("capacity");
            if (ColumnUnit.SecondsOfRate(column.Unit) is not null)
                table.Columns.TryAdd("speed", column with { Naming = Naming.Usual });
            return;
        }

        var counts = table.Rows.Filled(column.Index).Select(cell => CellLooks.NumberIn(cell.Text) ?? 1).ToList();
        var mayBeHours = counts.Count > 0 && counts.TrueForAll(count => count % HoursOfShift == 0 || count > MostLikelyUnits);
        if (
            mayBeHours
            && column.Naming != Naming.Stated
            && Heading.Of(table.HeadingOf("capacity")) == new Heading("capacity", "")
        )
        {
            reader.Warn(
                [table.At(table.Header, column.Index)],
                $"a capacity of {Readout.Number(counts[0])} counts as so many machines that work side by side. "
                    + "If so, name the column count. If these are hours, take it out, and give the machines a calendar."
            );
        }
    }

    /// <summary>What is done counts in pieces, and not in percent or hours.</summary>
    private void JudgeDone()
    {
        if (table.Columns.GetValueOrDefault("done") is not { } column)
            return;
        var hasOtherUnit = column.Unit.Length > 0 && !ColumnUnit.IsAmount(column.Unit);
        var percent = table.Rows.FirstOrDefault(row => row[column.Index].Text.EndsWith('%'), table.Header);
        if (hasOtherUnit || percent != table.Header || table.HeadingOf("done").Contains('%', StringComparison.Ordinal))
        {
            reader.Reject(
                table.At(percent, column.Index),
                "this must be the number of pieces that are made. Convert the values.",
                "done"
            );
        }
    }

    private void ReadAsPercent(string key, double mostAsShare)
    {
        if (table.Columns.GetValueOrDefault(key) is not { Unit: "" } column)
            return;
        var bare = table.Rows.Filled(column.Index).Where(cell => !Notation.Plain(cell.Text).EndsWith('%')).ToList();
        if (bare.Count == 0 || !bare.TrueForAll(cell => CellLooks.NumberIn(cell.Text) > mostAsShare))
            return;
        table.Columns[key] = column with { Unit = "%" };
        reader.Note(
            $"{table.Sheet.Source}: \"{table.HeadingOf(key)}\" is read in percent, since it has values such as {bare[0].Text}."
        );
    }
}
