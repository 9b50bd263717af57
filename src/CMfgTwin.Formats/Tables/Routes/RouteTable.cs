using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Steps as rows and back: a row for each option, and the columns within and branch for loops and choices.</summary>
internal sealed partial class RouteTable(TableReader reader)
{
    private static readonly string[] OptionKeys = [.. OrderShapes.Option.Keys.Select(key => key.Name)];
    private static readonly string[] StepKeys =
    [
        .. OrderShapes.Step.Keys.Skip(1).Where(key => !key.Shape.IsTable).Select(key => key.Name),
    ];

    public static IEnumerable<MapNode> RowsOf(Node? steps, MapNode place)
    {
        foreach (var step in steps.Maps())
        {
            var row = place.With("step", step["id"]).With(step.Only(StepKeys));
            foreach (var option in step["options"].Maps().DefaultIfEmpty(MapNode.Of(step.At)))
                yield return row.With(option);

            var inside = place.Only("product", "order").With("within", step["id"]);
            foreach (var inner in RowsOf(step["steps"], inside))
                yield return inner;
            foreach (var (index, branch) in step["one_of"].Maps().Index())
            {
                var label = branch.Text("id") is { } id
                    ? (Unnamed().IsMatch(id.TrimStart('\\')) ? "\\" : "") + id
                    : FormattableString.Invariant($"#{index + 1}");
                var within = inside.With("branch", new ScalarNode(step.At, label)).With("chance", branch["chance"]);
                foreach (var inner in RowsOf(branch["steps"], within).DefaultIfEmpty(within))
                    yield return inner;
            }
        }
    }

    /// <summary>The steps of each product and order. Their rows come from <see cref="RouteRows"/>.</summary>
    public List<OwnedSteps> Read(IEnumerable<MapNode> rows)
    {
        return
        [
            .. rows.GroupBy(row => (row.Text("product"), row.Text("order")))
                .Select(owned =>
                {
                    var key = owned.Key.Item2 is null ? "product" : "order";
                    var byParent = owned.ToLookup(row => row.Text("within") ?? "");
                    var placed = new HashSet<string> { "" };
                    var steps = Steps([.. byParent[""]], byParent, placed, 0);
                    foreach (var lost in byParent.Where(group => !placed.Contains(group.Key)))
                    {
                        reader.Reject(
                            lost.First()["within"]?.At ?? steps.At,
                            $"no step \"{lost.Key}\" can hold this one. Give it a row of its own."
                        );
                    }

                    var attributes = reader.Agreed(owned, TableKind.ProductAttributes, "product");
                    if (attributes is not null && key == "order")
                        reader.Reject(attributes.At, "the steps are an order's. Give its attributes in the table of orders.");
                    var first = owned.First();
                    return new OwnedSteps(key, first[key] as ScalarNode, steps with { At = first.At }, attributes);
                }),
        ];
    }

    [GeneratedRegex("^#[0-9]+$")]
    private static partial Regex Unnamed();

    private ListNode Steps(List<MapNode> rows, ILookup<string, MapNode> byParent, HashSet<string> placed, int depth)
    {
        // A row with a branch alone stands for a branch without steps.
        var steps = rows.Where(row => row["step"] is not null || row["branch"] is null || row["service"] is not null)
            .GroupBy(row => row.Text("step"));
        return new ListNode(rows.FirstOrDefault()?.At ?? default, [.. steps.Select(step => Step(step, byParent, placed, depth))]);
    }

    private MapNode Step(IGrouping<string?, MapNode> rows, ILookup<string, MapNode> byParent, HashSet<string> placed, int depth)
    {
        ListNode Nested(IEnumerable<MapNode> inside) => Steps([.. inside], byParent, placed, depth + 1);
        MapNode Branch(IGrouping<string, MapNode> branch)
        {
            var at = branch.First().At;
            return MapNode.Of(
                at,
                ("id", BranchId(branch.Key, at)),
                ("chance", reader.Agreed(branch, "chance", "step")),
                ("steps", Nested(branch))
            );
        }

        var first = rows.First();
        var options = rows.Select(row => row.Only(OptionKeys)).Where(option => option.Entries.Count > 0).ToList();
        var inner = rows.Key is { } id && depth < Node.DeepestNesting / 4 && placed.Add(id) ? byParent[id] : [];
        var loop = inner.Where(row => row["branch"] is null).ToList();
        var branches = inner
            .Where(row => row["branch"] is not null)
            .GroupBy(row => row.Text("branch") ?? "")
            .Select(Branch)
            .ToList();
        if (depth == 0 && (first["branch"] ?? first["chance"]) is { } stray)
            reader.Reject(stray.At, "only a step within a choice has a branch or a chance. Name the choice under within.");

        return MapNode.Of(
            first.At,
            [
                ("id", first["step"]),
                .. StepKeys.Select(key => (key, reader.Agreed(rows, key, "step"))),
                ("options", options.Count > 0 ? new ListNode(first.At, options) : null),
                ("steps", loop.Count > 0 ? Nested(loop) : null),
                ("one_of", branches.Count > 0 ? new ListNode(first.At, branches) : null),
            ]
        );
    }

    /// <summary>#1 stands for a branch without a name, and \#1 for one named #1.</summary>
    private static ScalarNode? BranchId(string text, Location at) =>
        Unnamed().IsMatch(text) ? null : new ScalarNode(at, Unnamed().IsMatch(text.TrimStart('\\')) ? text[1..] : text);
}

/// <summary>The steps of one product or order. The key says which of the two it is; only a product has attributes here.</summary>
internal sealed record OwnedSteps(string Key, ScalarNode? Owner, ListNode Steps, Node? Attributes);
