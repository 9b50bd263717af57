namespace CMfgTwin.Formats;

/// <summary>What the rows of a matrix of set-ups are.</summary>
internal enum MatrixRows
{
    From,
    To,
}

/// <summary>One entry under "tables": a file, and how its rows become those of one of our tables.</summary>
internal sealed record TableSource(TableKind Kind, Location At, SourceFile? File)
{
    public IReadOnlyList<SourceJoin> Joins { get; init; } = [];

    /// <summary>Our keys, each with a heading.</summary>
    public IReadOnlyList<(ScalarNode Key, ScalarNode Value)> Columns { get; init; } = [];

    public IReadOnlyList<(ScalarNode Key, ScalarNode Value)> Units { get; init; } = [];

    public IReadOnlyList<Entry> Values { get; init; } = [];

    public IReadOnlyList<ScalarNode> Ignored { get; init; } = [];

    public IReadOnlyList<ScalarNode> FilledDown { get; init; } = [];

    public MatrixRows? Rows { get; init; }

    public bool ReadsAllProducts { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>What is wrong goes to the field's errors.</summary>
    public static List<TableSource> AllOf(Field tables) =>
        tables.Map(keys => TableKind.All.SelectMany(kind => OneOrMore(keys[kind.Name], item => Read(kind, item))).ToList());

    /// <summary>A text that keeps its place, for errors that are found later.</summary>
    public static ScalarNode TextOf(Field field) => new(field.Node?.At ?? default, field.Text() ?? "");

    /// <summary>A single one may stand without its list.</summary>
    private static List<T> OneOrMore<T>(Field field, Func<Field, T> read) =>
        field.Node is MapNode ? [read(field)] : field.OneOrMore(read);

    private static TableSource Read(TableKind kind, Field item)
    {
        var at = item.Node?.At ?? default;
        if (item.Node is ScalarNode { IsNull: false })
            return new TableSource(kind, at, new SourceFile(TextOf(item), [], null));

        // Without a file, the services are those that the routes name.
        return item.Map(keys => new TableSource(kind, at, SourceFile.Read(keys, isNeeded: kind != TableKind.Services))
        {
            Joins = [.. OneOrMore(keys["join"], join => join.Map(SourceJoin.Read)).OfType<SourceJoin>()],
            Columns = TextsOf(keys["columns"]),
            Units = TextsOf(keys["units"]),
            Values = keys["values"].Entries().ConvertAll(entry => new Entry(TextOf(entry.Key), ValueOf(entry.Value))),
            Ignored = keys["ignore"].OneOrMore(TextOf),
            FilledDown = keys["fill_down"].OneOrMore(TextOf),
            Rows = keys["rows"].Word<MatrixRows>("kind of rows"),
            ReadsAllProducts = keys["all_products"].Flag() ?? false,
            DecimalMark = keys["decimal"].Word<DecimalMark>("decimal mark"),
            DateOrder = keys["dates"].Word<DateOrder>("order of a date"),
        });
    }

    private static Node ValueOf(Field field) => field.Required("1").Node ?? TextOf(field);

    private static List<(ScalarNode, ScalarNode)> TextsOf(Field map) =>
        map.Entries().ConvertAll(entry => (TextOf(entry.Key), TextOf(entry.Value.Required("Order no"))));
}

/// <summary>A CSV file or a sheet, and the rows of it that count.</summary>
internal sealed record SourceFile(ScalarNode Address, IReadOnlyList<RowCondition> Where, string? Encoding)
{
    public static SourceFile? Read(Fields keys, bool isNeeded)
    {
        var file = isNeeded ? keys["file"].Required("export.xlsx#Orders") : keys["file"];
        var where = keys["where"].Entries().ConvertAll(entry => RowCondition.Read(TableSource.TextOf(entry.Key), entry.Value));
        var encoding = keys["encoding"].Text();
        return file.IsGiven ? new SourceFile(TableSource.TextOf(file), where, encoding) : null;
    }
}

/// <summary>A table whose columns are added to the rows that match it, by a heading of ours and one of theirs.</summary>
internal sealed record SourceJoin(SourceFile File, IReadOnlyList<(ScalarNode Ours, ScalarNode Theirs)> On)
{
    public static SourceJoin? Read(Fields keys)
    {
        static (ScalarNode, ScalarNode) PairOf(ScalarNode text) =>
            text.Text.Split('=', 2, StringSplitOptions.TrimEntries) is [var ours, var theirs]
                ? (text with { Text = ours }, text with { Text = theirs })
                : (text, text);

        var (file, on) = (SourceFile.Read(keys, isNeeded: true), keys["on"].Required("[item, process]"));
        var pairs = on.OneOrMore(TableSource.TextOf).ConvertAll(PairOf);
        if (on.Node is ListNode { Items.Count: 0 })
            on.Reject("name at least one heading by which the rows match.");
        return file is null ? null : new SourceJoin(file, pairs);
    }
}

/// <summary>The values that a column must have for a row to count, or must not have. Case does not matter.</summary>
internal sealed record RowCondition(ScalarNode Heading, IReadOnlyList<string> Values, bool IsExclusion)
{
    private readonly HashSet<string> loose = [.. Values.Select(Spellings.Loose)];

    public static RowCondition Read(ScalarNode heading, Field values)
    {
        static List<string> TextsOf(Field list) => list.Required("[open]").OneOrMore(value => value.Text() ?? "");
        return values.Node is MapNode
            ? new RowCondition(heading, values.Map(keys => TextsOf(keys["not"])), IsExclusion: true)
            : new RowCondition(heading, TextsOf(values), IsExclusion: false);
    }

    public bool Admits(string value) => loose.Contains(Spellings.Loose(value)) != IsExclusion;
}
