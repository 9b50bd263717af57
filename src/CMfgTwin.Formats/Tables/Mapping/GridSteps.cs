namespace CMfgTwin.Formats;

/// <summary>What a mapping does to the rows of a file: fill_down, where and join. Each says what it has left out.</summary>
internal sealed class GridSteps(TableReader reader, RowGrid grid)
{
    /// <summary>Parts the values of a join's columns. No cell holds it.</summary>
    private const char Gap = '\u001f';

    /// <summary>The columns that they have used, which need no warning.</summary>
    public HashSet<int> Used { get; } = [];

    /// <summary>The columns of joined tables that only repeat what the rows were matched by.</summary>
    public HashSet<int> Repeated { get; } = [];

    public void FillDown(ScalarNode heading)
    {
        if (grid.ColumnOf(reader, heading) is not { } column)
            return;
        foreach (var (above, line) in grid.Lines.Zip(grid.Lines.Skip(1)).Where(pair => pair.Second[column].IsEmpty))
            line.Cells[column] = above[column];
    }

    public void Keep(RowCondition condition)
    {
        if (grid.ColumnOf(reader, condition.Heading) is not { } column)
            return;

        Used.Add(column);
        var lines = grid.Lines.ToLookup(line => condition.Admits(grid.TextOf(line, column)));
        var counts = lines[false].CountBy(line => line[column].Text).OrderByDescending(value => value.Value);
        var values = Answer.Join(counts.Select(value => $"{(value.Key == "" ? "nothing" : $"\"{value.Key}\"")} ({value.Value})"));
        var heading = grid.Headings[column].Text;
        if (lines[false].Any())
        {
            var message = $"where leaves out {Share(lines[false].Count(), grid.Lines.Count)}, with {values} under \"{heading}\".";
            if (lines[true].Any() && !lines[false].Any(line => line[column].IsEmpty))
                reader.Note($"{grid.Source}: {message}");
            else
                reader.Warn([grid.At(null, column)], message);
        }

        grid.Lines = [.. lines[true]];
        grid.LeftOut.AddRange(lines[false]);
    }

    /// <summary>A row without a partner stays, with empty cells for the other table's columns.</summary>
    public void Join(RowGrid other, SourceJoin join)
    {
        var ours = join.On.Select(pair => grid.ColumnOf(reader, pair.Ours)).OfType<int>().ToList();
        var theirs = join.On.Select(pair => other.ColumnOf(reader, pair.Theirs)).OfType<int>().ToList();
        reader.ThrowIfAny();

        static string KeyOf(RowGrid table, RowGrid.Line line, List<int> columns, Func<string, string> spelt) =>
            string.Join(Gap, columns.Select(column => spelt(table.TextOf(line, column))));
        var keyed = other.Lines.Where(line => theirs.Exists(column => !line[column].IsEmpty)).ToList();
        var exact = keyed.ToLookup(line => KeyOf(other, line, theirs, text => text));
        var loose = keyed.ToLookup(line => KeyOf(other, line, theirs, Spellings.Loose));
        var (alone, respelt) = (new List<Location>(), new List<Location>());
        var taken = new HashSet<RowGrid.Line>(ReferenceEqualityComparer.Instance);
        IEnumerable<RowGrid.Line> PartnersOf(RowGrid.Line line)
        {
            var partners = exact[KeyOf(grid, line, ours, text => text)];
            if (!partners.Any())
            {
                partners = loose[KeyOf(grid, line, ours, Spellings.Loose)];
                (partners.Any() ? respelt : alone).Add(grid.At(line, ours[0]));
            }

            taken.UnionWith(partners);
            return partners;
        }

        var count = grid.Lines.Count;
        Used.UnionWith(ours);
        Repeated.UnionWith(theirs.Select(column => grid.Headings.Count + column));
        grid.Join(other, PartnersOf);
        reader.Note(respelt, $"the row matches one of {other.Source} that differs in case, spacing or leading zeros.");
        TellOfJoin(other, alone, count, other.Lines.Count - taken.Count);
    }

    private static string Share(int part, int whole) => $"{Readout.Number(part)} of {Readout.Count(whole, "row")}";

    private void TellOfJoin(RowGrid other, List<Location> alone, int count, int aloneThere)
    {
        var there = aloneThere == 0 ? "" : $" Of that table, {Share(aloneThere, other.Lines.Count)} had no partner here.";
        if (alone.Count == count && count > 0)
        {
            reader.Warn(
                [alone[0]],
                $"no row has a partner in {other.Source}, so its columns stay empty. Look at the headings under on."
            );
        }
        else if (alone.Count > 0)
        {
            reader.Note(
                $"{grid.Source}: {Share(alone.Count, count)} had no partner in {other.Source}, first line {alone[0].Line}.{there}"
            );
        }
        else if (aloneThere > 0)
        {
            reader.Note($"{other.Source}: {Share(aloneThere, other.Lines.Count)} had no partner in {grid.Source}.");
        }
    }
}
