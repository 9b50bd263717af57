using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace CMfgTwin.Formats;

/// <summary>Reads one YAML document, with anchors, aliases and merge keys, keeping each value's line and column.</summary>
internal sealed class YamlTree
{
    /// <summary>A few lines of nested aliases can stand for billions of values.</summary>
    private const long MostValuesFromAliases = 5_000_000;

    private readonly Parser parser;
    private readonly Func<Mark, Location> locate;
    private readonly Dictionary<string, (Node Node, long Size)> anchors = [];
    private long mostValues = Node.MostValues;
    private long values;
    private long valuesFromAliases;

    private YamlTree(string text, Func<Mark, Location> locate)
    {
        parser = new Parser(new StringReader(text));
        this.locate = locate;
    }

    public static Node Parse(string text, string source, long mostValues) =>
        new YamlTree(text, mark => new Location(source, (int)mark.Line, (int)mark.Column))
        {
            mostValues = mostValues,
        }.ReadDocument(text);

    /// <summary>Reads a value that comes from no file, so that all its parts have one location.</summary>
    public static Node ParseValue(string text, Location at) => new YamlTree(text, _ => at).ReadDocument(text);

    private Node ReadDocument(string text)
    {
        try
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
                throw locate(Mark.Empty).Exception("there is nothing but comments here.");
            var root = ReadValue(0);
            parser.Consume<DocumentEnd>();
            while (parser.TryConsume<DocumentStart>(out var next))
            {
                if (ReadValue(0) is not ScalarNode { IsNull: true })
                    throw locate(next.Start).Exception("a second document starts here. Keep one in a file.");
                parser.Consume<DocumentEnd>();
            }

            return root;
        }
        catch (YamlException exception)
        {
            throw Explain(exception.Start, exception.Message, text);
        }
        catch (InvalidOperationException)
        {
            // YamlDotNet's scanner fails in this way on some brackets that are never closed.
            throw Explain(parser.Current?.Start ?? Mark.Empty, "", text);
        }
    }

    private InputException Explain(Mark mark, string cause, string text)
    {
        // For a tab, the parser names the start of the value that it was reading.
        if (
            cause.Contains("tab", StringComparison.Ordinal)
            && Array.FindIndex(text.Split('\n'), (int)mark.Line - 1, line => line.TrimStart(' ').StartsWith('\t'))
                is >= 0
                    and var tabbed
        )
        {
            return locate(new Mark(0, tabbed + 1, 1)).Exception("this is not valid YAML. Indent with spaces, not tabs.");
        }

        return locate(mark)
            .Exception(
                $"this is not valid YAML. {cause.TrimEnd('.')}{(cause.Length > 0 ? ". " : "")}Check the indentation, brackets, commas and quotes from here on."
            );
    }

    private Node ReadValue(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
            return Resolve(alias);
        var (start, before) = (parser.Consume<NodeEvent>(), values++);
        var at = locate(start.Start);
        if (values - valuesFromAliases > mostValues)
            throw Document.TooLarge(at);
        if (depth > Node.DeepestNesting)
            throw at.Exception($"values are nested more than {Node.DeepestNesting} deep.");
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(
                at,
                scalar.Value,
                scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" }
            ),
            SequenceStart => new ListNode(at, ReadItems(depth + 1)),
            _ => new MapNode(at, ReadEntries(depth + 1)),
        };
        if (!start.Anchor.IsEmpty)
            anchors[start.Anchor.Value] = (node, values - before);
        return node;
    }

    private Node Resolve(AnchorAlias alias)
    {
        var name = alias.Value.Value;
        if (!anchors.TryGetValue(name, out var anchor))
            throw locate(alias.Start).Exception($"no anchor \"{name}\" above. {Suggestion.For(name, anchors.Keys)}");
        values += anchor.Size;
        return (valuesFromAliases += anchor.Size) <= MostValuesFromAliases
            ? anchor.Node
            : throw locate(alias.Start)
                .Exception(
                    $"the aliases stand for more than {MostValuesFromAliases} values. Use products for steps that orders share."
                );
    }

    private List<Node> ReadItems(int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadValue(depth));
        return items;
    }

    private List<Entry> ReadEntries(int depth)
    {
        var (entries, merged) = (new List<Entry>(), new List<Entry>());
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (ReadValue(depth), ReadValue(depth));
            if (key is not ScalarNode name)
                throw key.At.Exception($"a key must be a word, not {key.Kind}.");
            var sources = (value as ListNode)?.Items ?? [value];
            if (name.Text == "<<" && sources.All(source => source is MapNode))
                merged.AddRange(sources.Cast<MapNode>().SelectMany(map => map.Entries));
            else
                entries.Add(new Entry(name, value));
        }

        if (merged.Count > 0)
            entries.AddRange([.. merged.ExceptBy(entries.Select(entry => entry.Key.Text), entry => entry.Key.Text)]);
        return entries;
    }
}
