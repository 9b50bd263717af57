namespace CMfgTwin.Core;

/// <summary>A change of family, or of one attribute, between two steps. An end that is null stands for any other value.</summary>
public sealed record Setup(string? From, string? To, Estimate Time)
{
    public Estimate Cost { get; init; } = 0;

    /// <summary>The attribute whose values the ends are, or null for the family. The set-ups of different ones add up.</summary>
    public string? Attribute { get; init; }

    /// <summary>In place of the ends, for an attribute whose values are numbers.</summary>
    public SetupDirection? Direction { get; init; }

    /// <summary>Whether plans must do without this change. Its time and cost count where it cannot be avoided.</summary>
    public bool Forbidden { get; init; }

    /// <summary>What it depends on: its attribute, or <see cref="AttributeValues.Family"/>.</summary>
    internal string Key => Attribute ?? AttributeValues.Family;
}

/// <summary>Whether a set-up leads to a larger value or to a smaller one.</summary>
public enum SetupDirection
{
    Up,
    Down,
}
