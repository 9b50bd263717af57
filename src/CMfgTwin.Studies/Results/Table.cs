namespace CMfgTwin.Studies;

/// <summary>A table for the terminal, Markdown, CSV and JSON alike. A cell is text, a number, a share, a truth value, or null for none.</summary>
internal sealed record Table(string Name, string Title, string[] Columns, IReadOnlyList<object?[]> Rows)
{
    /// <summary>How to read it.</summary>
    public string? Note { get; init; }

    /// <summary>Too long to read, so it goes to CSV and JSON only.</summary>
    public bool IsDetail { get; init; }

    /// <summary>For the program alone, so a workbook hides its sheet.</summary>
    public bool IsHidden { get; init; }

    /// <summary>How many of the first columns hold words, where figures are given as text too.</summary>
    public int? Words { get; init; }

    public int WordColumns => Words ?? (Rows.Count == 0 ? 0 : Rows[0].TakeWhile(cell => cell is string).Count());
}

/// <summary>A number from 0 to 1 that people read as a percentage, and that files hold as it is.</summary>
internal readonly record struct Share(double Value);
