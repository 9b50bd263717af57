using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Finds the columns that a mapping names under columns, values and ignore.</summary>
internal sealed class StatedColumns(TableReader reader, RowGrid grid, TableKind kind, TableMapping mapping)
{
    private const string AttributePrefix = "attributes.";
    private const string UnitSuffix = "_unit";

    private readonly Dictionary<string, Column> columns = [];

    /// <summary>The key that a mapping means by a name. It may use the other names of a column, such as machine.</summary>
    public static string? KeyFor(TableKind kind, string name)
    {
        if (kind == TableKind.Operations && name == "id")
            return "order";
        return kind.KeyNamed(name)?.Name ?? kind.NameOf(name);
    }

    /// <summary>By key. What is no key goes into the mapping.</summary>
    public Dictionary<string, Column> Find()
    {
        var source = mapping.Source;
        foreach (var (key, heading) in source.Columns)
        {
            // "per: 100" needs no column.
            var isFigure = key.Text == "per" && heading.Number() is not null && grid.ColumnsOf(heading.Text).Count == 0;
            if ((isFigure ? AddConstant(key, heading) : ColumnOf(heading)) is { } column)
                Take(key, column);
        }

        foreach (var (key, value) in source.Values)
            Take(key, AddConstant(key, value));
        foreach (var heading in source.Ignored)
            mapping.Ignored.UnionWith(grid.ColumnsOf(heading.Text));

        // Whoever lists the statuses that count has decided.
        var chosen = (source.File?.Where ?? []).Where(condition => !condition.IsExclusion);
        var statuses = chosen.Where(condition => kind.NameOf(condition.Heading.Text) == "status");
        mapping.Ignored.UnionWith(statuses.SelectMany(condition => grid.ColumnsOf(condition.Heading.Text)));
        return columns;
    }

    /// <summary>Of two columns with one heading the first is taken, which matters only if they differ.</summary>
    private int? ColumnOf(ScalarNode heading)
    {
        if (grid.ColumnOf(reader, heading) is not { } column)
            return null;
        var twins = grid.ColumnsOf(heading.Text).Skip(1).Where(twin => !mapping.Ignored.Contains(twin)).ToList();
        foreach (var twin in twins)
        {
            if (grid.Lines.Find(line => !line[twin].IsEmpty && line[twin].Text != line[column].Text) is not { } line)
                continue;
            var (first, other) = (grid.At(line, column), grid.At(line, twin));
            var fix =
                first.Source == other.Source
                    ? "Rename one"
                    : $"For this one write \"{Path.GetFileName(other.Source)}: {heading.Text}\"";
            reader.Warn(
                [other],
                $"two columns are called \"{heading.Text}\", and differ. The other is read: {first.NameBeside(other)}. {fix}."
            );
        }

        mapping.Ignored.UnionWith(twins);
        return column;
    }

    private int AddConstant(ScalarNode key, Node value)
    {
        var text = YamlWriter.InLine(value);
        var isNumber =
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number);
        return grid.AddConstant($"{key.Text} = {text}", new Cell(text, isNumber ? CellKind.Number : CellKind.Text), value.At);
    }

    private void Take(ScalarNode name, int column)
    {
        var timed = name.Text.EndsWith(UnitSuffix, StringComparison.Ordinal)
            ? KeyFor(kind, name.Text[..^UnitSuffix.Length])
            : null;
        if (name.Text.StartsWith(AttributePrefix, StringComparison.Ordinal) && kind.KeyNamed("attributes") is not null)
        {
            mapping.Attributes[name.Text[AttributePrefix.Length..]] = column;
        }
        else if (KeyFor(kind, name.Text) is { } key)
        {
            TakeKey(name, key, column);
        }
        else if (timed is not null || name.Text == "unit")
        {
            mapping.UnitColumns[timed ?? ""] = column;
        }
        else
        {
            reader.Reject(
                name.At,
                $"{kind.Name} have no key \"{name.Text}\". {Suggestion.For(name.Text, kind.AllColumns.Select(key => key.Name))}"
            );
        }
    }

    private void TakeKey(ScalarNode name, string key, int column)
    {
        var heading = grid.Headings[column].Text;
        var isMeasured =
            kind.KeyNamed(key) is { Shape.Kind: ValueKind.Duration or ValueKind.TimeEstimate or ValueKind.RateEstimate };
        var unit = isMeasured ? HeadingWords.Of(heading).Unit : Heading.Of(heading).Unit;
        if (grid.IsConstant(column) || key is "per" or "sequence")
            unit = "";
        if (!columns.TryAdd(key, new Column(column, unit, Naming.Stated)))
            reader.Reject(name.At, $"{key} is given twice. Remove one.");
    }
}
