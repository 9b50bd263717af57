namespace CMfgTwin.Formats;

/// <summary>A sheet, and where its known columns stand.</summary>
internal sealed record BoundTable(Sheet Sheet, TableKind Kind, Row Header, Dictionary<string, int> Columns)
{
    /// <summary>The typed text of all cells that hold numbers or dates.</summary>
    public IEnumerable<string> Figures
    {
        get
        {
            var withFigures = Kind.AllColumns.Where(key =>
                key.Shape is not ({ Kind: ValueKind.Text } or { Item.Kind: not ValueKind.Date })
            );
            var indexes = withFigures.Where(key => Columns.ContainsKey(key.Name)).Select(key => Columns[key.Name]).ToList();
            return Sheet
                .Below(Header)
                .SelectMany(row => indexes.Select(index => row[index]))
                .Where(cell => cell is { IsEmpty: false, Kind: CellKind.Text })
                .Select(cell => cell.Text);
        }
    }
}
