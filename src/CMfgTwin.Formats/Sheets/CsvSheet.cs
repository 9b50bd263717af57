using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace CMfgTwin.Formats;

/// <summary>Reads a CSV file as a stream, be it plain or gzip.</summary>
internal static class CsvSheet
{
    private const int LongestField = 1 << 20;
    private const int MostColumns = 16_384;

    /// <summary>Its delimiter is the one that gives the best header.</summary>
    public static Sheet Open(
        string path,
        ReadOptions options,
        Func<string, string?> nameOf,
        int mostMegabytes = TextFile.LargestInput
    ) => Open(new FileContent(path, mostMegabytes), options, nameOf);

    /// <inheritdoc cref="Open(string, ReadOptions, Func{string, string?}, int)"/>
    public static Sheet Open(FileContent file, ReadOptions options, Func<string, string?> nameOf)
    {
        using var stream = file.Open();
        var encoding = Encodings.Of(stream, file.Path, options);
        Sheet With(char delimiter, bool isTrial) =>
            new(file.Path, delimiter, Rows(file.Path, file.Open, encoding, delimiter, isTrial));

        var trials = ",;\t|".Select(delimiter => (Delimiter: delimiter, Header: With(delimiter, isTrial: true).Header(nameOf)));
        return With(trials.MaxBy(trial => (trial.Header.Known, trial.Header.Row.Cells.Length)).Delimiter, isTrial: false);
    }

    private static IEnumerable<Row> Rows(string path, Func<Stream> open, Encoding encoding, char delimiter, bool isTrial)
    {
        var (line, isBad) = (1, false);
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
            MaxFieldSize = LongestField,
            BufferSize = 1 << 16,

            // A quote within a value, as in 3/4" pipe, is just a character.
            BadDataFound = bad => isBad |= bad.Field.AsSpan().TrimStart().StartsWith('"'),
        };
        using var parser = new CsvParser(
            new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16),
            configuration
        );
        Cell[]? Next()
        {
            var at = new Location(path, line, 1);
            try
            {
                if (!parser.Read())
                    return null;
                if (parser.Count > MostColumns)
                    throw at.Exception($"the row has more than {MostColumns} columns.");
                var cells = new Cell[parser.Count];
                for (var column = 0; column < cells.Length; column++)
                    cells[column] = new Cell(CsvTable.Unguarded(parser[column].Trim().TrimEnd('\u001a')));
                return isTrial || !(isBad || (parser.RawRow > line && parser.RawRecord.AsSpan().Count('"') % 2 == 1))
                    ? cells
                    : throw at.Exception(
                        "a quote in this row is not closed, or text follows it. Double each quote within a quoted value."
                    );
            }
            catch (Exception exception) when (exception is CsvHelperException or DecoderFallbackException)
            {
                return isTrial
                    ? null
                    : throw (
                        exception is DecoderFallbackException
                            ? TextFile.Undecodable(at, encoding)
                            : at.Exception("a value in this row does not end. Close its quote.")
                    );
            }
        }

        for (; Next() is { } cells; line = parser.RawRow + 1)
        {
            if (Array.Exists(cells, cell => !cell.IsEmpty))
                yield return new Row(line, cells);
        }
    }
}
