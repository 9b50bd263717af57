using static CMfgTwin.Formats.Shapes;

namespace CMfgTwin.Formats;

/// <summary>The keys under "tables", by which a scenario file says where its tables are and how they are read.</summary>
internal static class MappingShapes
{
    /// <summary>Those of <see cref="TableKind.All"/>, which is itself made from the shapes.</summary>
    private const string TableNames =
        "settings services routes orders logistics calendars disruptions offers setups maintenance providers materials receipts "
        + "pins finished running setting_up down";

    private static readonly Shape Condition = new Shape(ValueKind.Text, "exclusion")
        .With(("not", Text.List(), "The values of the rows to leave out."))
        .List();

    private static readonly Key[] OfFile =
    [
        ("file", Text, "A CSV file, or a workbook with #sheet. The path leads from the scenario file."),
        ("where", Condition.Lookup(), "By heading, the values of the rows that count."),
        ("encoding", Text, "Such as windows-1252, for text that is not UTF-8."),
    ];

    private static readonly Shape Join = new Shape(ValueKind.Text, "table_join").With(
        [.. OfFile, ("on", Text.List(), "The headings by which rows match. Where they differ, write: ours = theirs.")]
    );

    private static readonly Shape Source = new Shape(ValueKind.Text, "table_source").With([
        .. OfFile,
        ("join", Join.List(), "Tables whose columns are added to each row that matches."),
        ("columns", Text.Lookup(), "For each of our keys, the heading of its column."),
        ("units", Text.Lookup(), "For a key, the unit of its column, such as min, pcs/h or %."),
        ("values", new Shape(ValueKind.Text) { Item = Text }.Lookup(), "For a key, the one value that all rows have."),
        ("ignore", Text.List(), "The headings of columns that are neither read nor warned of."),
        ("fill_down", Text.List(), "The headings of columns in which an empty cell means the one above."),
        ("rows", Words(Names.Of<MatrixRows>()), "For a matrix of set-ups: whether its rows are what a change is from, or to."),
        ("all_products", Flag, "For routes: whether those of products that no order needs are read too."),
        ("decimal", Words(Names.Of<DecimalMark>()), "The decimal mark, where 1,234 leaves doubt."),
        ("dates", Words(Names.Of<DateOrder>()), "The order of day, month and year, where 03/04/2026 leaves doubt."),
    ]);

    public static readonly Shape Tables = Map(
        "tables",
        TableNames.Split(' ').Select(name => new Key(name, Source.List(), $"Where the rows of {name} are."))
    );
}
