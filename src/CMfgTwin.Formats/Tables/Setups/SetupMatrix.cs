namespace CMfgTwin.Formats;

/// <summary>A matrix of set-up times, with a row for each family before and a column for each family after.</summary>
/// <param name="Sheet">The matrix as it stands.</param>
/// <param name="Header">Its row of labels.</param>
/// <param name="Labels">The column of the rows' labels: the first, or the second after one of machines.</param>
internal sealed record SetupMatrix(Sheet Sheet, Row Header, int Labels)
{
    private static readonly HashSet<string> Blanks = ["", "-", "–", "—"];
    private static readonly HashSet<string> Bans = ["-1", "-1.0", "x", "×", "inf", "∞", "forbidden", "禁止"];

    /// <summary>Null for a sheet whose top row does not name what its rows name.</summary>
    public static SetupMatrix? In(Sheet sheet)
    {
        var header = sheet
            .Rows.Take(Sheet.MostTitleRows)
            .FirstOrDefault(row => row.Cells.Skip(1).Count(cell => !cell.IsEmpty) >= 2);
        if (header.Cells is null)
            return null;

        bool HasLabelsIn(int column)
        {
            var above = header.Cells.Skip(column + 1).Where(cell => !cell.IsEmpty).Select(cell => cell.Text).ToList();
            var beside = sheet.Below(header).Select(row => row[column].Text).ToHashSet();
            return above.Count >= 2 && 2 * above.Count(beside.Contains) >= Math.Min(above.Count, beside.Count + 1);
        }

        if (HasLabelsIn(0))
            return new SetupMatrix(sheet, header, 0);
        return TableKind.Setups.NameOf(header[0].Text) == "service" && HasLabelsIn(1) ? new SetupMatrix(sheet, header, 1) : null;
    }

    /// <summary>
    /// Whether the corner says which way the changes go, as "from/to" or "to\from" does, and whether rows come after.
    /// </summary>
    public bool? RowsAreAfter =>
        HeadingWords.Of(Header[Labels].Text).Words.FirstOrDefault() switch
        {
            "to" or "next" or "after" => true,
            "from" or "previous" or "before" => false,
            _ => null,
        };

    /// <summary>The same as a table of set-ups, with a row for each change. Its cells are located in the matrix.</summary>
    public Sheet AsTable(bool rowsAreAfter)
    {
        var unit = Heading.Of(Header[Labels].Text).Unit;
        string[] headings = [rowsAreAfter ? "to" : "from", rowsAreAfter ? "from" : "to", unit == "" ? "time" : $"time ({unit})"];
        headings = [.. headings, "setup_forbidden", .. Labels == 1 ? ["service"] : Array.Empty<string>()];
        var rows = new List<Row> { new(0, Array.ConvertAll(headings, heading => new Cell(heading))) };
        var origins = new List<(int Row, int Column)> { (Header.Number, Labels) };
        var service = Cell.Empty;
        foreach (var row in Sheet.Below(Header))
        {
            if (Sheet.Overflows(row, Header))
                throw Sheet.At(row.Number, Header.Cells.Length).Exception(Sheet.OverflowMessage);
            service = Labels == 1 && !row[0].IsEmpty ? row[0] : service;
            for (var column = Labels + 1; column < Header.Cells.Length; column++)
            {
                if (ChangeIn(row, column) is not var (time, ban))
                    continue;
                Cell[] cells = [row[Labels], Header[column], time, ban, service];
                rows.Add(new Row(rows.Count, cells[..headings.Length]));
                origins.Add((row.Number, column));
            }
        }

        return Sheet with
        {
            Rows = rows,
            Origin = (row, _) => Sheet.At(origins[row].Row, origins[row].Column),
        };
    }

    /// <summary>Null for an empty cell. A ban on the diagonal only says that a task cannot follow itself.</summary>
    private (Cell Time, Cell Ban)? ChangeIn(Row row, int column)
    {
        var text = Notation.Plain(row[column].Text).ToLowerInvariant();
        var isDiagonal = row[Labels].Text == Header[column].Text;
        if (Blanks.Contains(text) || (isDiagonal && (text is "0" or "n/a" || Bans.Contains(text))))
            return null;
        if (row[Labels].IsEmpty || Header[column].IsEmpty)
            throw Sheet.At(row.Number, column).Exception("the time has no label beside it or above it.");
        return Bans.Contains(text) ? (Cell.Empty, new Cell("true")) : (row[column], Cell.Empty);
    }
}
