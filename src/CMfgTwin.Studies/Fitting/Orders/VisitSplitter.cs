using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>Tells which of an order's rows go on with a step that has begun, and which come to a step anew.</summary>
internal sealed class VisitSplitter(RowAmounts amounts, StepNames names)
{
    /// <summary>A step that has made this share of its order is over, since a few pieces are always lost.</summary>
    private const double NearlyAll = 0.9;

    private const int None = -1;

    /// <summary>Gives each row the number of its visit. The rows are those of one order, in the order of their starts.</summary>
    public StepVisit[] Split(Span<WorkReport> rows, GivenRoute? route, double quantity)
    {
        var visits = new List<StepVisit>();
        var reached = None;
        foreach (ref var row in rows)
        {
            var step = names.OnRoute(row.Step, route);
            var earlier = visits.FindLastIndex(visit => visit.Step == step);
            var position = route is null
                ? StepVisit.OffRoute
                : PositionOf(row with { Step = step }, route, reached, visits, quantity);
            var goesOn = position == StepVisit.OffRoute && earlier != None;
            if (goesOn && visits[earlier].Position == StepVisit.OffRoute)
                goesOn = !ComesAgain(row, visits, earlier, quantity);

            if (!goesOn)
            {
                reached = Math.Max(reached, position);
                var left = route?.Steps.Length - reached - 1;
                visits.Add(
                    new StepVisit(step, row.Service, row.Start)
                    {
                        Number = visits.Count,
                        Position = position,
                        StepsLeft = left,
                    }
                );
            }

            row = row with { Visit = goesOn ? earlier : visits.Count - 1 };
            CollectionsMarshal.AsSpan(visits)[row.Visit].Add(row, amounts.PiecesOf(row));
        }

        return [.. visits];
    }

    private static bool HasPiecesLeft(StepVisit visit, double quantity) =>
        visit.IsOnlySetUp || visit.Pieces < NearlyAll * quantity;

    /// <summary>A step is visited again if it was over, and another was done wholly in between.</summary>
    private static bool ComesAgain(WorkReport row, List<StepVisit> visits, int earlier, double quantity)
    {
        var visit = visits[earlier];
        return !HasPiecesLeft(visit, quantity)
            && visits.Skip(earlier + 1).Any(other => other.Start >= visit.End && other.End <= row.Start);
    }

    /// <summary>
    /// The place on the route that a row begins, or none if it goes on with an earlier one or is not on the route.
    /// </summary>
    private static int PositionOf(WorkReport row, GivenRoute route, int reached, List<StepVisit> visits, double quantity)
    {
        var next = reached + 1;
        var earlier = visits.FindLastIndex(visit => visit.Step == row.Step);
        if (next < route.Steps.Length && route.Steps[next] == row.Step)
        {
            var repeatsStep = reached != None && route.Steps[reached] == row.Step;
            return repeatsStep && !BeginsRepeat(row, route, next, visits[earlier], quantity) ? StepVisit.OffRoute : next;
        }

        if (earlier != None)
            return StepVisit.OffRoute;

        // Steps may have been passed over, or done out of turn.
        var later = Array.IndexOf(route.Steps, row.Step, next);
        return later != None ? later : Array.IndexOf(route.Steps, row.Step);
    }

    /// <summary>Where a route has one step twice in a row: whether a row is the second's.</summary>
    private static bool BeginsRepeat(WorkReport row, GivenRoute route, int position, StepVisit first, double quantity)
    {
        if (route.Services[position] != route.Services[position - 1])
            return row.Service != first.LastService;
        return row.Service != first.LastService || !HasPiecesLeft(first, quantity);
    }
}
