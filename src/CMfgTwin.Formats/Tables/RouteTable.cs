using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Steps as rows and back: a row for each option, and the columns within and branch for loops and choices.</summary>
internal sealed partial class RouteTable(TableReader reader)
{
    private static readonly string[] OptionKeys = [.. Shapes.Option.Keys.Select(key => key.Name)];
    private static readonly string[] StepKeys =
    [
        .. Shapes.Step.Keys.Skip(1).Where(key => !key.Shape.IsTable).Select(key => key.Name),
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

    /// <summary>The steps of each product and order. An empty cell for the owner, or for the step of an option, means the one above.</summary>
    public List<(string Key, ScalarNode? Owner, ListNode Steps)> Read(IEnumerable<MapNode> rows)
    {
        var filled = new List<MapNode>();
        foreach (var row in rows)
        {
            if (row["product"] is not null && row["order"] is { } order)
                reader.Reject(order.At, "a step belongs to a product or to an order. Empty one of the two.");
            var above = (row["product"] ?? row["order"]) is null && filled.Count > 0 ? filled[^1] : MapNode.Of(row.At);
            filled.Add(
                row.With(
                    row["step"] is null && row["branch"] is null
                        ? above.Only("product", "order", "step", "within", "branch")
                        : above.Only("product", "order")
                )
            );
        }

        return
        [
            .. filled
                .GroupBy(row => (row.Text("product"), row.Text("order")))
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
                    return (key, owned.First()[key] as ScalarNode, steps with { At = owned.First().At });
                }),
        ];
    }

    [GeneratedRegex("^#[0-9]+$")]
    private static partial Regex Unnamed();

    private ListNode Steps(List<MapNode> rows, ILookup<string, MapNode> byParent, HashSet<string> placed, int depth) =>
        new(
            rows.FirstOrDefault()?.At ?? default,
            [
                .. rows.Where(row => row["step"] is not null || row["branch"] is null || row["service"] is not null)
                    .GroupBy(row => row.Text("step"))
                    .Select(step =>
                    {
                        var first = step.First();
                        var options = step.Select(row => row.Only(OptionKeys)).Where(option => option.Entries.Count > 0).ToList();
                        var inner =
                            step.Key is { } id && depth < Node.DeepestNesting / 4 && placed.Add(id)
                                ? byParent[id].ToLookup(row => row["branch"] is not null)
                                : null;
                        var branches = inner
                            ?[true].GroupBy(row => row.Text("branch") ?? "")
                            .Select(branch =>
                                MapNode.Of(
                                    branch.First().At,
                                    (
                                        "id",
                                        Unnamed().IsMatch(branch.Key)
                                            ? null
                                            : new ScalarNode(
                                                branch.First().At,
                                                Unnamed().IsMatch(branch.Key.TrimStart('\\')) ? branch.Key[1..] : branch.Key
                                            )
                                    ),
                                    ("chance", Agreed(branch, "chance")),
                                    ("steps", Steps([.. branch], byParent, placed, depth + 1))
                                )
                            )
                            .ToList();
                        if (depth == 0 && (first["branch"] ?? first["chance"]) is { } stray)
                        {
                            reader.Reject(
                                stray.At,
                                "only a step within a choice has a branch or a chance. Name the choice under within."
                            );
                        }
                        return MapNode.Of(
                            first.At,
                            [
                                ("id", first["step"]),
                                .. StepKeys.Select(key => (key, Agreed(step, key))),
                                ("options", options.Count > 0 ? new ListNode(first.At, options) : null),
                                (
                                    "steps",
                                    inner?.Contains(false) == true ? Steps([.. inner[false]], byParent, placed, depth + 1) : null
                                ),
                                ("one_of", branches?.Count > 0 ? new ListNode(first.At, branches) : null),
                            ]
                        );
                    }),
            ]
        );

    /// <summary>What several rows say of one thing.</summary>
    private Node? Agreed(IEnumerable<MapNode> rows, string key)
    {
        var values = rows.Select(row => row[key]).OfType<Node>().DistinctBy(YamlWriter.InLine).ToList();
        if (values.Count > 1)
        {
            reader.Reject(
                values[1].At,
                FormattableString.Invariant(
                    $"this differs from row {values[0].At.Line}, which is about the same step. Make them agree, or leave one empty."
                ),
                key
            );
        }

        return values.FirstOrDefault();
    }
}
