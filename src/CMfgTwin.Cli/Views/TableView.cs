using System.Text.Json;

namespace CMfgTwin.Cli;

internal static class TableView
{
    private const int MostRowsShown = 40;

    public static void PrintParts(Terminal terminal, IEnumerable<(string Part, IReadOnlyList<Table> Tables)> parts) =>
        PrintJson(terminal, json =>
            json.WriteMap("parts", parts, (part, tables) => json.WriteObject(part, () => json.WriteTables(tables)))
        );

    public static void Show(Page page, IEnumerable<Table> tables, string prefix = "", int mostRows = MostRowsShown)
    {
        foreach (var table in tables.Where(table => !table.IsDetail && table.Rows.Count > 0))
        {
            page.Heading(prefix + table.Title);
            page.Table(
                table.Columns.Select(TableFormat.Heading),
                table.Rows.Take(mostRows).Select(row => row.Select(TableFormat.Readable)),
                table.WordColumns
            );
            if (table.Rows.Count > mostRows)
                page.Say($"  … and {Readout.Count(table.Rows.Count - mostRows, "more row")}, in the report.");
            if (table.Note is not null)
                page.Say("  " + table.Note);
        }
    }

    public static void PrintJson(Terminal terminal, Action<Utf8JsonWriter> write) =>
        terminal.PrintJson(json =>
        {
            json.WriteVersion();
            write(json);
        });
}
