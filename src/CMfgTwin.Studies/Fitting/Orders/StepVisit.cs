namespace CMfgTwin.Studies;

/// <summary>One stay of an order at a step, with all its rows. Instants are the log's seconds.</summary>
/// <param name="Step">The kind's number in the log.</param>
/// <param name="Service">That of its first row.</param>
/// <param name="Start">Of its first row.</param>
internal record struct StepVisit(int Step, int Service, double Start)
{
    /// <summary>In place of a position: the order has no given route, or that does not hold the step.</summary>
    public const int OffRoute = -1;

    public double End { get; private set; } = Start;

    /// <summary>The end of its first row that made something. Infinity if it has only been set up.</summary>
    public double FirstOutput { get; private set; } = double.PositiveInfinity;

    /// <summary>The most seconds between two of its rows.</summary>
    public float LongestPause { get; private set; }

    public double LastStart { get; private set; } = Start;

    public int LastService { get; private set; } = Service;

    /// <summary>The seconds of work and set-up, on all its services together.</summary>
    public float Work { get; set; }

    /// <summary>NaN where the log does not count them.</summary>
    public float Pieces { get; set; }

    /// <summary>The number that its rows and operations have as their visit.</summary>
    public int Number { get; init; }

    /// <summary>Its place in the order's given route, from 0.</summary>
    public int Position { get; init; } = OffRoute;

    /// <summary>The steps of the given route that come after it. Null without one.</summary>
    public int? StepsLeft { get; init; }

    public readonly bool IsOnlySetUp => double.IsInfinity(FirstOutput);

    /// <summary>When the log first showed it.</summary>
    public readonly double Seen => Math.Min(FirstOutput, End);

    /// <summary>Rows come in the order of their starts.</summary>
    public void Add(WorkReport row, float pieces)
    {
        LongestPause = Math.Max(LongestPause, (float)(row.Start - End));
        End = Math.Max(End, row.End);
        LastStart = row.Start;
        LastService = row.Service;
        Pieces += pieces;
        if (row.Kind == ReportKind.Production || pieces > 0)
            FirstOutput = Math.Min(FirstOutput, row.End);
    }
}
