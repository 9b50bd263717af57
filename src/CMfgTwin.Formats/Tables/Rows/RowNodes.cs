using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Arithmetic on the values of rows that have been read.</summary>
internal static class RowNodes
{
    /// <summary>Null unless it is one plain number.</summary>
    public static double? Number(this Node? node) =>
        node is ScalarNode scalar && double.TryParse(scalar.Text, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static ScalarNode Number(Location at, double number) => new(at, number.ToString(CultureInfo.InvariantCulture));

    /// <summary>A number or a range, times one factor and divided by another. Null for a named distribution.</summary>
    public static Node? Scaled(this Node estimate, double times, double over)
    {
        if (estimate is ListNode range)
        {
            var ends = range.Items.Select(end => end.Scaled(times, over)).OfType<Node>().ToList();
            return ends.Count == range.Items.Count ? range with { Items = ends } : null;
        }

        return estimate.Number() is { } number ? Number(estimate.At, number * times / over) : null;
    }

    /// <summary>What several rows say of one thing.</summary>
    public static Node? Agreed(this TableReader reader, IEnumerable<MapNode> rows, string key, string thing)
    {
        var values = rows.Select(row => row[key]).OfType<Node>().DistinctBy(YamlWriter.InLine).Take(2).ToList();
        if (values is [var first, var other])
        {
            var cause = FormattableString.Invariant($"this differs from row {first.At.Line}, of the same {thing}.");
            reader.Reject(other.At, $"{cause} Make them agree, or leave one empty.", key);
        }

        return values.FirstOrDefault();
    }
}
