namespace CMfgTwin.Formats;

/// <summary>The kinds of value, and the keys that several maps share. <see cref="ScenarioShapes"/> has the whole.</summary>
internal static class Shapes
{
    public static readonly Shape Text = new(ValueKind.Text);
    public static readonly Shape Number = new(ValueKind.Number);
    public static readonly Shape Date = new(ValueKind.Date);
    public static readonly Shape Until = new(ValueKind.Instant) { DayEndsUnder = Convention.RangesIncludeLastDay };
    public static readonly Shape Whole = new(ValueKind.Whole);
    public static readonly Shape Flag = new(ValueKind.Flag);
    public static readonly Shape Duration = new(ValueKind.Duration);
    public static readonly Shape Instant = new(ValueKind.Instant);
    public static readonly Shape Due = new(ValueKind.Instant) { DayEndsUnder = Convention.DueAtEndOfDay };
    public static readonly Shape RangeEnd = new(ValueKind.Instant) { DayEndsUnder = Convention.RangesIncludeLastDay };
    public static readonly Shape TimeOfDay = new(ValueKind.TimeOfDay);
    public static readonly Shape Time = new(ValueKind.TimeEstimate);
    public static readonly Shape Cost = new(ValueKind.CostEstimate);
    public static readonly Shape Rate = new(ValueKind.RateEstimate);
    public static readonly Shape Rating = new(ValueKind.Rating);
    public static readonly Shape Amounts = Number.Lookup();

    public static readonly Key Id = ("id", Text, "Its name.");
    public static readonly Key[] Terms = [("time", Time, "How long it takes."), ("cost", Cost, "What it costs.")];

    public static Shape Map(string name, params IEnumerable<Key> keys) => new Shape(ValueKind.Map, name).With(keys);

    public static Shape Words(IEnumerable<string> words) => new(ValueKind.Text) { Words = [.. words] };

    /// <summary>A key that is newer than the first release, and whose column may have meant something else then.</summary>
    public static Key WithSharedName(string name, Shape shape, string meaning, string readAs) =>
        new(name, shape, meaning) { NewHeading = name, ReadAs = readAs };

    public static Key Attributes(string meaning) =>
        new("attributes", Text.Lookup(), meaning) { NewHeading = "setup_attributes" };
}
