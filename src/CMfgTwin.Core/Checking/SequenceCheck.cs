namespace CMfgTwin.Core;

/// <summary>
/// The rules of time that plans and traces share: releases, precedence with waits and transport, shifts, batches,
/// and one thing at a time on each unit.
/// </summary>
internal static class SequenceCheck
{
    /// <summary>A trace holds the steps that were running at the start, whose beginnings no rule bears on.</summary>
    public static void Run(
        CheckSheet sheet,
        Func<CheckedLink, LinkTimes> timesOf,
        Func<Trip, double> tripTime,
        Func<CheckedWork, bool> wasRunning
    )
    {
        foreach (var work in sheet.Listed.Where(work => !wasRunning(work)))
        {
            CheckReleases(sheet, work, sheet.Roads.FromOrigin(work) is { } trip ? tripTime(trip) : 0);
            foreach (var stop in sheet.MissingBefore(work).Where(_ => sheet.IsComplete))
                sheet.Report("precedence", work, $"is done, but {stop.Name}, which it waits for, is not");
            foreach (var link in sheet.LinksInto(work))
                link.Check(timesOf(link));
            CheckHours(sheet, work);
            CheckedBatches.Check(sheet, work);
        }

        var held = sheet.Turns.InTurn.SelectMany(work => work.HeldUnits, (work, unit) => (Work: work, Unit: unit));
        foreach (var unit in held.GroupBy(entry => (entry.Unit.Service.Id, entry.Unit.Unit), entry => entry.Work))
            CheckOverlaps(sheet, unit.Key.Id, unit);
    }

    /// <summary>The pin that gives some work its start, with its position.</summary>
    public static (int Position, double Start)? PinOf(Scenario scenario, CheckedWork work) =>
        scenario
            .Pins.Index()
            .FirstOrDefault(pin =>
                (pin.Item.Order, pin.Item.Step, pin.Item.Pass ?? 1) == (work.Order.Id, work.Step.Id, work.Pass)
                && pin.Item.Start is not null
            )
            is (var position, { Start: { } start })
            ? (position, start)
            : null;

    private static void CheckReleases(CheckSheet sheet, CheckedWork work, double firstTrip)
    {
        var (now, material) = (sheet.Scenario.State.Now, sheet.ReleaseOf(work.Order) + firstTrip);
        if (CheckSheet.Before(work.Start, now))
        {
            sheet.Report("release", work, $"starts at {work.Start}, in the past: it is {now} now");
        }
        else if (CheckSheet.Before(work.Start, material))
        {
            sheet.Report(
                "release",
                work,
                $"starts at {work.Start}, before its order is released and its material is there at {material}"
            );
        }
        else if (CheckSheet.Before(work.Start, work.Step.Release))
        {
            sheet.Report("release", work, $"starts at {work.Start}, before its own release at {work.Step.Release}");
        }
    }

    private static void CheckHours(CheckSheet sheet, CheckedWork work)
    {
        bool IsClosed(Service service) => CheckSheet.Before(work.Start, sheet.Crews.HoursOf(service).FirstStart(work.Start));

        if (!CheckSheet.Before(work.Start, work.FirstStart(work.Start)))
            return;
        if (work.Services.FirstOrDefault(IsClosed) is { } closed)
            sheet.Report("calendar", work, $"starts at {work.Start}, when {closed.Id} is closed");
        else
            sheet.Report("calendar", work, $"must not be split, but does not fit between {work.Start} and the end of the shift");
    }

    private static void CheckOverlaps(CheckSheet sheet, string service, IEnumerable<CheckedWork> unit)
    {
        CheckedWork? busiest = null;
        foreach (var work in unit)
        {
            if (busiest is not null && CheckSheet.Before(work.Start, busiest.End) && CheckSheet.Before(busiest.Start, work.End))
                ReportOverlap(sheet, service, work, busiest);
            if (busiest is null || work.End > busiest.End)
                busiest = work;
        }
    }

    private static void ReportOverlap(CheckSheet sheet, string service, CheckedWork work, CheckedWork other)
    {
        if (work == other)
        {
            sheet.Report("with", work, $"holds one unit of {service} twice");
        }
        else if (work.Service.Id == service && other.Service.Id == service)
        {
            sheet.Report(
                "overlap",
                work,
                $"starts on {service} at {work.Start} and overlaps {other}, which runs there from {other.Start} to {other.End}"
            );
        }
        else
        {
            sheet.Report("with", work, $"needs {service} at {work.Start}, which {other} holds from {other.Start} to {other.End}");
        }
    }
}
