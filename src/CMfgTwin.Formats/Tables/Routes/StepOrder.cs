namespace CMfgTwin.Formats;

/// <summary>Tells which rows of a route are one step, and in which order the steps come.</summary>
internal sealed class StepOrder(TableReader reader, BoundTable table)
{
    private readonly List<Location> numbered = [];
    private readonly List<Location> unnumbered = [];
    private readonly List<Location> sideBySide = [];
    private readonly List<Location> outOfOrder = [];
    private readonly List<Location> renumbered = [];
    private readonly List<Location> lateOptions = [];
    private readonly List<Location> twiceListed = [];
    private readonly List<Location> alikeNames = [];
    private readonly List<(Location At, string Id)> revisits = [];

    /// <summary>The rows of each step then stand together, under an id of their own.</summary>
    public List<MapNode> Arrange(List<MapNode> rows)
    {
        var usesSequence = SequenceCounts(rows);
        var chains = rows.GroupBy(row => (row.Text("product"), row.Text("order"), row.Text("within"), row.Text("branch")));
        var arranged = chains.SelectMany(chain => Arrange(Named([.. chain]), usesSequence)).ToList();
        Tell();
        return arranged;
    }

    private static double? NumberOf(MapNode row) => row.Text("sequence") is { } text ? CellLooks.NumberIn(text) : null;

    /// <summary>A column that only counts the table's rows, or has the same value throughout, orders no steps.</summary>
    private bool SequenceCounts(List<MapNode> rows)
    {
        if (!table.Has("sequence") || table.IsStated("sequence"))
            return table.Has("sequence");
        var hasSeveralOwners = rows.DistinctBy(row => (row.Text("product"), row.Text("order"))).Skip(1).Any();
        return rows.DistinctBy(NumberOf).Skip(1).Any() && !(CountsRows(rows) && hasSeveralOwners);
    }

