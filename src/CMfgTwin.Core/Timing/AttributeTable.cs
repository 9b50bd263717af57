using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// A service's set-ups in a shop with attributes, by the numbers of <see cref="FamilyNumbers"/>. The parts of each change are
/// added up once, when its row is first asked for. Families may be added while other threads read.
/// </summary>
internal sealed class AttributeTable
{
    private readonly Lock gate = new();
    private readonly AttributeRule[] rules;
    private readonly List<Row> rows = [];
    private readonly Dictionary<string, Row> rowsByName = [];

    /// <summary>Changes that have the same parts share one object.</summary>
    private readonly Dictionary<(Changeover, Changeover), Changeover> sums = [];

    /// <summary>
    /// By family. Those that differ in nothing that the service names share a row. Those that it never gets have the first.
    /// </summary>
    private Row[] rowOf;

    public AttributeTable(IReadOnlyList<Setup> setups)
    {
        rules = [.. setups.GroupBy(setup => setup.Key).Select(entries => new AttributeRule(entries))];
        rowOf = [RowFor(_ => null)];
    }

    /// <inheritdoc cref="SetupTable.MakeRoom"/>
    public void MakeRoom(int familyCount)
    {
        if (familyCount > rowOf.Length)
            rowOf = [.. rowOf, .. Enumerable.Repeat(rowOf[0], familyCount)];
    }

    /// <summary>Tells it of a family that the service may get, with its value for each attribute.</summary>
    public void Add(int family, Func<string, string?> valueOf)
    {
        if (rowOf[family] == rowOf[0])
            rowOf[family] = RowFor(valueOf);
    }

    /// <summary>In ticks. Both families are above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NominalTime(int from, int to)
    {
        var (times, column) = (rowOf[from].NominalTimes, rowOf[to].Column);
        return (uint)column < (uint)times.Length ? times[column] : Completed(rowOf[from]).NominalTimes[column];
    }

    /// <inheritdoc cref="SetupTable.Between"/>
    public Changeover? Between(int from, int to)
    {
        var (row, column) = (rowOf[Math.Abs(from)], rowOf[to].Column);
        if (from < 0 && row.Column == column)
            return null;
        var changes = row.Changes;
        return column < changes.Length ? changes[column] : Completed(row).Changes[column];
    }

    private Row RowFor(Func<string, string?> valueOf)
    {
        var values = Array.ConvertAll(rules, rule => new AttributeValue(valueOf(rule.Attribute)));
        var name = FamilyNumbers.NameOf(values.Select(value => value.Text));
        lock (gate)
        {
            if (!rowsByName.TryGetValue(name, out var row))
                rows.Add(row = rowsByName[name] = new Row(rows.Count, values));
            return row;
        }
    }

    /// <summary>Gives a row the columns that it lacks.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Row Completed(Row row)
    {
        lock (gate)
        {
            row.Changes = [.. row.Changes, .. rows.Skip(row.Changes.Length).Select(to => AddUp(row, to))];
            row.NominalTimes = Array.ConvertAll(row.Changes, change => change?.TimeAt(Level.Nominal) ?? 0);
            return row;
        }
    }

    private Changeover? AddUp(Row from, Row to)
    {
        Changeover? whole = null;
        for (var index = 0; index < rules.Length; index++)
        {
            if (rules[index].Between(from.Values[index], to.Values[index]) is { } part)
                whole = whole is null ? part : sums.GetValueOrDefault((whole, part)) ?? (sums[(whole, part)] = whole.Plus(part));
        }

        return whole;
    }

    /// <summary>
    /// One way in which the service can be set up, with the changes from there by column. Its arrays are replaced, never
    /// changed.
    /// </summary>
    private sealed class Row(int column, AttributeValue[] values)
    {
        public int Column => column;

        public AttributeValue[] Values => values;

        public Changeover?[] Changes { get; set; } = [];

        public double[] NominalTimes { get; set; } = [];
    }
}
