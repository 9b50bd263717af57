using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace CMfgTwin.Formats;

/// <summary>A cell that is not as it was written, and the order and step of its row.</summary>
internal sealed record ChangedCell(Location At, string Heading, string Order, string Step);

/// <summary>The fingerprint of a sheet: a short hash of each cell. It finds edits without knowing what the sheet means.</summary>
/// <param name="Name">The sheet's.</param>
/// <param name="Headings">Of the columns that are watched.</param>
/// <param name="Rows">For each row, the hashes of those columns, one after the other.</param>
internal sealed record SheetPrint(string Name, string[] Headings, List<string> Rows)
{
    private const int HashLength = 6;

    /// <summary>So many are told of one sheet.</summary>
    private const int MostChanges = 20;

    /// <summary>Columns that are empty throughout are there to be filled in, and are not watched.</summary>
    public static SheetPrint Of(string name, Table table)
    {
        var watched = Enumerable
            .Range(0, table.Columns.Length)
            .Where(column => table.Rows.Count == 0 || table.Rows.Any(row => TextOf(row.ElementAtOrDefault(column)).Length > 0))
            .ToList();
        string HashesOf(object?[] row) => string.Concat(watched.Select(column => Hash(TextOf(row.ElementAtOrDefault(column)))));
        return new SheetPrint(name, [.. watched.Select(column => table.Columns[column])], [.. table.Rows.Select(HashesOf)]);
    }

    /// <summary>
    /// One cell of each row that was changed or added. Columns may have been added, moved or deleted, and a row with one value
    /// is a remark. It also says whether the other rows are all there, in their order.
    /// </summary>
    public (List<ChangedCell> Changed, bool KeepsRows) Compare(Sheet sheet)
    {
        var header = sheet.Header(heading => Headings.Contains(heading) ? heading : null).Row;
        int ColumnOf(string heading) => Array.FindIndex(header.Cells, cell => cell.Text == heading);
        var shared = Headings
            .Select((heading, position) => (Position: position, Column: ColumnOf(heading)))
            .Where(pair => pair.Column >= 0)
            .ToList();
        var written = Rows.ConvertAll(row => shared.ConvertAll(pair => HashIn(row, pair.Position)));
        var wholeRows = written.ConvertAll(row => string.Concat(row));
        var known = wholeRows.ToHashSet();

        var (changed, kept) = (new List<ChangedCell>(), new List<string>());
        foreach (var row in sheet.Below(header))
        {
            var hashes = shared.ConvertAll(pair => Hash(TextOf(row[pair.Column])));
            if (known.Contains(string.Concat(hashes)))
            {
                kept.Add(string.Concat(hashes));
            }
            else if (changed.Count < MostChanges && shared.Count(pair => !row[pair.Column].IsEmpty) > 1)
            {
                var (position, column) = shared[FirstDifference(hashes, written)];
                var (order, step) = (row[ColumnOf("order")].Text, row[ColumnOf("step")].Text);
                changed.Add(new ChangedCell(sheet.At(row.Number, column), Headings[position], order, step));
            }
        }

        return (changed, changed.Count > 0 || shared.Count == 0 || kept.SequenceEqual(wholeRows));
    }

    /// <exception cref="FormatException">They are not the hashes of one of its rows.</exception>
    public void Add(string hashes) =>
        Rows.Add(hashes.Length == HashLength * Headings.Length ? hashes : throw new FormatException());

    /// <summary>That of some of its columns.</summary>
    public SheetPrint Only(params string[] headings)
    {
        var kept = headings.Select(heading => Array.IndexOf(Headings, heading)).Where(position => position >= 0).ToList();
        var rows = Rows.ConvertAll(row => string.Concat(kept.Select(position => HashIn(row, position))));
        return new SheetPrint(Name, [.. kept.Select(position => Headings[position])], rows);
    }

    private static string HashIn(string row, int position) => row.Substring(position * HashLength, HashLength);

    /// <summary>From the written row that is most like it.</summary>
    private static int FirstDifference(List<string> hashes, List<List<string>> written)
    {
        var nearest = written.MaxBy(row => row.Zip(hashes).Count(pair => pair.First == pair.Second));
        return nearest is null ? 0 : nearest.Zip(hashes).TakeWhile(pair => pair.First == pair.Second).Count();
    }

    private static string Hash(string text) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, HashLength / 2);

    /// <summary>The same for a value and for the cell that it comes back as.</summary>
    private static string TextOf(object? value) =>
        value switch
        {
            null => "",
            Cell { Kind: CellKind.Number } cell => TextOf(double.Parse(cell.Text, CultureInfo.InvariantCulture)),
            Cell cell => TextOf(cell.Text),
            string text => string.Concat(text.Where(character => !char.IsControl(character))).Trim(),
            bool truth => truth ? "true" : "false",
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
            DateOnly day => TextOf(day.ToDateTime(TimeOnly.MinValue)),
            _ => TableFormat.NumberIn(value)?.ToString("G9", CultureInfo.InvariantCulture) ?? "",
        };
}
