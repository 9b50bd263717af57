using System.Globalization;
using System.Xml;

namespace CMfgTwin.Formats;

/// <summary>
/// Reads an XES log (IEEE 1849) as a stream of rows, one for each event. Its columns are the keys of the attributes.
/// Those of the trace have "case:" before them. Attributes that are nested in others are passed over.
/// </summary>
internal sealed class XesSheet
{
    /// <summary>The column of a trace's name.</summary>
    public const string TraceName = TracePrefix + "concept:name";

    private const string TracePrefix = "case:";
    private const int MostKeys = 1000;

    /// <summary>A trace's attributes should come first. So many of its events wait for those that come later.</summary>
    private const int MostEventsHeld = 10_000;

    private readonly XesFile file;
    private readonly OrderedDictionary<string, bool> keys = new() { [TraceName] = true };

    private XesSheet(XesFile file) => this.file = file;

    /// <summary>It goes through the file once, since any event may bring a new key.</summary>
    public static (Sheet Sheet, Row Header) Open(FileContent file, ReadOptions options)
    {
        var xes = new XesSheet(new XesFile(file, options));
        if (xes.Events().LastOrDefault().Cells is null)
            throw new Location(file.Path).Exception("the log has no events.");
        var sheet = new Sheet(file.Path, null, xes.Events()) { Origin = (line, _) => new Location(file.Path, line, 1) };
        return (sheet, new Row(0, [.. xes.keys.Keys.Select(key => new Cell(key))]));
    }

    private static Cell ValueOf(XmlReader attribute)
    {
        var text = attribute.GetAttribute("value")?.Trim() ?? "";
        var isNumber = attribute.LocalName is "int" or "float";
        if (!isNumber || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return new Cell(text);

        // Data frames write NaN for an empty cell.
        return double.IsFinite(number) ? new Cell(text, CellKind.Number) : Cell.Empty;
    }

    private IEnumerable<Row> Events()
    {
        var trace = new List<(int Column, Cell Value)>();
        var held = new List<Row>();
        var traces = 0;
        var (isInTrace, eventDepth) = (false, -1);
        foreach (var element in file.Elements())
        {
            if (element.Depth <= eventDepth)
                eventDepth = -1;
            if (element.Depth == 1 || (eventDepth < 0 && held.Count >= MostEventsHeld))
            {
                foreach (var row in held)
                    yield return With(row, trace);
                held.Clear();
            }

            if (element.Depth == 1)
            {
                isInTrace = element.LocalName == "trace";
                trace.Clear();
                if (isInTrace)
                    trace.Add((0, new Cell(FormattableString.Invariant($"trace {++traces}"))));
            }

            if (element.LocalName == "event" && element.Depth == (isInTrace ? 2 : 1))
            {
                eventDepth = element.Depth;
                held.Add(new Row(XesFile.LineOf(element), NoCells(keys.Count)));
            }
            else if (eventDepth >= 0 && element.Depth == eventDepth + 1)
            {
                held[^1] = With(held[^1], ColumnOf(element, ""), ValueOf(element));
            }
            else if (isInTrace && element.Depth == 2)
            {
                var column = ColumnOf(element, TracePrefix);
                trace.RemoveAll(known => known.Column == column);
                trace.Add((column, ValueOf(element)));
            }
        }

        foreach (var row in held)
            yield return With(row, trace);
    }

    private static Cell[] NoCells(int count)
    {
        var cells = new Cell[count];
        Array.Fill(cells, Cell.Empty);
        return cells;
    }

    private static Row With(Row row, List<(int Column, Cell Value)> values)
    {
        foreach (var (column, value) in values)
            row = With(row, column, value);
        return row;
    }

    /// <summary>The row only has to grow while the keys are being found.</summary>
    private static Row With(Row row, int column, Cell value)
    {
        if (column >= row.Cells.Length)
            row = row with { Cells = [.. row.Cells, .. NoCells(column + 1 - row.Cells.Length)] };
        row.Cells[column] = value;
        return row;
    }

    private int ColumnOf(XmlReader attribute, string prefix)
    {
        var key = prefix + attribute.GetAttribute("key");
        if (keys.TryGetValue(key, out _, out var column))
            return column;
        var at = new Location(file.Path, XesFile.LineOf(attribute), 1);
        if (keys.Count == MostKeys)
            throw at.Exception($"the log has more than {MostKeys} kinds of attribute.");
        keys.Add(key, true);
        return keys.Count - 1;
    }
}
