using System.Text;
using static CMfgTwin.Tests.RawWorkbook;

namespace CMfgTwin.Tests;

public sealed class WorkbookTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly List<string> notes = [];

    public void Dispose() => workspace.Dispose();

    // 46023 is 2026-01-01, so 46089 is 66 days later: 8 March.
    [Theory]
    [InlineData(@"hh:mm\ dd/mm/yyyy", "46089.5", "2026-03-08T12:00:00")]
    [InlineData(@"h:mm\ AM/PM\,\ d\ mmm\ yyyy", "46089.5", "2026-03-08T12:00:00")]
    [InlineData(@"[$-F800]dddd\,\ mmmm\ dd\,\ yyyy", "46089", "2026-03-08T00:00:00 Day")]
    [InlineData("[DBNum1][$-804]yyyy\"年\"m\"月\"d\"日\";@", "46089", "2026-03-08T00:00:00 Day")]
    [InlineData("m月d日 h时mm分", "46089", "2026-03-08T00:00:00 DayShownWithTime")]
    [InlineData(@"YYYY\-MM\-DD\ HH:MM:SS.000", "46089.25", "2026-03-08T06:00:00")]
    [InlineData("mmm", "46089", "2026-03-08T00:00:00 Day")]
    [InlineData("31", "46089", "2026-03-08T00:00:00 Day")]
    [InlineData("58", "46089", "2026-03-08T00:00:00 Day")]
    [InlineData("14", "2958465", "9999-12-31T00:00:00 Day")]
    [InlineData("22", "2958465.9999999", "9999-12-31T23:59:59")]
    [InlineData("14", "20260308", "20260308 Number")]
    [InlineData("14", "5", "1900-01-05")]
    [InlineData("h:mm", "46089.5", "2026-03-08T12:00:00")]
    [InlineData("h:mm", "25569.25", "6:00:00")]
    [InlineData("32", "0.25", "6:00:00")]
    [InlineData("[h]:mm", "1.0625", "25:30:00")]
    [InlineData("[h]:mm", "400", "9600:00:00")]
    [InlineData("[mm]:ss.0", "0.0625", "1:30:00")]
    [InlineData("[Red]0.0\" h\"", "1.5", "1.5 Number")]
    [InlineData("0 days", "3", "3.0000 days")]
    [InlineData("General\" min\"", "3", "3.0000 min")]
    [InlineData("00\" min\"", "3", "3.0000 min")]
    [InlineData("#,##0.00 [$USD]", "1200", "1200 Number")]
    [InlineData("00000", "42", "00042 Number")]
    [InlineData("[$-409]0000;;@", "42", "0042 Number")]
    [InlineData("\"WO-\"0000", "42", "WO-0042")]
    [InlineData(@"00\-000", "1042", "01-042")]
    [InlineData("General", "1.234567890123456E15", "1234567890123456 Number")]
    public void A_number_is_what_its_format_shows(string format, string number, string expected)
    {
        var book = new RawWorkbook { Formats = [format] }.With("s", Rows([$"<c s='1'><v>{number}</v></c>"]));

        Assert.Equal([expected], Open(book).Rows.Single().Cells.Select(cell => $"{cell.Text} {cell.Kind}".Replace(" Text", "")));
    }

    [Fact]
    public void Dates_may_count_from_1904_or_be_written_out()
    {
        // 1904-01-01 is day 1462 of the usual count, and 46089 - 1462 = 44627.
        string[] written = ["2026-03-05T12:00:00", "2026-03-05T12:00:00.000Z", "2026-03-06", "06:30:00", "PT25H30M"];
        var book = new RawWorkbook { Formats = ["22", "46"], Settings = "<workbookPr date1904='true'/>" }.With(
            "s",
            Rows(
                ["<c s='1'><v>44627.5</v></c>", "<c s='2'><v>0.5</v></c>", "<c s='1'><f>A1+1</f></c>"],
                [.. written.Select(text => $"<c t='d'><v>{text}</v></c>")]
            )
        );

        Assert.Equal(
            [
                "2026-03-08T12:00:00|12:00:00|2026-03-09T12:00:00",
                "2026-03-05T12:00:00|2026-03-05T12:00:00|2026-03-06T00:00:00|6:30:00|25:30:00",
            ],
            Lines(book)
        );
    }

    [Fact]
    public void Parts_may_be_strict_prefixed_and_anywhere()
    {
        const string Strict = "http://purl.oclc.org/ooxml";
        var book = new RawWorkbook
        {
            Parts =
            {
                ["_rels/.rels"] = Relationships(("officeDocument", "/book/Main.xml")),
                ["book/main.xml"] = $"""
                    <x:workbook xmlns:x='{Strict}/spreadsheetml/main' xmlns:d3='{Strict}/officeDocument/relationships'>
                    <x:sheets><x:sheet name='chart' d3:id='r0'/><x:sheet name='s' d3:id='r1'/></x:sheets></x:workbook>
                    """,
                ["book/_rels/main.xml.rels"] = Relationships(
                    ("chartsheet", "chart.xml"),
                    ("worksheet", "../data/my%20sheet.xml"),
                    ("sharedStrings", "book/texts.xml")
                ),
                ["book/texts.xml"] = """
                    <sst><si><t/></si><si><r><rPr><b/></rPr><t>la</t></r><r><t>the</t></r><r><t xml:space='preserve'> </t></r>
                    <r><t>1</t></r></si><si><t>旋盤</t><rPh><t>センバン</t></rPh></si><si><t>a_x000D_&#10;b_x005F_x0041_</t></si></sst>
                    """,
                [@"data\my sheet.xml"] = $"""
                    <x:worksheet xmlns:x='{Strict}/spreadsheetml/main'><x:sheetData>
                    <x:row r='5'><x:c r='C5' t='b'><x:v>1</x:v></x:c><x:c t='n'><x:v>1,5</x:v></x:c></x:row>
                    <x:row r='2'><x:c t='s'><x:v>1</x:v></x:c><x:c t='s'><x:v>0</x:v></x:c><x:c t='s'><x:v>2</x:v></x:c></x:row>
                    <x:row><x:c t='s' s='9'><x:v>3</x:v></x:c><x:c t='str'><x:v>007</x:v></x:c><x:c s='1'/></x:row>
                    </x:sheetData></x:worksheet>
                    """,
            },
        };

        Assert.Equal(["lathe 1||旋盤", "a\nb_x0041_|007", "||true|1,5"], Lines(book));
        Assert.Equal([2, 3, 5], Open(book).Rows.Select(row => row.Number));
    }

    [Fact]
    public void What_is_hidden_counts_with_a_note()
    {
        var content = "<cols><col min='2' max='9' hidden='1'/></cols>"
            + Rows(["a", "b"], ["c"], [""]).Replace("</row><row>", "</row><row hidden='true'>");

        Assert.Equal(["a|b", "c"], Lines(new RawWorkbook().With("s", content, "state='veryHidden'")));
        Assert.Collection(
            notes,
            note => Assert.Contains("#s: the sheet is hidden", note),
            note => Assert.Contains("filtered out count like the others: 2.", note),
            note => Assert.Contains("hidden columns count like the others: B.", note)
        );
    }

    [Fact]
    public void A_cell_that_is_merged_down_counts_for_each_row_that_is_not_blank()
    {
        var content = Rows(["W1", "saw"], [], ["", "mill"], ["", "pack"])
            + "<mergeCells><mergeCell ref='A1:A3'/><mergeCell ref='B4:C4'/></mergeCells>";

        Assert.Equal(["W1|saw", "W1|mill", "|pack"], Lines(new RawWorkbook().With("s", content)));
    }

    [Fact]
    public void A_sheet_that_is_not_opened_is_not_unpacked()
    {
        var book = new RawWorkbook().With("s", Rows(["a"])).With("broken", "<<<", "state='hidden'");
        var sheets = Read(book);

        Assert.Equal("a", sheets[0].Open().Rows.Single()[0].Text);
        Assert.Empty(notes);
        Assert.Contains("damaged", Assert.Throws<InputException>(sheets[1].Open).Message);
    }

    [Fact]
    public void Each_sheet_finds_its_texts_in_a_long_list()
    {
        var filler = string.Concat(Enumerable.Repeat($"<si><t>{new string('x', 30_000)}</t></si>", 150));
        var texts = $"<sst><si><t>first</t></si>{filler}<si><t>last</t></si></sst>";
        var book = new RawWorkbook { Parts = { ["xl/strings.xml"] = texts } }
            .With("a", Rows(["<c t='s'><v>151</v></c>"]))
            .With("b", Rows(["<c t='s'><v>0</v></c>"]));

        Assert.Equal(["last", "first"], Read(book).Select(sheet => sheet.Open().Rows.Single()[0].Text));
    }

    [Theory]
    [InlineData(" ", 25 << 20, "more than 200 times its size")]
    [InlineData("x", 5 << 20, "One value has more than 4 MB")]
    [InlineData("<a>", 100, "more than 64 levels")]
    public void A_workbook_that_is_made_to_exhaust_memory_is_refused(string piece, int count, string expected)
    {
        var book = new RawWorkbook().With("s", $"<sheetData><row><c><v>{new StringBuilder().Insert(0, piece, count)}");

        Assert.Contains(expected, Assert.Throws<InputException>(() => Open(book)).Message);
    }

    [Fact]
    public void A_small_workbook_that_spans_too_many_cells_is_refused()
    {
        // 611 rows of 16,384 cells are just over ten million.
        var book = new RawWorkbook().With("s", Rows(["<c><f t='array' ref='A1:XFD611'>1</f></c>"]));

        Assert.Contains("more than 10000000 cells", Assert.Throws<InputException>(() => Open(book)).Message);
    }

    [Theory]
    [InlineData("1+1", "2")]
    [InlineData("'it''s'!B2*2", "12")]
    [InlineData("VLOOKUP(\"b\",'it''s'!$A:$C,3,FALSE)", "60")]
    [InlineData("SUM(Lots[qty])+rate", "15")]
    [InlineData("\"WO-\"&TEXT(rate,\"000\")&\" A1:[\"", "WO-003 A1:[")]
    [InlineData("ROUNDUP(100*1.1,0)+ROUND(SUM(1,0.005),2)", "111.01")]
    [InlineData("IFERROR(1/0,7)", "7")]
    public void A_formula_that_a_script_left_at_0_is_calculated(string formula, string expected) =>
        Assert.Equal([expected], Lines(WithLots(formula)));

    [Theory]
    [InlineData("1/0", "#DIV/0!")]
    [InlineData("IFERROR(NOSUCH(1),0)", "the function NOSUCH is not known")]
    [InlineData("IFERROR('it''s'!E1,0)", "it depends on it's!E1")]
    [InlineData("A1+1", "it depends on itself")]
    [InlineData("gone!A1", "there is no sheet gone")]
    [InlineData("[1]other!A1", "another file")]
    [InlineData("price*2", "the name price is not known")]
    [InlineData("loop", "too long")]
    [InlineData("1+", "not understood")]
    public void A_formula_that_cannot_be_calculated_is_an_error_and_never_0(string formula, string cause)
    {
        var cell = Open(WithLots(formula)).Rows.Single()[0];

        Assert.Equal(CellKind.Error, cell.Kind);
        Assert.Contains(cause, cell.Text);
    }

    [Fact]
    public void A_shared_formula_moves_with_its_cell_however_long_its_chain()
    {
        // Each row adds B1 to the row below, and the last is empty.
        string[][] rest = [.. Enumerable.Repeat<string[]>(["<c><f t='shared' si='0'/><v/></c>"], 2999)];
        var content = Rows([["<c><f t='shared' si='0' ref='A1:A3000'>A2+$B$1</f></c>", "2"], .. rest]);

        Assert.Equal(["6000|2", "5998"], Lines(new RawWorkbook().With("s", content))[..2]);
    }

    [Fact]
    public void Saved_values_count_unless_the_file_disowns_them()
    {
        var content = Rows(["<c><f>1+1</f><v>5</v></c>", "<c><f>NOSUCH()</f><v>9</v></c>", "=3+4"]);

        Assert.Equal(["5|9|0"], Lines(new RawWorkbook().With("s", content)));
        Assert.Equal(["7"], Lines(new RawWorkbook().With("s", Rows(["=3+4"]))));
        Assert.Empty(notes);
        Assert.Equal(["2|9|7"], Lines(new RawWorkbook().With("s", content + "<sheetCalcPr fullCalcOnLoad='true'/>")));
        Assert.Contains("may be out of date: s!B1.", Assert.Single(notes));
    }

    [Fact]
    public void No_cell_of_an_array_formula_keeps_a_scripts_0()
    {
        var content = Rows(["<c><f t='array' ref='A1:B1'>C1:D1*2</f><v>0</v></c>", "0", "1", "2"]);
        var cells = Open(new RawWorkbook { Settings = "<calcPr fullCalcOnLoad='1'/>" }.With("s", content)).Rows.Single().Cells;

        Assert.Equal([CellKind.Error, CellKind.Error, CellKind.Number, CellKind.Number], cells.Select(cell => cell.Kind));
    }

    [Fact]
    public void An_error_names_the_cell_of_a_formula_that_is_needed()
    {
        string Save(string time) =>
            new RawWorkbook { Settings = "<calcPr fullCalcOnLoad='1'/>" }
                .With("orders", Rows(["id", "product", "remark"], ["o", "p", "=NOSUCH()"]))
                .With("routes", Rows(["product", "step", "service", "time"], ["p", "a", "m", time]))
                .Save(workspace.PathOf("shop.xlsx"));

        Assert.Equal(2, ScenarioFile.Read(Save("=1+1")).Products[0].Steps[0].Options[0].Offer.Time.Nominal);
        var refusal = Assert.Throws<InputException>(() => ScenarioFile.Read(Save("=NOSUCH()")));
        Assert.Matches("#routes.*cell D2.*NOSUCH", refusal.Message);
    }

    /// <summary>The table Lots has the quantities 6 and 6, one of them by a formula, and ten times each beside them.</summary>
    private static RawWorkbook WithLots(string formula)
    {
        const string Names = "<definedName name='rate'>'it''s'!$D$1</definedName><definedName name='loop'>loop+1</definedName>";
        const string Columns = "<tableColumn name='id'/><tableColumn name='qty'/><tableColumn name='ten'/>";
        return new RawWorkbook
        {
            Settings = $"<definedNames>{Names}</definedNames><calcPr fullCalcOnLoad='1'/>",
            Parts =
            {
                ["xl/_rels/sheet1.xml.rels"] = Relationships(("table", "table.xml")),
                ["xl/table.xml"] = $"<table displayName='Lots' ref='A1:C3'>{Columns}</table>",
            },
        }
            .With("s", Rows(["=" + formula]))
            .With(
                "it's",
                Rows(
                    ["id", "qty", "ten", "3", "=NOSUCH()"],
                    ["a", "=B3", "=[@qty]*10"],
                    ["b", "6", "=Lots[[#This Row],[qty]]*10"]
                )
            );
    }

    private List<(string Name, Func<Sheet> Open)> Read(RawWorkbook book) =>
        WorkbookReader.Read(book.Save(workspace.PathOf("book.xlsx")), new ReadOptions { Note = notes.Add });

    private Sheet Open(RawWorkbook book) => Read(book)[0].Open();

    private string[] Lines(RawWorkbook book) =>
        [.. Open(book).Rows.Select(row => string.Join('|', row.Cells.Select(cell => cell.Text)))];
}
