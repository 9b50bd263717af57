namespace CMfgTwin.Core;

/// <summary>Checks that a trace keeps the rules of the twin, for some draw of the estimates.</summary>
internal static class TraceCheck
{
    public static Verdict Run(Scenario scenario, Trace trace)
    {
        var urgent = trace.Orders.Where(order => order.Urgent).Select(order => UrgentOrder(scenario, order)).OfType<Order>();
        var orders = scenario.Orders.Concat(urgent).DistinctBy(order => order.Id).ToList();
        var sheet = new CheckSheet(scenario, orders, trace.Operations);
        var unfinished = trace.Orders.Where(order => order.Completion is null).Select(order => order.Id).ToHashSet();
        sheet.RequireAllSteps(orders.Where(order => !unfinished.Contains(order.Id)));

        // A part that was redirected may have come by a quicker way than the direct route, so its own trips are checked.
        var redirected = trace.Replans.Any(replan => replan.Changes > 0);
        sheet.CheckSequence(trip => redirected ? 0 : trip.Time.Minimum);
        CheckTrips(sheet, trace);
        var outages = trace.Outages.ToLookup(outage => outage.Service);
        foreach (var work in sheet.Work) CheckAgainstOutages(sheet, work, outages[work.Service.Id], scenario);
        return new Verdict(sheet.Findings, new Dictionary<Objective, double>());
    }

    private static Order? UrgentOrder(Scenario scenario, TracedOrder traced)
    {
        var stream = traced.Id[..Math.Max(0, traced.Id.LastIndexOf('#'))];
        var pattern = scenario.Disruptions.UrgentOrders.FirstOrDefault(urgent => urgent.Order.Id == (urgent.Timing.Every is null ? traced.Id : stream));
        return pattern is null ? null : pattern.Order with { Id = traced.Id, Release = traced.Release };
    }

    private static void CheckTrips(CheckSheet sheet, Trace trace)
    {
        foreach (var trip in trace.Trips)
        {
            if (sheet.TripBetween(trip.From, trip.To) is not { } route)
                sheet.Report("transport", $"a part of {trip.Order} travels from {trip.From} to {trip.To}, where there is no route");
            else if (trip.End - trip.Start is { } time && (CheckSheet.Before(time, route.Time.Minimum) || CheckSheet.Before(route.Time.Maximum, time)))
                sheet.Report("transport", $"a part of {trip.Order} takes {time} from {trip.From} to {trip.To}, outside the route's range");
        }

        var inbound = trace.Trips.ToLookup(trip => (trip.Order, trip.Step));
        foreach (var work in sheet.Work)
        {
            var trips = inbound[(work.Order.Id, work.Step)].ToList();
            if (trips.Any(trip => CheckSheet.Before(work.Start, trip.End ?? double.MaxValue)))
                sheet.Report("transport", work, $"starts at {work.Start}, while one of its parts is on the road");
            var needed = sheet.Predecessors(work).Select(before => sheet.TripBetween(before.Place, work.Place)).Append(sheet.TripFromOrigin(work)).Count(trip => trip is not null);
            if (trips.Count(trip => trip.To == work.Place) - trips.Count(trip => trip.From == work.Place) != needed)
                sheet.Report("transport", work, $"needs {needed} parts brought to {work.Place}, which its trips do not add up to");
        }
    }

    private static void CheckAgainstOutages(CheckSheet sheet, CheckedWork work, IEnumerable<TracedOutage> outages, Scenario scenario)
    {
        var (down, until) = (0.0, work.Start);
        foreach (var outage in outages.OrderBy(outage => outage.Start))
        {
            var end = outage.End ?? double.MaxValue;
            if (CheckSheet.Before(outage.Start, work.Start) && CheckSheet.Before(work.Start, end)) sheet.Report("outage", work, $"starts at {work.Start}, while {outage.Service} is down");
            down += Math.Max(0, Math.Min(end, work.End) - Math.Max(outage.Start, until));
            until = Math.Max(until, end);
        }

        var rules = scenario.Disruptions.Outages.Where(outage => outage.Service == work.Service.Id).Select(outage => outage.Interrupted).ToHashSet();
        if (rules.SetEquals([Interruption.Restart]) && CheckSheet.Before(0, down)) sheet.Report("outage", work, $"runs through an outage that should have restarted it");
        var most = work.End - work.Start - (rules.Contains(Interruption.Finish) ? 0 : down);
        var least = work.End - work.Start - (rules.Contains(Interruption.Resume) ? down : 0);
        if (CheckSheet.Before(most, work.Offer.Time.Minimum * work.Order.Quantity) || CheckSheet.Before(work.Offer.Time.Maximum * work.Order.Quantity, least))
            sheet.Report("duration", work, $"is worked on for {most}, outside the range of its estimate");
    }
}
