using System.Globalization;
using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Tables as Markdown and in JSON, and their cells as people read them.</summary>
internal static class TableFormat
{
    public static string Readable(object? cell) =>
        cell switch
        {
            string text => text,
            bool truth => truth ? "yes" : "no",
            Share share => Readout.Percent(share.Value),
            _ => Readout.Number(NumberIn(cell)),
        };

    public static double? NumberIn(object? cell) =>
        cell switch
        {
            null => null,
            Share share => share.Value,
            _ => Convert.ToDouble(cell, CultureInfo.InvariantCulture),
        };

    /// <summary>A column's name as a heading. One that names a solver with its parameters stays as it is.</summary>
    public static string Heading(string column) =>
        column.Contains(':', StringComparison.Ordinal) ? column : column.Replace('_', ' ');

    public static void WriteMarkdown(TextWriter writer, IEnumerable<Table> tables)
    {
        void WriteRow(IEnumerable<string> cells) => writer.Write($"| {string.Join(" | ", cells)} |\n");
        foreach (var table in tables.Where(table => !table.IsDetail))
        {
            writer.Write($"## {table.Title}\n\n");
            WriteRow(table.Columns.Select(Heading).Select(Escape));
            WriteRow(table.Columns.Select((_, column) => table.Rows.Any(row => row[column] is string) ? "---" : "---:"));
            foreach (var row in table.Rows)
                WriteRow(row.Select(Readable).Select(Escape));
            writer.Write(table.Note is null ? "\n" : $"\n{table.Note}\n\n");
        }
    }

    /// <summary>A list of the tables, and then each under its name, as a list of objects.</summary>
    public static void WriteTables(this Utf8JsonWriter json, IReadOnlyList<Table> tables)
    {
        json.WriteObjects("tables", tables, table =>
        {
            json.WriteString("name", table.Name);
            json.WriteString("title", table.Title);
            json.WriteIfGiven("note", table.Note);
            json.WriteBoolean("detail", table.IsDetail);
            json.WriteValues(
                "text_columns",
                table.Columns.Where((_, column) => table.Rows.Any(row => row[column] is string)),
                json.WriteStringValue
            );
            json.WriteValues(
                "share_columns",
                table.Columns.Where((_, column) => table.Rows.Any(row => row[column] is Share)),
                json.WriteStringValue
            );
        });
        foreach (var table in tables)
        {
            json.WriteObjects(table.Name, table.Rows, row =>
            {
                foreach (var (column, cell) in table.Columns.Zip(row))
                {
                    if (cell is string text)
                        json.WriteString(column, text);
                    else if (cell is bool truth)
                        json.WriteBoolean(column, truth);
                    else
                        json.WriteNumberOrNull(column, NumberIn(cell));
                }
            });
        }
    }

    public static List<Table> Read(Fields keys) =>
        keys["tables"]
            .Objects(table =>
            {
                var name = table["name"].Text() ?? "";
                var texts = table["text_columns"].List(column => column.Text());
                var rows = keys[name].List(row => row.Entries().ToDictionary(cell => cell.Key.Text() ?? "", cell => cell.Value));
                string[] columns = [.. rows.SelectMany(row => row.Keys).Distinct()];
                var shares = table["share_columns"].List(column => column.Text());
                object? Cell(Field field, string column) =>
                    texts.Contains(column) ? field.Text()
                    : field.Node is ScalarNode { Text: "true" or "false" } ? field.Flag()
                    : shares.Contains(column) && field.Number() is { } share ? new Share(share)
                    : field.Number();

                return new Table(
                    name,
                    table["title"].Text() ?? name,
                    columns,
                    rows.ConvertAll(row =>
                        Array.ConvertAll(columns, column => row.TryGetValue(column, out var field) ? Cell(field, column) : null)
                    )
                )
                {
                    Note = table["note"].Text(),
                    IsDetail = table["detail"].Flag() ?? false,
                };
            });

    private static string Escape(string text) =>
        string.Concat(
            text.Select(character =>
                char.IsControl(character) ? " "
                : "\\|<>[]*`&".Contains(character, StringComparison.Ordinal) ? $"\\{character}"
                : $"{character}"
            )
        );
}
