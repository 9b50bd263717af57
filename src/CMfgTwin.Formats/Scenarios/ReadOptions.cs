namespace CMfgTwin.Formats;

/// <summary>What a scenario's file cannot say of itself.</summary>
public sealed record ReadOptions
{
    /// <summary>Changes to make to the scenario, each written KEY.PATH=VALUE.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>Null to tell by the content.</summary>
    public ScenarioFormat? Format { get; init; }

    /// <summary>From 1, in a job shop file that holds several instances.</summary>
    public int? Instance { get; init; }

    /// <summary>A file of travel times for a job shop: the load station and then the machines, a row for each start.</summary>
    public string? Layout { get; init; }

    /// <summary>A job shop file whose jobs arrive as urgent orders.</summary>
    public string? LateOrders { get; init; }

    /// <summary>When those arrive.</summary>
    public double? LateAt { get; init; }

    /// <summary>Such as windows-1252, for text that is not UTF-8 and has no mark.</summary>
    public string? Encoding { get; init; }

    /// <summary>For tables in which 1,234 or 1.234 is ambiguous.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>For tables in which 03/04/2026 is ambiguous.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>For tables in which 46083 may be a time or Excel's number for a date.</summary>
    public SerialReading? Serials { get; init; }

    /// <summary>Hears of what was guessed or passed over, such as a column that is not used.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>Hears of what had to be assumed, in place of <see cref="Note"/>.</summary>
    internal Action<string>? Warning { get; init; }

    /// <summary>Hears of each table that has been read.</summary>
    internal Action<TableReading>? Reading { get; init; }

    internal void Warn(string message) => (Warning ?? Note)(message);
}

public enum DecimalMark
{
    Point,
    Comma,
}

public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

public enum SerialReading
{
    Times,
    Dates,
}

public enum ScenarioFormat
{
    /// <summary>Or JSON.</summary>
    Yaml,

    /// <summary>Brandimarte's flexible job shop.</summary>
    Fjs,

    /// <summary>The OR-Library's job shop: a machine and a time for each operation.</summary>
    OrLibrary,

    /// <summary>A matrix of times, and one of machines.</summary>
    Taillard,

    /// <summary>A flexible job shop as arcs between operations.</summary>
    Graph,

    /// <summary>Lei's flexible job shop with triangular times.</summary>
    Fuzzy,
}
