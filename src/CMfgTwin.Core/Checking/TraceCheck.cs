namespace CMfgTwin.Core;

/// <summary>Checks that a trace keeps the rules of the twin, for some draw of the estimates.</summary>
internal static class TraceCheck
{
    public static Verdict Run(Scenario scenario, Trace trace)
    {
        var arrivals = new TracedArrivals(scenario, trace);
        var orders = scenario.Orders.Concat(arrivals.WithMadeOrders()).DistinctBy(order => order.Id).ToList();
        var sheet = new CheckSheet(
            scenario,
            orders,
            trace.Operations,
            trace.Orders.Where(order => order.Completion is null).Select(order => order.Id).ToHashSet()
        );
        var running = PastSteps
            .Number(scenario.State)
            .Where(entry => !entry.IsFinished)
            .Select(entry => (entry.Work.Order, entry.Work.Step, entry.Pass))
            .ToHashSet();
        bool WasRunning(CheckedWork work) => running.Contains((work.Order.Id, work.Step.Id, work.Pass));

        // A part that was redirected may have come by a quicker way than the direct route, so its own trips are checked.
        var redirected = trace.Trips.CountBy(trip => (trip.Order, trip.Step, trip.Pass)).Any(trips => trips.Value > 1);
        double LeastTimeOf(Trip? trip) => redirected ? 0 : trip?.Time.Minimum ?? 0;
        var lengths = new TracedLengths(sheet, trace);
        LinkTimes Soonest(CheckedLink link) =>
            new(lengths.SoonestFirstPieces(link, WasRunning(link.Maker)), link.Wait.Minimum, LeastTimeOf(link.Trip));
        SequenceCheck.Run(sheet, Soonest, LeastTimeOf, WasRunning);
        SupplyCheck.ForTrace(sheet, trace, WasRunning);
        CheckTrips(sheet, trace, sheet.Listed.Where(work => !WasRunning(work)));

        foreach (var work in sheet.Listed.Where(work => !WasRunning(work)))
        {
            lengths.Check(work);
            if (SequenceCheck.PinOf(scenario, work) is var (_, start) && CheckSheet.Before(work.Start, start))
                sheet.Report("pin", work, $"starts at {work.Start}, before its pinned start of {start}");
        }

        arrivals.Check(sheet);
        CheckSetups(sheet, trace, WasRunning);
        TracedHelpers.Check(sheet, trace);
        CheckCancellations(sheet, trace);
        PinCheck.ForTrace(sheet, trace);
        return new Verdict(sheet.Findings, new Dictionary<Objective, double>());
    }

    private static void CheckCancellations(CheckSheet sheet, Trace trace)
    {
        var cancelled = trace.Orders.Where(order => order.IsCancelled).Select(order => order.Id).ToHashSet();
        var work = trace.Operations.Concat(trace.Setups).Concat(trace.Rework).Concat(trace.LostWork).ToLookup(done => done.Order);
        foreach (var cancellations in sheet.Scenario.Disruptions.Cancellations.GroupBy(cancellation => cancellation.Order))
        {
            var at = cancellations.Max(cancellation => cancellation.At);
            var late = work[cancellations.Key].FirstOrDefault(done => CheckSheet.Before(at, done.End ?? done.Start));
            if (late is not null && cancelled.Contains(late.Order))
                sheet.Report("cancelled", $"{late.Service} works for {late.Order} until {late.End}, but it is cancelled at {at}");
        }
    }

    private static void CheckTrips(CheckSheet sheet, Trace trace, IEnumerable<CheckedWork> supplied)
    {
        var useful = trace.Trips.Where(trip => !trip.IsScrapped).ToList();
        foreach (var trip in useful)
        {
            if (sheet.Roads.Between(trip.From, trip.To) is not { } route)
            {
                sheet.Report(
                    "transport",
                    $"a part of {trip.Order} travels from {trip.From} to {trip.To}, where there is no route"
                );
            }
            else if (
                trip.End - trip.Start is { } time
                && (CheckSheet.Before(time, route.Time.Minimum) || CheckSheet.Before(route.Time.Maximum, time))
            )
            {
                sheet.Report(
                    "transport",
                    $"a part of {trip.Order} takes {time} from {trip.From} to {trip.To}, outside the route's range"
                );
            }
        }

        var inbound = useful.ToLookup(trip => (trip.Order, trip.Step, trip.Pass ?? 1));
        foreach (var work in supplied)
        {
            var trips = inbound[(work.Order.Id, work.Step.Id, work.Pass)].ToList();
            if (trips.Any(trip => CheckSheet.Before(work.Start, trip.End ?? double.MaxValue)))
                sheet.Report("transport", work, $"starts at {work.Start}, while one of its parts is on the road");
            var needed = sheet
                .Predecessors(work)
                .Select(before => sheet.Roads.Between(before.Place, work.Place))
                .Append(sheet.Roads.FromOrigin(work))
                .Count(trip => trip is not null);
            if (trips.Count(trip => trip.To == work.Place) - trips.Count(trip => trip.From == work.Place) != needed)
            {
                sheet.Report(
                    "transport",
                    work,
                    $"needs {needed} parts brought to {work.Place}, which its trips do not add up to"
                );
            }
        }
    }

    /// <summary>Where a unit goes from one family to another there must be a set-up, and none may overlap other work.</summary>
    private static void CheckSetups(CheckSheet sheet, Trace trace, Func<CheckedWork, bool> wasRunning)
    {
        var setups = trace.Setups.ToLookup(setup => (setup.Service, setup.Unit ?? 1));
        var others = trace.LostWork.Concat(trace.Rework).ToLookup(attempt => (attempt.Service, attempt.Unit ?? 1));
        foreach (
            var unit in sheet
                .Turns.ByService.Where(turns => turns.Key.Setups.Count > 0)
                .SelectMany(turns => turns.GroupBy(work => (work.Service.Id, work.Unit)))
        )
        {
            var lastEnd = double.MinValue;
            foreach (var work in unit.Where(work => work.Leads && !sheet.Setups.WantedBy(work).IsEmpty))
            {
                // An attempt that came to nothing has changed the unit's family too.
                bool LiesBetween(Operation other) =>
                    !CheckSheet.Before(other.Start, lastEnd) && !CheckSheet.Before(work.Start, other.End ?? 0);
                if (work.Setup is not null && !wasRunning(work) && !setups[unit.Key].Concat(others[unit.Key]).Any(LiesBetween))
                {
                    var wanted = CheckedSetups.InWords(sheet.Setups.WantedBy(work));
                    sheet.Report("setup", work, $"starts although {work.Service.Id} is not set up for {wanted}");
                }

                lastEnd = work.End;
            }

            foreach (
                var work in unit.Where(work =>
                    setups[unit.Key]
                        .Any(setup => CheckSheet.Before(setup.Start, work.End) && CheckSheet.Before(work.Start, setup.End ?? 0))
                )
            )
            {
                sheet.Report("setup", work, $"runs while {work.Service.Id} is being set up");
            }
        }
    }
}
