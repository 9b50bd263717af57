using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Rows of routes that name a person or a tool, which a step needs beside its machine.</summary>
internal static partial class HelperRows
{
    public static bool IsHelper(string role) => HelperWords().IsMatch(role);

    /// <summary>Moves those that have such a role into the "with" of their step's other rows.</summary>
    public static List<MapNode> Join(TableReader reader, List<MapNode> rows)
    {
        var (joined, helping, doubtful) = (new List<MapNode>(), new List<Location>(), new List<Location>());
        foreach (var step in RouteRows.StepsOf(rows))
        {
            var helpers = step.Where(row => row["service"] is not null && IsHelper(row.Text("role") ?? "")).ToList();
            if (helpers.Count == 0 || helpers.Count == step.Count)
            {
                doubtful.AddRange(SeemingHelpers(step));
                joined.AddRange(step);
                continue;
            }

            // The links of a step stand in its first row, which may be a helper's.
            var names = helpers.Select(row => row["service"]).OfType<Node>().ToList();
            var links = step[0].Only("after");
            helping.AddRange(names.Select(name => name.At));
            foreach (var row in step.Where(row => !helpers.Contains(row)))
            {
                joined.Add(
                    row.With(links).With("with", new ListNode(row.At, [.. (row["with"] as ListNode)?.Items ?? [], .. names]))
                );
            }
        }

        reader.Note(helping, "the step needs this beside its machine, for as long as the machine.");
        reader.Warn(
            doubtful,
            "the step needs either this or its other service. If it needs both, put this one in a column with."
        );
        return joined;
    }

    /// <summary>A step on "lathe" or "operator" more likely needs both.</summary>
    private static IEnumerable<Location> SeemingHelpers(List<MapNode> step)
    {
        var services = step.Where(row => row["role"] is null).Select(row => row["service"]).OfType<ScalarNode>().ToList();
        var helpers = services.FindAll(service => IsHelper(service.Text));
        return helpers.Count < services.Count ? helpers.Select(helper => helper.At) : [];
    }

    [GeneratedRegex(
        @"^(operator|worker|labou?r|person(nel)?|people|crew|staff|human|setter|tool(ing)?|fixture|mou?ld)s?(?!\p{L})"
            + "|^(人|工人|操作|模具|工装|夹具)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex HelperWords();
}
