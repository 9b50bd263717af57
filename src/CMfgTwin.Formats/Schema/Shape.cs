using System.Runtime.CompilerServices;

namespace CMfgTwin.Formats;

internal enum ValueKind
{
    Text,
    Number,
    Whole,
    Flag,

    /// <summary>A length of time in the scenario's unit.</summary>
    Duration,

    /// <summary>A time in the scenario's unit, or a date.</summary>
    Instant,
    Date,
    TimeOfDay,
    TimeEstimate,
    CostEstimate,

    /// <summary>Pieces per time unit.</summary>
    RateEstimate,

    /// <summary>A number, or named parts.</summary>
    Rating,
    List,

    /// <summary>With the keys that the shape lists.</summary>
    Map,

    /// <summary>With keys that the user chooses.</summary>
    Lookup,
}

/// <summary>What may stand at one place of a scenario.</summary>
internal sealed class Shape(ValueKind kind, string name = "")
{
    public ValueKind Kind => kind;

    /// <summary>What one such map is called.</summary>
    public string Name => name;

    /// <summary>Those of a map; or of the map that may stand in place of a plain value.</summary>
    public List<Key> Keys { get; } = [];

    /// <summary>Of a list or a lookup; or of the list that may stand in place of a text.</summary>
    public Shape? Item { get; init; }

    /// <summary>All the words that a text may be, if it is not free.</summary>
    public IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>For an instant: the convention under which a day alone means that day's end, if there is one.</summary>
    public Convention? DayEndsUnder { get; init; }

    /// <summary>For an instant or a number: whether it may be an estimate.</summary>
    public bool IsUncertain { get; init; }

    public bool IsEstimate => IsUncertain || kind is ValueKind.TimeEstimate or ValueKind.CostEstimate or ValueKind.RateEstimate;

    /// <summary>A list of maps, for which a table may stand.</summary>
    public bool IsTable => kind == ValueKind.List && Item?.Kind == ValueKind.Map;

    /// <summary>Whether it is a column of its table, and not a table of its own.</summary>
    public bool FitsCell => !IsTable && (kind != ValueKind.Lookup || Item?.Kind is ValueKind.Text or ValueKind.Number);

    [IndexerName("Under")]
    public Shape? this[string key] => kind == ValueKind.Lookup ? Item : Keys.Find(known => known.Name == key)?.Shape;

    public Shape With(params IEnumerable<Key> keys)
    {
        Keys.AddRange(keys);
        return this;
    }

    public Shape List() => new(ValueKind.List) { Item = this };

    public Shape Lookup() => new(ValueKind.Lookup) { Item = this };
}

internal sealed record Key(string Name, Shape Shape, string Meaning)
{
    /// <summary>
    /// Its column's heading, for a key that is newer than the first release. A table of that time may have a column of the key's
    /// own name, or one like it, which was passed over. So no other heading counts, unless it has <see cref="ReadAs"/>.
    /// </summary>
    public string? NewHeading { get; init; }

    /// <summary>For such a key whose own name counts: what a note then calls it. See <see cref="SharedNames"/>.</summary>
    public string? ReadAs { get; init; }

    /// <summary>For a column that is no key of a scenario. See <see cref="ExportKeys"/>.</summary>
    public bool IsOfExports { get; init; }

    public string Heading => NewHeading ?? Name;

    public static implicit operator Key((string Name, Shape Shape, string Meaning) key) => new(key.Name, key.Shape, key.Meaning);
}
