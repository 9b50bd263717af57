using System.Globalization;

namespace CMfgTwin.Core;

/// <summary>A place in a scenario, such as orders[A7].product. Each link is a key, or a position in a list.</summary>
internal sealed record KeyPath(KeyPath? Parent, string? Key, int Position)
{
    public static readonly KeyPath Root = new(null, null, -1);

    public KeyPath this[string key] => new(this, key, -1);

    public bool IsItem => Position >= 0;

    /// <summary>An item of a list, shown by its id where it has one.</summary>
    public KeyPath At(int position, string? id = null) => new(this, string.IsNullOrEmpty(id) ? null : id, position);

    public override string ToString() =>
        Parent is null ? ""
        : IsItem ? $"{Parent}[{Key ?? Position.ToString(CultureInfo.InvariantCulture)}]"
        : Parent.Parent is null ? Key ?? ""
        : $"{Parent}.{Key}";
}
