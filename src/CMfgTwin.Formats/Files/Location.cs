namespace CMfgTwin.Formats;

/// <summary>A place in a file or a table, counted from 1, or a whole file or command-line option.</summary>
internal readonly record struct Location(string Source, int Line = 0, int Column = 0)
{
    public bool IsCell { get; init; }

    public InputError Error(string key, string message) =>
        new(key, IsCell && Column > 0 ? FormattableString.Invariant($"cell {Letters(Column)}{Line}: {message}") : message)
        {
            Source = Source,
            Line = Line,
            Column = Column,
        };

    public InputException Exception(string message) => new([Error("", message)]);

    public static string Letters(int column) => column == 0 ? "" : Letters((column - 1) / 26) + (char)('A' + (column - 1) % 26);

    /// <summary>As in C4, after a message that has named another place. The source is added where it differs.</summary>
    public string NameBeside(Location other)
    {
        var place = IsCell && Column > 0 ? Letters(Column) : "line ";
        return FormattableString.Invariant($"{(Source == other.Source ? "" : Source + " ")}{place}{Line}");
    }
}
