using System.Text;
using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Reads JSON, with comments and trailing commas, keeping each value's line and column.</summary>
internal sealed class JsonTree
{
    private static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Node.DeepestNesting,
    };

    private readonly byte[] bytes;
    private Location location;
    private int offset;
    private long valuesLeft;

    private JsonTree(string text, string source)
    {
        bytes = Encoding.UTF8.GetBytes(text);
        location = new Location(source, 1, 1);
    }

    public static bool IsJson(string text)
    {
        try
        {
            var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text), Options);
            return reader.Read() && reader.TrySkip();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    public static Node Parse(string text, string source, long mostValues = long.MaxValue)
    {
        var tree = new JsonTree(text, source) { valuesLeft = mostValues };
        var reader = new Utf8JsonReader(tree.bytes, Options);
        try
        {
            reader.Read();
            var root = tree.ReadValue(ref reader);
            reader.Read();
            return root;
        }
        catch (JsonException exception)
        {
            var cause = exception
                .Message.Split(" LineNumber:")[0]
                .Replace(" Change the reader options.", "", StringComparison.Ordinal);
            throw new Location(
                source,
                (int)(exception.LineNumber ?? 0) + 1,
                (int)(exception.BytePositionInLine ?? 0) + 1
            ).Exception($"this is not valid JSON. {cause}");
        }
        catch (InvalidOperationException)
        {
            throw tree.location.Exception("this text has a broken \\u escape.");
        }
    }

    private Node ReadValue(ref Utf8JsonReader reader)
    {
        var at = Locate(reader.TokenStartIndex);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                var entries = new List<Entry>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    var key = new ScalarNode(Locate(reader.TokenStartIndex), reader.GetString() ?? "");
                    reader.Read();
                    entries.Add(new Entry(key, ReadValue(ref reader)));
                }

                return new MapNode(at, entries);
            case JsonTokenType.StartArray:
                var items = new List<Node>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                    items.Add(ReadValue(ref reader));
                return new ListNode(at, items);
            case JsonTokenType.String:
                return new ScalarNode(at, reader.GetString() ?? "");
            default:
                return new ScalarNode(at, Encoding.UTF8.GetString(reader.ValueSpan), reader.TokenType == JsonTokenType.Null);
        }
    }

    private Location Locate(long index)
    {
        if (--valuesLeft < 0)
            throw Document.TooLarge(location);
        var passed = bytes.AsSpan(offset, (int)index - offset);
        var lastBreak = passed.LastIndexOf((byte)'\n');
        var column = (lastBreak < 0 ? location.Column : 1) + Encoding.UTF8.GetCharCount(passed[(lastBreak + 1)..]);
        offset = (int)index;
        return location = new Location(location.Source, location.Line + passed.Count((byte)'\n'), column);
    }
}
