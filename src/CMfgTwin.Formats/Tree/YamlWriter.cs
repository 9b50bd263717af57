using System.Globalization;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace CMfgTwin.Formats;

/// <summary>Writes a document as people would: what is short goes on one line.</summary>
internal sealed partial class YamlWriter(TextWriter writer, bool isOneLine = false)
{
    /// <summary>The most values that share a line.</summary>
    private const int MostInLine = 12;

    /// <summary>A line is broken at the first gap beyond this column.</summary>
    private const int Width = 120;

    private readonly Emitter emitter = new(
        writer,
        new EmitterSettings(2, isOneLine ? int.MaxValue : Width, isCanonical: false, 1024, indentSequences: true, newLine: "\n")
    );

    public static string InLine(Node node)
    {
        if (node is ScalarNode scalar)
            return scalar.Text;
        using var text = new StringWriter();
        new YamlWriter(text, isOneLine: true).Write(node);
        return text.ToString().Trim();
    }

    public void Write(Node root)
    {
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        WriteValue(root, isRoot: true);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
    }

    private static int SizeOf(Node node) =>
        node switch
        {
            ListNode { Items.Count: <= MostInLine } list => list.Items.Sum(SizeOf),
            MapNode map => map.Entries.Sum(entry => SizeOf(entry.Value)),
            ScalarNode => 1,
            _ => MostInLine + 1,
        };

    /// <summary>Such as the hundreds of values of an empirical estimate, which would each take a line.</summary>
    private static bool HoldsNumbers(ListNode list) =>
        list.Items.All(item => item is ScalarNode scalar && double.TryParse(scalar.Text, CultureInfo.InvariantCulture, out _));

    /// <summary>Text that another program's YAML reader would take for something else.</summary>
    [GeneratedRegex(@"^(|~|null|y|n|yes|no|on|off|<<|[-+]?0[0-9xob_].*|[0-9]+[_:].*)$", RegexOptions.IgnoreCase)]
    private static partial Regex NeedsQuotes();

    private void WriteValue(Node node, bool isRoot = false)
    {
        var isShort = isOneLine || (!isRoot && SizeOf(node) <= MostInLine);
        switch (node)
        {
            case ScalarNode scalar:
                emitter.Emit(
                    new Scalar(
                        AnchorName.Empty,
                        TagName.Empty,
                        scalar.Text,
                        !scalar.IsNull && NeedsQuotes().IsMatch(scalar.Text) ? ScalarStyle.DoubleQuoted : ScalarStyle.Any,
                        true,
                        true
                    )
                );
                break;
            case ListNode list:
                var flows = isOneLine || HoldsNumbers(list) || (isShort && !list.Items.Skip(1).Any(item => item is MapNode));
                var style = flows ? SequenceStyle.Flow : SequenceStyle.Block;
                emitter.Emit(new SequenceStart(AnchorName.Empty, TagName.Empty, true, style));
                foreach (var item in list.Items)
                    WriteValue(item);
                emitter.Emit(new SequenceEnd());
                break;
            case MapNode map:
                emitter.Emit(
                    new MappingStart(AnchorName.Empty, TagName.Empty, true, isShort ? MappingStyle.Flow : MappingStyle.Block)
                );
                foreach (var (key, value) in map.Entries)
                {
                    WriteValue(key);
                    WriteValue(value);
                }

                emitter.Emit(new MappingEnd());
                break;
        }
    }
}
