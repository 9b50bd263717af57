namespace CMfgTwin.Formats;

/// <summary>
/// Tells which column of a table is which key. Our own names go first, and the usual words of ERP systems fill the rest.
/// So a table that was made for the first release, which knew only the former, keeps its meaning.
/// </summary>
internal sealed class ColumnBinder(TableReader reader, BoundTable table)
{
    private readonly Vocabulary vocabulary = table.Kind.Vocabulary;

    public void Bind()
    {
        BindOwnNames();
        BindRanges();
        BindUsualWords();
        BindMachineTime();
        RateColumns.Settle(table);
        BindStepPieces();
        new ColumnMeasures(reader, table).Settle();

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

            // "Machine (min)" is a time.
            if (name == "service" && ColumnUnit.OfTime(Heading.Of(table.Header[column].Text).Unit) is not null)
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

    /// <summary>SAP has the machine under "Work center", and its time under "Machine".</summary>
    private void BindMachineTime()
    {
        if (
            table.Columns.GetValueOrDefault("service") is not { Naming: Naming.Own } machine
            || table.Kind.KeyNamed("lot_time") is null
        )
        {
            return;
        }

        if (IsSpokenFor("lot_time") || table.Has("rate") || !table.Rows.Filled(machine.Index).AreMostly(CellLooks.IsNumber))
            return;
        foreach (
            var other in table.Unused.Where(column => table.Kind.NameOf(table.Header[column].Text) == "service").Take(1).ToList()
        )
        {
            table.Columns["time"] = machine with { Naming = Naming.Usual };
            table.Columns["service"] = new Column(other, "", Naming.Usual);
        }
    }

    /// <summary>Where routes have no times, a quantity is what the machines' speeds apply to.</summary>
    private void BindStepPieces()
    {
        string[] others = ["time", "time_low", "lot_time", "rate", "rate_low", "quantity", "pieces"];
        if (table.Kind.KeyNamed("pieces") is not { } key || others.Any(table.Has))
            return;
        foreach (var column in table.Unused.Where(column => Suits(column, key)).ToList())
        {
            if (TableKind.Orders.NameOf(table.Header[column].Text) == "quantity")
                table.Columns.TryAdd(key.Name, new Column(column, "", Naming.Usual));
        }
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
