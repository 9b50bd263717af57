namespace CMfgTwin.Studies;

/// <summary>The whole route that was planned for each order.</summary>
/// <param name="Source">The file's name in messages.</param>
/// <param name="ByOrder">By the order's id.</param>
internal sealed record PlannedRoutes(string Source, IReadOnlyDictionary<string, PlannedRoute> ByOrder);

/// <summary>One order's route. Its instants are the log's seconds.</summary>
/// <param name="Steps">In their order, and as the file writes them. A step may come twice.</param>
/// <param name="Line">The order's first line in the file.</param>
internal sealed record PlannedRoute(IReadOnlyList<string> Steps, int Line)
{
    public double? Release { get; init; }

    public double? Due { get; init; }

    public double? Quantity { get; init; }

    public string? Product { get; init; }
}