    private static bool CountsRows(List<MapNode> rows)
    {
        var numbers = rows.DistinctBy(row => row.At).Select(NumberOf).ToList();
        return numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == pair.First + 1);
    }

    /// <summary>Without a column of steps, a step is called by its number.</summary>
    private List<MapNode> Named(List<MapNode> rows)
    {
        if (table.Has("step") || table.Has("sequence"))
            return rows.ConvertAll(row => (row["step"] ?? row["branch"]) is null ? row.With("step", row["sequence"]) : row);

        // The machines of one cell have come from one row.
        numbered.Add(rows[0].At);
        var steps = rows.GroupBy(row => row.At).Index();
        return [.. steps.SelectMany(step => step.Item, (step, row) => row.With("step", RowNodes.Number(row.At, step.Index + 1)))];
    }

    private IEnumerable<MapNode> Arrange(List<MapNode> rows, bool usesSequence)
    {
        // 1, 2, 3 may count a route's rows as well as its steps. Then a step on two machines is still one step.
        var mayCountRows = usesSequence && table.Has("step") && !table.IsStated("sequence") && CountsRows(rows);
        var steps = (usesSequence && !mayCountRows ? BySequence(rows) : null) ?? ByRows(rows);
        if (mayCountRows)
        {
            renumbered.AddRange(
                steps.SelectMany(step => step.DistinctBy(NumberOf).Skip(1)).Select(row => (row["sequence"] ?? row).At)
            );
        }

        NameRevisits(steps);
        if (usesSequence && steps.TrueForAll(step => NumberOf(step[0]) is not null))
            LinkSideBySide(steps);
        FindDoubts(steps);
        return steps.SelectMany(step => step);
    }

    /// <summary>Null where a step has no number.</summary>
    private List<List<MapNode>>? BySequence(List<MapNode> rows)
    {
        var filled = new List<MapNode>();
        foreach (var row in rows)
        {
            var isSameStep = filled.Count > 0 && filled[^1].Text("step") == row.Text("step");
            filled.Add(row["sequence"] is null && isSameStep ? row.With("sequence", filled[^1]["sequence"]) : row);
        }

        if (filled.Find(row => NumberOf(row) is null) is { } lacking)
        {
            unnumbered.Add((lacking["sequence"] ?? lacking).At);
            return null;
        }

        return [.. filled.OrderBy(NumberOf).GroupBy(row => (NumberOf(row), row.Text("step"))).Select(step => step.ToList())];
    }

    /// <summary>
    /// A step's name may come again after other steps. On a machine that it has had, that is a second visit.
    /// On another it is one more option, as in a table that is sorted by machine.
    /// </summary>
    private List<List<MapNode>> ByRows(List<MapNode> rows)
    {
        var (steps, latest) = (new List<List<MapNode>>(), new Dictionary<string, List<MapNode>>());
        foreach (var run in Runs(rows))
        {
            var name = run[0].Text("step") ?? "";
            if (latest.TryGetValue(name, out var earlier) && !ShareAWay(earlier, run))
            {
                lateOptions.Add((run[0]["step"] ?? run[0]).At);
                earlier.AddRange(run);
                continue;
            }

            steps.Add(latest[name] = run);
        }

        // As in 30, 10, 20 or OP30, OP10, OP20.
        var names = steps.ConvertAll(step => step[0].Text("step") ?? "");
        var numbers = names.ConvertAll(CellLooks.NumberIn);
        var areAlike = !numbers.Contains(null) && names.DistinctBy(name => string.Concat(name.Where(char.IsLetter))).Count() == 1;
        var isLinked = rows.Exists(row => (row["after"] ?? row["sequence"]) is not null);
        if (areAlike && !isLinked && !numbers.Order().SequenceEqual(numbers))
            outOfOrder.Add((rows[0]["step"] ?? rows[0]).At);
        return steps;
    }

    private static List<List<MapNode>> Runs(List<MapNode> rows)
    {
        var runs = new List<List<MapNode>>();
        foreach (var row in rows)
        {
            if (runs.Count > 0 && runs[^1][0].Text("step") == row.Text("step"))
                runs[^1].Add(row);
            else
                runs.Add([row]);
        }

        return runs;
    }

    private static string WayOf(MapNode row) => YamlWriter.InLine(row.Only("service", "with", "needs"));

    private static bool ShareAWay(List<MapNode> earlier, List<MapNode> later) =>
        earlier.Select(WayOf).Intersect(later.Select(WayOf)).Any();

    private void NameRevisits(List<List<MapNode>> steps)
    {
        var taken = steps.Select(step => step[0].Text("step")).ToHashSet();
        var visits = new Dictionary<string, int>();
        foreach (var step in steps)
        {
            if (step[0]["step"] is not ScalarNode name || visits.TryAdd(name.Text, 1))
                continue;
            string id;
            do
                id = FormattableString.Invariant($"{name.Text}-{++visits[name.Text]}");
            while (!taken.Add(id));
            revisits.Add((name.At, id));
            for (var index = 0; index < step.Count; index++)
                step[index] = step[index].With("step", name with { Text = id }).With(RouteRows.FirstName, name);
        }
    }

    /// <summary>Each step then waits for all those of the number before.</summary>
    private void LinkSideBySide(List<List<MapNode>> steps)
    {
        var levels = steps.GroupBy(step => NumberOf(step[0])).ToList();
        if (levels.Count == steps.Count || steps.Exists(step => step.Exists(row => row["after"] is not null)))
            return;

        List<Node> before = [];
        foreach (var level in levels)
        {
            sideBySide.AddRange(level.Skip(1).Select(step => (step[0]["sequence"] ?? step[0]).At));
            foreach (var step in level)
                step[0] = step[0].With("after", new ListNode(step[0].At, before));
            before = [.. level.Select(step => step[0]["step"]).OfType<Node>()];
        }
    }

    private void FindDoubts(List<List<MapNode>> steps)
    {
        foreach (var step in steps.Where(step => step.Count > 1))
        {
            var repeated = step.GroupBy(row => YamlWriter.InLine(row.Only("service", "with", "cost", "quality")));
            twiceListed.AddRange(repeated.SelectMany(way => way.Skip(1)).Select(row => (row["service"] ?? row).At));
        }

        var names = steps.Select(step => step[0]["step"]).OfType<ScalarNode>();
        alikeNames.AddRange(
            names.GroupBy(name => Notation.Folded(name.Text)).SelectMany(alike => alike.Skip(1)).Select(name => name.At)
        );
    }

    private void Tell()
    {
        const string AddSequence = "add a column sequence that numbers the steps";
        if (revisits is [var (_, id), ..])
            reader.Note(revisits.ConvertAll(visit => visit.At), $"the step comes a second time, and is then called {id}.");
        if (numbered.Count > 0)
            reader.Note($"{table.Sheet.Source}: no column names the steps, so each row is one. They are called 1, 2 and so on.");
        reader.Warn(
            renumbered,
            "this counts as another way to do the step of that name above, although its number differs. "
                + "If it is a step of its own, give it another name."
        );
        reader.Warn(unnumbered, "the step has no number, so the steps of its route follow in the order of their rows.");
        const string SideBySide = "the step has the number of another, so both are done, and may run side by side.";
        if (table.IsStated("sequence"))
            reader.Note(sideBySide, SideBySide);
        else
            reader.Warn(sideBySide, SideBySide);
        reader.Warn(
            outOfOrder,
            "the steps of this route follow in the order of their rows, and not in that of their numbers. "
                + "To go by the numbers, name the column sequence."
        );
        reader.Warn(
            lateOptions,
            $"this counts as another way to do the step of that name above. If it is done again, {AddSequence}."
        );
        reader.Warn(
            twiceListed,
            $"the step has this service twice, and is done once, by either row. If it is done twice, {AddSequence}."
        );
        reader.Warn(
            alikeNames,
            "this counts as a step of its own, although another differs only in spelling. If they are one, spell them alike."
        );
    }
}
