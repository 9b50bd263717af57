using System.Globalization;
using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Tables as Markdown and in JSON, and their cells as people read them.</summary>
internal static class TableFormat
{
    /// <summary>About four significant digits, and a dash for no value.</summary>
    public static string Number(double? value) => value is not { } number
        ? "-"
        : number.ToString(Math.Abs(number) switch { >= 1000 => "#,0", >= 100 => "0.#", >= 1 => "0.##", >= 0.01 or 0 => "0.####", _ => "G3" }, CultureInfo.InvariantCulture);

    public static string Readable(object? cell) => cell switch { string text => text, bool truth => truth ? "yes" : "no", _ => Number(NumberIn(cell)) };

    public static double? NumberIn(object? cell) => cell is null ? null : Convert.ToDouble(cell, CultureInfo.InvariantCulture);

    /// <summary>A column's name as a heading. One that names a solver with its parameters stays as it is.</summary>
    public static string Heading(string column) => column.Contains(':', StringComparison.Ordinal) ? column : column.Replace('_', ' ');

    public static void WriteMarkdown(TextWriter writer, IEnumerable<Table> tables)
    {
        void WriteRow(IEnumerable<string> cells) => writer.Write($"| {string.Join(" | ", cells)} |\n");
        foreach (var table in tables.Where(table => !table.IsDetail))
        {
            writer.Write($"## {table.Title}\n\n");
            WriteRow(table.Columns.Select(Heading).Select(Escape));
            WriteRow(table.Columns.Select((_, column) => table.Rows.Any(row => row[column] is string) ? "---" : "---:"));
            foreach (var row in table.Rows) WriteRow(row.Select(Readable).Select(Escape));
            writer.Write(table.Note is null ? "\n" : $"\n{table.Note}\n\n");
        }
    }

    /// <summary>Each table under its name, as a list of objects.</summary>
    public static void WriteTables(this Utf8JsonWriter json, IEnumerable<Table> tables)
    {
        foreach (var table in tables)
        {
            json.WriteObjects(table.Name, table.Rows, row =>
            {
                foreach (var (column, cell) in table.Columns.Zip(row))
                {
                    if (cell is string text) json.WriteString(column, text);
                    else if (cell is bool truth) json.WriteBoolean(column, truth);
                    else json.WriteNumberOrNull(column, NumberIn(cell));
                }
            });
        }
    }

    private static string Escape(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? " " : "\\|<>[]*`&".Contains(character, StringComparison.Ordinal) ? $"\\{character}" : $"{character}"));
}
