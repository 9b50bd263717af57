namespace CMfgTwin.Formats;

/// <summary>
/// Tells which column of a table is which key. Our own names go first, and the usual words of ERP systems fill the rest.
/// So a table that was made for the first release, which knew only the former, keeps its meaning.
/// </summary>
internal sealed class ColumnBinder(TableReader reader, BoundTable table)
{
    /// <summary>A shift has 8 hours, and few shops have more than 40 machines of one kind.</summary>
    private const int HoursOfShift = 8,
        MostLikelyUnits = 40;

    private readonly Vocabulary vocabulary = table.Kind.Vocabulary;

    public void Bind()
    {
        BindOwnNames();
        BindRanges();
        BindUsualWords();
        RateColumns.Settle(table);
        BindStepPieces();
        TakeStatedUnits();
        JudgeCapacity();
        JudgeDone();
        UnitColumns.Attach(table, vocabulary);
        ReadAsPercent("yield", mostAsShare: 1);
        ReadAsPercent("speed_factor", mostAsShare: 10);

        new DroppedColumns(reader, table).Tell();
        if (SharedNames.NoteOn(table) is { } note)
            reader.Note(note);
        TellOfUsualWords();
    }

    /// <summary>A column's own name goes before its aliases.</summary>
    private void BindOwnNames()
    {
        string NameAt(int column) => Heading.Of(table.Header[column].Text).Name;
        var named = table.Unused.Select(column => (Column: column, Key: table.Kind.ColumnOf(table.Header[column].Text))).ToList();
        foreach (var (column, name) in named.OrderBy(each => each.Key != NameAt(each.Column)))
        {
            if (name is null || SharedNames.ReasonAgainst(table, column) is not null)
                continue;
            if (table.Kind.KeyNamed(name) is { IsOfExports: true } key && !Suits(column, key))
                continue;
            if (table.Columns.TryAdd(name, new Column(column, Heading.Of(table.Header[column].Text).Unit, Naming.Own)))
                continue;
            if (table.Mapping is null && NameAt(table.Columns[name].Index) == NameAt(column))
                reader.Reject(table.At(table.Header, column), $"the column {name} stands twice. Remove one.");
        }
    }

    /// <summary>Beside time_max, time_min is the low end, and not in minutes.</summary>
    private void BindRanges()
    {
        string[] WordsAt(int column) => Heading.Of(table.Header[column].Text).Name.Split('_');
        var unused = table.Unused.ToList();
        foreach (var high in unused.Where(column => WordsAt(column).Contains("max")))
        {
            var name = WordsAt(high).Where(word => word != "max").ToArray();
            var lows = unused.Where(column =>
                WordsAt(column).Except(["min"]).SequenceEqual(name) && WordsAt(column).Contains("min")
            );
            var key = vocabulary.KeysFor(new HeadingWords(name, "")).Select(match => match.Key).FirstOrDefault();
            if (key is not { Shape.IsEstimate: true } || table.Has(key.Name + "_low") || !lows.Any())
                continue;
            foreach (var (end, column) in new[] { ("_low", lows.First()), ("_high", high) })
                table.Columns[key.Name + end] = new Column(column, Heading.Of(table.Header[column].Text).Unit, Naming.Usual);
        }
    }

    private void BindUsualWords()
    {
        var matches =
            from column in Enumerable.Range(0, table.Header.Cells.Length)
            let heading = HeadingWords.Of(table.Header[column].Text)
            from match in vocabulary.KeysFor(heading)
            orderby match.Rank
            select (Column: column, heading.Unit, match.Key);
        foreach (var (column, unit, key) in matches.ToList())
        {
            // "Operation no" both names the steps and orders them.
            var isShared = key.Name == "sequence" && table.Columns.GetValueOrDefault("step")?.Index == column;
            var isFree = table.Unused.Contains(column) && SharedNames.ReasonAgainst(table, column) is null;
            if ((isFree || isShared) && !IsSpokenFor(key.Name) && Suits(column, key))
                table.Columns[key.Name] = new Column(column, unit, Naming.Usual);
        }
    }

    private bool IsSpokenFor(string key) => table.Has(key) || (key == "lot_time" && (table.Has("time") || table.Has("time_low")));

    /// <summary>A heading alone does not show that "Finish" is a date, or "Position" a step's number.</summary>
    private bool Suits(int column, Key key)
    {
        var cells = table.Rows.Filled(column);
        if (key.Name == "sequence")
            return cells.Any() && cells.All(cell => CellLooks.NumberIn(cell.Text) is not null);
        if (key.Name == "role")
            return cells.Any(cell => HelperRows.IsHelper(cell.Text));
        if (key.Shape.Kind is ValueKind.Text or ValueKind.List)
            return cells.Any();

        var unit = HeadingWords.Of(table.Header[column].Text).Unit;
        var hasOtherUnit = key.Shape.Kind == ValueKind.RateEstimate && unit.Length > 0 && ColumnUnit.SecondsOfRate(unit) is null;
        return !hasOtherUnit && cells.AreMostly(CellLooks.IsFigure);
    }

    /// <summary>Where routes have no times, a quantity is what the machines' speeds apply to.</summary>
    private void BindStepPieces()
    {
        string[] others = ["time", "time_low", "lot_time", "rate", "rate_low", "quantity", "step_pieces"];
        if (table.Kind.KeyNamed("step_pieces") is not { } key || others.Any(table.Has))
            return;
        foreach (var column in table.Unused.Where(column => Suits(column, key)).ToList())
        {
            if (TableKind.Orders.NameOf(table.Header[column].Text) == "quantity")
                table.Columns.TryAdd(key.Name, new Column(column, "", Naming.Usual));
        }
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
                table.Columns[key.Name] = table.Columns[key.Name] with { Unit = ColumnUnit.In(new Cell(unit.Text)) };
        }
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
            reader.Reject(
                table.At(percent, column.Index),
                "this must be the number of pieces that are made. Convert the values.",
                "done"
            );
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

    private void TellOfUsualWords()
    {
        var readings = new List<string>();
        foreach (var (key, column) in table.Columns.OrderBy(each => each.Value.Index))
        {
            if (column.Naming == Naming.Usual)
                readings.Add($"\"{table.HeadingOf(key)}\" as {key}");
            if (column.UnitIndex is { } units && table.Mapping?.UnitColumns.ContainsValue(units) != true)
                readings.Add($"\"{table.Header[units].Text}\" as the unit of {key}");
        }

        if (readings.Count > 0)
            reader.Note($"{table.Sheet.Source}: read {string.Join(", ", readings)}.");
    }
}
