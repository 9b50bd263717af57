using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace CMfgTwin.Formats;

/// <summary>Writes a CSV file that is the same in every locale, and in which users' text stays text.</summary>
internal sealed class CsvTable : IDisposable
{
    private static readonly CsvConfiguration Configuration = new(CultureInfo.InvariantCulture) { NewLine = "\n" };

    private readonly AtomicFile file;
    private readonly CsvWriter csv;

    public CsvTable(string path, params IEnumerable<string> header)
    {
        file = new AtomicFile(path);
        csv = new CsvWriter(new StreamWriter(file.Stream, new UTF8Encoding(false), leaveOpen: true), Configuration);
        foreach (var name in header) Text(name);
        EndRow();
    }

    /// <summary>Writes a whole table. A cell is text, a number, a truth value, or null for none.</summary>
    public static void Write(string path, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        using var table = new CsvTable(path, header);
        foreach (var row in rows)
        {
            foreach (var cell in row)
            {
                if (cell is string text) table.Text(text);
                else if (cell is bool truth) table.Text(truth ? "true" : "false");
                else table.Number(TableFormat.NumberIn(cell) ?? double.NaN);
            }

            table.EndRow();
        }

        table.Commit();
    }

    /// <summary>A spreadsheet would run text that starts like a formula, so such text gets an apostrophe before it.</summary>
    public void Text(string text) => csv.WriteField(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text);

    /// <summary>NaN leaves the cell empty.</summary>
    public void Number(double number) => csv.WriteField(double.IsNaN(number) ? "" : number.ToString(CultureInfo.InvariantCulture), shouldQuote: false);

    public void EndRow() => csv.NextRecord();

    public void Commit()
    {
        csv.Dispose();
        file.Commit();
    }

    public void Dispose() => file.Dispose();
}
