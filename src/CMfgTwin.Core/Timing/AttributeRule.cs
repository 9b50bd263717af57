namespace CMfgTwin.Core;

/// <summary>A service's set-ups for one attribute, or for the family. At most one of them holds for a change.</summary>
internal sealed class AttributeRule
{
    private readonly Dictionary<(string? From, string? To), Changeover> named = [];
    private readonly Changeover? up;
    private readonly Changeover? down;
    private readonly Changeover? other;

    public AttributeRule(IGrouping<string, Setup> setups)
    {
        Attribute = setups.Key;
        foreach (var setup in setups)
        {
            var changeover = new Changeover(setup);
            if (setup.Direction == SetupDirection.Up)
                up = changeover;
            else if (setup.Direction == SetupDirection.Down)
                down = changeover;
            else if (setup is { From: null, To: null })
                other = changeover;
            else
                named[(AttributeValues.Plain(Attribute, setup.From), AttributeValues.Plain(Attribute, setup.To))] = changeover;
        }
    }

    public string Attribute { get; }

    /// <summary>The entry that says the most prevails. Where either value is unknown, nothing changes.</summary>
    public Changeover? Between(AttributeValue from, AttributeValue to)
    {
        if (from.Text is null || to.Text is null)
            return null;
        if (named.TryGetValue((from.Text, to.Text), out var changeover) || from.Text == to.Text)
            return changeover;
        if (named.TryGetValue((null, to.Text), out changeover) || named.TryGetValue((from.Text, null), out changeover))
            return changeover;
        return (to.Number > from.Number ? up : down) ?? other;
    }
}

/// <summary>A value in its plain spelling, and as a number if it is one.</summary>
internal readonly record struct AttributeValue(string? Text)
{
    public decimal? Number { get; } = AttributeValues.NumberIn(Text);
}
