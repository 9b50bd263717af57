using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace CMfgTwin.Formats;

/// <summary>Writes CSV that is the same in every locale, and in which users' text stays text.</summary>
internal sealed class CsvTable : IDisposable
{
    private static readonly CsvConfiguration Configuration = new(CultureInfo.InvariantCulture) { NewLine = "\n" };

    private readonly CsvWriter csv;

    /// <summary>The stream stays open.</summary>
    public CsvTable(Stream stream, IEnumerable<string> header, bool isMarked = false)
    {
        csv = new CsvWriter(new StreamWriter(stream, new UTF8Encoding(isMarked), leaveOpen: true), Configuration);
        foreach (var name in header)
            Text(name);
        EndRow();
    }

    public static void Write(string path, Table table) => AtomicFile.Write(path, stream => Write(stream, table));

    public static void Write(Stream stream, Table table, bool isMarked = false)
    {
        using var csv = new CsvTable(stream, table.Columns, isMarked);
        foreach (var row in table.Rows)
        {
            foreach (var cell in row)
            {
                if (cell is string text)
                {
                    csv.Text(text);
                }
                else if (cell is bool truth)
                {
                    csv.Text(truth ? "true" : "false");
                }
                else if (cell is DateTime date)
                {
                    csv.Text(
                        date.ToString(date.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
                    );
                }
                else if (cell is DateOnly day)
                {
                    csv.Text(day.ToString("O", CultureInfo.InvariantCulture));
                }
                else
                {
                    csv.Number(TableFormat.NumberIn(cell) ?? double.NaN);
                }
            }

            csv.EndRow();
        }
    }

    /// <summary>Takes off the apostrophe that <see cref="Text"/> puts on.</summary>
    public static string Unguarded(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    /// <summary>A spreadsheet would run text that starts like a formula, so such text gets an apostrophe before it.</summary>
    public void Text(string text) => csv.WriteField(LooksLikeFormula(text) ? "'" + text : text);

    /// <summary>NaN leaves the cell empty.</summary>
    public void Number(double number) =>
        csv.WriteField(double.IsNaN(number) ? "" : number.ToString(CultureInfo.InvariantCulture), shouldQuote: false);

    public void EndRow() => csv.NextRecord();

    public void Dispose() => csv.Dispose();

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
