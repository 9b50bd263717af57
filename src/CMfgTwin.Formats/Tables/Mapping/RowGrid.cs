namespace CMfgTwin.Formats;

/// <summary>
/// The rows of a sheet, to which the columns of others can be added.
/// Each cell remembers where it has come from.
/// </summary>
internal sealed class RowGrid
{
    /// <summary>For each sheet whose columns it has: that sheet, its header, and where its columns begin.</summary>
    private readonly List<(Sheet Sheet, Row Header, int Offset)> parts = [];

    /// <summary>The columns that hold one value from the scenario file.</summary>
    private readonly Dictionary<int, Location> constants = [];

    /// <exception cref="InputException">A row is wider than the header.</exception>
    public RowGrid(Sheet sheet, Row header)
    {
        (header, var rows) = TableReader.Split(sheet, header);
        if (rows.Find(row => sheet.Overflows(row, header)) is { Cells: not null } wide)
            throw sheet.At(wide.Number, header.Cells.Length).Exception(Sheet.OverflowMessage);

        parts.Add((sheet, header, 0));
        Headings = [.. header.Cells];
        var columns = Enumerable.Range(0, Headings.Count);
        Lines = rows.ConvertAll(row => new Line([.. columns.Select(column => row[column])], [row.Number]));
    }

    /// <summary>A row, with its number in each sheet. That is null where a join has found it no partner.</summary>
    public sealed record Line(Cell[] Cells, int?[] Numbers)
    {
        public Cell this[int column] => column < Cells.Length ? Cells[column] : Cell.Empty;
    }

    public string Source => parts[0].Sheet.Source;

    public List<Cell> Headings { get; }

    public List<Line> Lines { get; set; }

    /// <summary>Those that a condition has not admitted.</summary>
    public List<Line> LeftOut { get; } = [];

    /// <summary>
    /// Whether a heading is the one that a scenario file means, apart from case, gaps, and a unit that it leaves out.
    /// </summary>
    public static bool IsMeantBy(string heading, string stated)
    {
        var (have, want) = (Heading.Of(heading), Heading.Of(stated));
        static string Bare(string name) => name.Replace("_", "", StringComparison.Ordinal);
        return have.Name.Length > 0 && Bare(have.Name) == Bare(want.Name) && (want.Unit.Length == 0 || want.Unit == have.Unit);
    }

    /// <summary>
    /// The columns that a heading may mean, in their order. One that is written alike goes before one that is only like it.
    /// "speeds.csv: item" means that file's.
    /// </summary>
    public List<int> ColumnsOf(string heading)
    {
        List<int> Matching(string text, IEnumerable<int> columns) =>
            columns.Where(column => Notation.Folded(Headings[column].Text) == Notation.Folded(text)).ToList()
                is { Count: > 0 } exact
                ? exact
                : [.. columns.Where(column => IsMeantBy(Headings[column].Text, text))];

        var all = Enumerable.Range(0, Headings.Count).Where(column => !constants.ContainsKey(column));
        if (Matching(heading, all) is { Count: > 0 } found)
            return found;
        if (heading.Split(':', 2, StringSplitOptions.TrimEntries) is not [var file, var name])
            return [];
        return Matching(name, all.Where(column => parts[PartOf(column)].Sheet.Source.EndsWith(file, StringComparison.Ordinal)));
    }

    /// <summary>The first of them. Null, after an error, if there is none.</summary>
    public int? ColumnOf(TableReader reader, ScalarNode heading)
    {
        if (ColumnsOf(heading.Text) is [var first, ..])
            return first;
        var known = Headings.Where((cell, column) => !cell.IsEmpty && !constants.ContainsKey(column)).Select(cell => cell.Text);
        var sources = Answer.Join(parts.Select(part => part.Sheet.Source));
        reader.Reject(
            heading.At,
            $"there is no column \"{heading.Text}\" in {sources}. {Suggestion.For(heading.Text, known.Distinct())}"
        );
        return null;
    }

    /// <summary>A cell's text, to compare rows by.</summary>
    /// <exception cref="InputException">Its formula gives no value.</exception>
    public string TextOf(Line line, int column) =>
        line[column].Fault is { } fault ? throw At(line, column).Exception(fault) : line[column].Text;

    /// <summary>Null for a line stands for the header. A cell that no partner has filled is located at its row.</summary>
    public Location At(Line? line, int column)
    {
        if (constants.TryGetValue(column, out var stated))
            return stated;
        var part = PartOf(column);
        var (sheet, header, offset) = parts[part];
        var number = line is null ? header.Number : line.Numbers.ElementAtOrDefault(part);
        return number is { } row ? sheet.At(row, column < 0 ? column : column - offset) : At(line, -1);
    }

    /// <summary>Each line comes once for each of its partners, or once without any.</summary>
    public void Join(RowGrid other, Func<Line, IEnumerable<Line>> partnersOf)
    {
        var blank = new Line([.. other.Headings.Select(_ => Cell.Empty)], [null]);
        parts.Add(other.parts[0] with { Offset = Headings.Count });
        Headings.AddRange(other.Headings);
        var joined = new List<Line>();
        foreach (var line in Lines)
        {
            foreach (var partner in partnersOf(line).DefaultIfEmpty(blank))
                joined.Add(new Line([.. line.Cells, .. partner.Cells], [.. line.Numbers, partner.Numbers[0]]));
            if ((long)joined.Count * Headings.Count > TableReader.MostCellsOfSheet)
            {
                throw other
                    .At(null, -1)
                    .Exception($"the join gives more than {TableReader.MostCellsOfSheet} cells. Join on more columns.");
            }
        }

        Lines = joined;
    }

    public bool IsConstant(int column) => constants.ContainsKey(column);

    /// <summary>Adds a column that has the same cell in each line, and returns its position.</summary>
    public int AddConstant(string heading, Cell cell, Location at)
    {
        constants[Headings.Count] = at;
        Headings.Add(new Cell(heading));
        Lines = Lines.ConvertAll(line => line with { Cells = [.. line.Cells, cell] });
        return Headings.Count - 1;
    }

    /// <summary>Its rows are numbered from 1, those that were left out last.</summary>
    public BoundTable ToTable(TableKind kind)
    {
        List<Line> all = [.. Lines, .. LeftOut];
        var rows = all.Select((line, index) => new Row(index + 1, line.Cells)).ToList();

        // Only among files with commas is 1.234 sure to have a decimal point.
        var delimiters = parts.Select(part => part.Sheet.Delimiter).OfType<char>().Distinct().ToList();
        char? delimiter = delimiters.Count == 0 ? null : delimiters.MaxBy(mark => mark != ',');
        var sheet = new Sheet(Source, delimiter, rows) { Origin = (row, column) => At(row == 0 ? null : all[row - 1], column) };
        return new BoundTable(sheet, kind, new Row(0, [.. Headings]), rows[..Lines.Count]) { LeftOut = rows[Lines.Count..] };
    }

    private int PartOf(int column) => Math.Max(0, parts.FindLastIndex(part => part.Offset <= column));
}
