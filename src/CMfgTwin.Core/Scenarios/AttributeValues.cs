using System.Collections.Frozen;
using System.Globalization;

namespace CMfgTwin.Core;

/// <summary>
/// The values of attributes. They are texts; but those that are plain numbers compare as numbers, so 120 is 120.0.
/// </summary>
internal static class AttributeValues
{
    /// <summary>Stands for the family where an attribute's name is wanted. No attribute may have this name.</summary>
    public const string Family = "";

    /// <summary>All that have no attributes share it, so that their records stay equal.</summary>
    public static readonly IReadOnlyDictionary<string, string> None = FrozenDictionary<string, string>.Empty;

    public static decimal? NumberIn(string? value) =>
        decimal.TryParse(
            value,
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : null;

    /// <summary>One spelling for all values that are equal. A family is a name, even if it looks like a number.</summary>
    public static string? Plain(string attribute, string? value) =>
        attribute != Family && NumberIn(value) is { } number ? number.ToString("G29", CultureInfo.InvariantCulture) : value;
}
