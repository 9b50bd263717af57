using Fastenshtein;

namespace CMfgTwin.Formats;

/// <summary>Finds a sheet's header, and tells which column is which key.</summary>
internal sealed class ColumnBinder(TableReader reader, ReadOptions options)
{
    public BoundTable Bind(Sheet sheet, TableKind kind)
    {
        var (header, known) = sheet.Header(kind.ColumnOf);
        if (known == 0 && (header.Cells.Length > 0 || sheet.Delimiter is not null))
        {
            var names = string.Join(", ", kind.Columns.Select(column => column.Heading));
            throw sheet.At(header.Number).Exception($"no header was found. The columns of {kind.Name} are {names}.");
        }

        // A column's own name goes before its aliases.
        var headings = header
            .Cells.Index()
            .Where(entry => !entry.Item.IsEmpty)
            .OrderBy(entry => kind.ColumnOf(entry.Item.Text) != Heading.Of(entry.Item.Text).Name);
        var columns = new Dictionary<string, int>();
        var unused = new List<int>();
        var statesRates = RateColumns.CountIn(sheet, header, kind);
        foreach (var (index, cell) in headings)
        {
            var name = kind.ColumnOf(cell.Text);
            if ((RateColumns.Has(name) && !statesRates) || ReasonAgainst(sheet, header, index, kind) is not null)
                name = null;
            if (name is not null && columns.TryAdd(name, index))
                continue;
            if (name is not null && Heading.Of(header[columns[name]].Text).Name == Heading.Of(cell.Text).Name)
                reader.Reject(sheet.At(header.Number, index), $"the column {name} stands twice. Remove one.");
            else
                unused.Add(index);
        }

        if (unused.Count > 0)
            TellOfUnused(sheet, header, unused, kind, columns);
        var table = new BoundTable(sheet, kind, header, columns);
        if (SharedNames.NoteOn(table) is { } note)
            options.Note(note);
        return table;
    }

    private static string? ReasonAgainst(Sheet sheet, Row header, int column, TableKind kind) =>
        SharedNames.KeyOf(header[column].Text, kind) is { } key ? SharedNames.ReasonAgainst(sheet, header, column, key) : null;

    /// <summary>A heading that is nearly that of a missing column is an error.</summary>
    private void TellOfUnused(Sheet sheet, Row header, List<int> unused, TableKind kind, Dictionary<string, int> taken)
    {
        var missing = kind
            .AllColumns.Where(column => column.NewHeading is null)
            .Select(column => column.Name)
            .Where(name => name.Length > 4 && !taken.ContainsKey(name))
            .ToList();
        foreach (var index in unused)
        {
            var name = Heading.Of(header[index].Text).Name;
            if (missing.Find(column => Levenshtein.Distance(name, column) <= (name.Length < 8 ? 1 : 2)) is { } meant)
            {
                reader.Reject(
                    sheet.At(header.Number, index),
                    $"no column \"{header[index].Text}\". Did you mean \"{meant}\"? If not, give it a name that is less alike."
                );
            }
        }

        var free = kind
            .Columns.Where(column => column.Shape.FitsCell && !taken.ContainsKey(column.Name))
            .Select(column => column.Heading)
            .ToList();
        var hint = free.Count > 0 ? $" The table can also have {string.Join(", ", free)}." : "";
        var names = unused.ConvertAll(index => Heading.Of(header[index].Text).Name);
        foreach (var key in kind.Columns.Where(key => key.ReadAs is null && key.Heading != key.Name && names.Contains(key.Name)))
            hint += $" For the key {key.Name} to count, name its column {key.Heading}.";
        foreach (var (index, name) in unused.Zip(names))
        {
            if (ReasonAgainst(sheet, header, index, kind) is { } reason)
                hint += $" {header[index].Text} does not count as the key {name}, since {reason}.";
        }

        if (unused.Exists(index => RateColumns.Has(kind.ColumnOf(header[index].Text))))
            hint += " For a rate to count as pieces per time unit, leave the time of its row empty.";
        var headings = string.Join(", ", unused.Order().Select(index => header[index].Text));
        options.Note($"{sheet.Source}: these columns are not used: {headings}.{hint}");
    }
}
