using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>
/// One sheet of an export as a table of some kind: the columns that are known by their headings, and those that are guessed.
/// A draft guesses more boldly than the reader of tables, since it says so, and its user looks it over.
/// </summary>
internal sealed partial class SheetDraft
{
    /// <summary>
    /// What a heading that runs its words together may hold, as ipgmqty and gitemno do.
    /// The earlier keys choose first.
    /// </summary>
    private static readonly (string Key, string Stems)[] Hints =
    [
        ("sequence", "seq"),
        ("quantity", "qty quant menge"),
        ("due", "due deliver promise"),
        ("service", "machine mach workcent resource equip station"),
        ("product", "item part product material sku artic"),
        ("step", "proc oper step task"),
        ("order", "order pono wono mono job"),
        ("fixed_time", "setup"),
        ("rate", "speed"),
        ("time", "time dur"),
    ];

    private readonly Dictionary<string, string> doubts = [];

    private SheetDraft(SheetFile file, BoundTable table) => (File, Table) = (file, table);

    public SheetFile File { get; }

    public BoundTable Table { get; }

    /// <summary>By key, why its column may be the wrong one.</summary>
    public IReadOnlyDictionary<string, string> Doubts => doubts;

    public static SheetDraft Of(SheetFile file, TableKind kind)
    {
        string? NameOf(string heading) => kind.NameOf(heading) ?? HintedBy(heading).FirstOrDefault();

        // Where no heading is known, the header is the first row that is as full as any.
        var sheet = file.Open(NameOf);
        var (found, known) = sheet.Header(NameOf);
        var top = sheet.Rows.Take(Sheet.MostTitleRows).DefaultIfEmpty(found);
        var (header, rows) = TableReader.Split(
            sheet,
            known > 1 ? found : top.MaxBy(row => row.Cells.Count(cell => !cell.IsEmpty))
        );
        var table = new BoundTable(sheet, kind, header, rows) { Title = TitleUnit.Above(sheet, header) };
        var draft = new SheetDraft(file, new TableReader(new ReadOptions()).Bind(table));
        draft.GuessByStems();
        draft.DropRowCounter();
        return draft;
    }

    /// <summary>
    /// What the reader would warn of.
    /// A mapping that names the columns ends those warnings, so the draft must raise them.
    /// </summary>
    public List<string> Warnings()
    {
        var (again, warnings) = (
            new BoundTable(Table.Sheet, Table.Kind, Table.Header, Table.Rows) { Title = Table.Title },
            new List<string>()
        );
        foreach (var key in doubts.Keys.Where(Table.Has))
            again.Columns[key] = Table.Columns[key];
        new TableReader(new ReadOptions { Warning = warnings.Add }).Bind(again);
        return warnings.ConvertAll(warning => Place().Replace(warning, ""));
    }

    public bool HasAny(params string[] keys) => keys.Any(Table.Has);

    public HashSet<string> ValuesOf(int column) => [.. Table.Rows.Filled(column).Select(cell => Spellings.Loose(cell.Text))];

    public HashSet<string> ValuesOf(string key) => Table.Columns.TryGetValue(key, out var column) ? ValuesOf(column.Index) : [];

    /// <summary>The column that has a heading like this one.</summary>
    public int? ColumnLike(string heading) =>
        Table
            .Header.Cells.Index()
            .Where(cell => RowGrid.IsMeantBy(cell.Item.Text, heading))
            .Select(cell => (int?)cell.Index)
            .FirstOrDefault();

    public void Guess(string key, int column, string doubt)
    {
        Table.Columns[key] = new Column(column, HeadingWords.Of(Table.Header[column].Text).Unit, Naming.Usual);
        doubts[key] = doubt;
    }

    /// <summary>
    /// Takes the column that shares the most values with another table's, unless the one that it has does as well.
    /// </summary>
    public void GuessByValues(string key, HashSet<string> known, string doubt)
    {
        int Shared(int column) => ValuesOf(column).Count(known.Contains);
        var had = Table.Columns.TryGetValue(key, out var own) ? Shared(own.Index) : 0;
        var best = Table
            .Unused.Select(column => (Column: column, Count: Shared(column)))
            .DefaultIfEmpty()
            .MaxBy(each => each.Count);
        if (best.Count > had)
            Guess(key, best.Column, doubt);
    }

    private static IEnumerable<string> HintedBy(string heading) =>
        Hints.Where(hint => hint.Stems.Split(' ').Any(HeadingWords.Of(heading).Joined.Contains)).Select(hint => hint.Key);

    /// <summary>Such a column orders nothing, and as a sequence it would make each option a step of its own.</summary>
    private void DropRowCounter()
    {
        var numbers = Table.Rows.Select(row => CellLooks.NumberIn(Table.CellOf(row, "sequence").Text));
        if (Table.Has("step") && numbers.Index().All(number => number.Item == number.Index + 1))
            Table.Columns.Remove("sequence");
    }

    private void GuessByStems()
    {
        var ofOwnId = Table.Kind == TableKind.Orders ? "order" : "service";
        foreach (var (hinted, _) in Hints)
        {
            var name = hinted == ofOwnId && Table.Kind.KeyNamed("id") is not null ? "id" : hinted;
            var isTimed = name is "time" or "rate" && HasAny("time", "time_low", "rate", "lot_time");
            if (Table.Kind.KeyNamed(name) is not { } key || Table.Has(name) || isTimed)
                continue;

            bool Suits(int column)
            {
                var cells = Table.Rows.Filled(column);
                var needsFigures = key.Shape.Kind != ValueKind.Text || name == "sequence";
                return HintedBy(Table.Header[column].Text).Contains(hinted)
                    && cells.AreMostly(cell => !needsFigures || CellLooks.IsFigure(cell));
            }

            // A code names a thing more surely than its description.
            var suited = Table
                .Unused.Where(Suits)
                .OrderBy(column => !Code().IsMatch(HeadingWords.Of(Table.Header[column].Text).Joined))
                .ToList();
            if (suited.Count == 0)
                continue;

            // A quantity must count what times and speeds are for, which may be another number, such as a length.
            var numbers = Table.Unused.Where(column => Table.Rows.Filled(column).AreMostly(CellLooks.IsNumber));
            var rivals = (name == "quantity" ? suited.Union(numbers) : suited)
                .Skip(1)
                .Select(column => Table.Header[column].Text);
            Guess(
                name,
                suited[0],
                "guessed from its heading." + (rivals.Any() ? $" It could also be: {string.Join(", ", rivals)}." : "")
            );
        }
    }

    [GeneratedRegex("^.*?: cell [A-Z]+[0-9]+: ", RegexOptions.Singleline)]
    private static partial Regex Place();

    [GeneratedRegex("(no|nr|id|code|cd)$")]
    private static partial Regex Code();
}
