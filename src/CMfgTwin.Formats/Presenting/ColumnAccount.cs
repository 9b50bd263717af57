namespace CMfgTwin.Formats;

/// <summary>Which column became which key, in which unit, and what its values come to.</summary>
internal sealed class ColumnAccount(TableReading reading)
{
    public static readonly string[] Headings = ["table", "file", "column", "key", "unit", "values", "sum", "summary"];

    private const int ExamplesShown = 3;

    private readonly BoundTable table = reading.Table;

    /// <summary>A row for each column, in their order. One that is not read has no key.</summary>
    public IEnumerable<object?[]> Rows()
    {
        var keys = table.Keys.Select(key => (table.Columns[key.Name].Index, Row: OfKey(key)));
        var units = table.Keys.Where(key => table.Columns[key.Name].UnitIndex is not null)
            .Select(key => OfTexts(table.Columns[key.Name].UnitIndex ?? 0, $"unit of {key.Name}"));
        var attributes = (table.Mapping?.Attributes ?? []).Select(each => OfTexts(each.Value, $"attributes.{each.Key}"));
        var unread = table
            .Unread.Where(column => table.Mapping?.Repeated.Contains(column) != true)
            .Select(column => OfTexts(column, null));
        return keys.Concat(units).Concat(attributes).Concat(unread).OrderBy(column => column.Index).Select(column => column.Row);
    }

    /// <summary>As in "27 rows, and 3 that are left out".</summary>
    public string RowCounts() =>
        Readout.Count(table.Rows.Count, "row")
        + (table.LeftOut.Count > 0 ? $"; {Readout.Number(table.LeftOut.Count)} left out" : "");

    private object?[] Row(int column, string? key, string? unit, double? sum, string summary) =>
        [
            table.Kind.Name,
            table.At(table.Header, column).Source,
            table.Header[column].Text,
            key,
            unit,
            table.Rows.Filled(column).Count(),
            sum,
            summary,
        ];

    private (int Index, object?[] Row) OfTexts(int column, string? key)
    {
        var texts = table.Rows.Filled(column).Select(cell => cell.Text).Distinct().ToList();
        var examples = string.Join("; ", texts.Take(ExamplesShown));
        var summary = texts.Count > ExamplesShown ? $"{Readout.Number(texts.Count)} different: {examples}; …" : examples;
        return (column, Row(column, key, null, null, summary));
    }

    private object?[] OfKey(Key key)
    {
        var column = table.Columns[key.Name];
        var values = reading.Values.Select(row => ValueOf(row, key)).OfType<ScalarNode>().ToList();
        var numbers = values.Select(value => value.Number()).OfType<double>().ToList();
        if (key.Shape.Kind is ValueKind.Instant or ValueKind.Date && numbers.Count < values.Count)
        {
            var dates = values
                .Where(value => value.Number() is null)
                .Select(date => Shown(date.Text))
                .Order(StringComparer.Ordinal);
            return Row(column.Index, key.Name, "date", null, Range(dates.First(), dates.Last()));
        }

        if (numbers.Count == 0 || key.Shape.Kind == ValueKind.Text)
            return OfTexts(column.Index, key.Name).Row;

        // Figures are shown in the column's own unit, as the ERP has them.
        var (unit, factor) = UnitOf(key, column);
        numbers = numbers.ConvertAll(number => Rounding.Tidy(number * factor));
        var addsUp = UnitColumns.IsTime(key) || key.Name is "quantity" or "pieces" or "done" or "stock" or "capacity";
        var range = Range(Readout.Number(numbers.Min()), Readout.Number(numbers.Max()));
        return Row(column.Index, key.Name, unit, addsUp ? Rounding.Tidy(numbers.Sum()) : null, range);
    }

    /// <summary>To the minute, as in 2026-03-02 08:00.</summary>
    private static string Shown(string isoDate) =>
        isoDate[..Math.Min(isoDate.Length, "2026-03-02T08:00".Length)].Replace('T', ' ');

    private static string Range(string least, string most) => least == most ? least : $"{least} to {most}";

    /// <summary>The ends of an estimate have been read into one list with its likeliest value.</summary>
    private static Node? ValueOf(MapNode row, Key key)
    {
        if (row[key.Name] is ListNode { Items: [_, var likeliest, _] } && key.Shape.IsEstimate)
            return likeliest;
        if (row[key.Name] is { } value)
            return value;
        var ends = (row[key.Name[..Math.Max(0, key.Name.LastIndexOf('_'))]] as ListNode)?.Items ?? [];
        if (key.Name.EndsWith("_low", StringComparison.Ordinal))
            return ends.ElementAtOrDefault(0);
        return key.Name.EndsWith("_high", StringComparison.Ordinal) ? ends.ElementAtOrDefault(ends.Count - 1) : null;
    }

    /// <summary>The unit in words, and what turns a value in the scenario's unit back into it.</summary>
    private (string? Unit, double Factor) UnitOf(Key key, Column column)
    {
        var own = reading.Frame.Unit;
        if (UnitColumns.IsTime(key) || key.Shape.Kind == ValueKind.Instant)
        {
            var perPiece = UnitColumns.IsOrEndOf(key, "time") && table.Kind.KeyNamed("fixed_time") is not null;
            var what = table.Has("per") ? $" for \"{table.HeadingOf("per")}\" pieces" : " a piece";
            var (seconds, pieces) = ColumnUnit.OfTime(column.Unit) ?? (reading.Frame.SecondsPerUnit, 1);
            var unit = ColumnUnit.OfTime(column.Unit) is null ? own : column.Unit;
            return (unit + (perPiece && pieces == 1 ? what : ""), reading.Frame.SecondsPerUnit / seconds * pieces);
        }

        if (key.Shape.Kind == ValueKind.RateEstimate)
        {
            return ColumnUnit.SecondsOfRate(column.Unit) is { } seconds
                ? (column.Unit, seconds / reading.Frame.SecondsPerUnit)
                : ($"pcs/{own}", 1);
        }

        return (column.Unit.Length > 0 ? column.Unit : null, column.Unit == "%" ? 100 : 1);
    }
}
