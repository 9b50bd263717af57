namespace CMfgTwin.Studies;

/// <summary>What a log tells of one order. Instants are the log's seconds.</summary>
internal sealed class OrderHistory(string id, StepVisit[] visits)
{
    public string Id => id;

    /// <summary>The product's number in the log, or -1 for none.</summary>
    public int Product { get; init; } = -1;

    public double Quantity { get; init; } = 1;

    public GivenRoute? Route { get; init; }

    /// <summary>The kinds of step that it had although its given route lacks them.</summary>
    public IReadOnlyList<int> Unplanned { get; init; } = [];

    /// <summary>
    /// In the order of their starts, up to the one that finished it. With a given route, only those on it.
    /// An order that is released and has not begun has none.
    /// </summary>
    public IReadOnlyList<StepVisit> Visits => visits;

    public double Began => visits.Length > 0 ? visits[0].Start : Route?.Planned.Release ?? double.NaN;

    public double LastSeen => visits.Length > 0 ? visits.Max(visit => visit.End) : Began;

    public double? Finished { get; private set; }

    /// <summary>Whether it has stood still for so long that it is taken to be given up.</summary>
    public bool IsAbandoned { get; set; }

    /// <summary>How many of its last visits have pieces left to make.</summary>
    public int HalfDone { get; set; }

    public bool IsOpen => Finished is null && !IsAbandoned;

    /// <summary>The steps of its given route that are still to begin. Null without one.</summary>
    public int? StepsLeft => Route is null ? null : visits.Min(visit => visit.StepsLeft) ?? Route.Steps.Length;

    /// <summary>The kinds of those steps. Null without a given route.</summary>
    public int[]? StepsAhead => StepsLeft is { } left ? Route?.Steps[^left..] : null;

    /// <summary>Whether <see cref="KnownSteps"/> go to its end.</summary>
    public bool IsRouteKnown => Route is not null || Finished is not null;

    /// <summary>Its given route, or else the steps that it has had.</summary>
    public IEnumerable<int> KnownSteps => Route?.Steps ?? visits.Select(visit => visit.Step);

    /// <summary>Its last visit is under way, and is taken to have made so many pieces.</summary>
    public void TakeAsHalfDone(double pieces)
    {
        visits[^1].Pieces = (float)pieces;
        HalfDone = 1;
    }

    /// <summary>What began after that visit is no longer part of its way through the shop.</summary>
    public void FinishAt(int visit, double instant)
    {
        Finished = instant;
        HalfDone = 0;
        if (visit + 1 < visits.Length)
            visits = visits[..(visit + 1)];
    }
}
