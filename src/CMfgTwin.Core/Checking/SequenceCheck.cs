namespace CMfgTwin.Core;

/// <summary>The rules of time that plans and traces share: releases, precedence with transport, shifts, and one thing at a time on each unit.</summary>
internal static class SequenceCheck
{
    /// <summary>A trace holds the steps that were running at the start, whose beginnings no rule bears on.</summary>
    public static void Run(CheckSheet sheet, Func<Trip, double> tripTime, Func<CheckedWork, bool> wasRunning)
    {
        double TimeOf(Trip? trip) => trip is null ? 0 : tripTime(trip);

        var now = sheet.Scenario.State.Now;
        foreach (var work in sheet.Listed.Where(work => !wasRunning(work)))
        {
            var material = sheet.ReleaseOf(work.Order) + TimeOf(sheet.Roads.FromOrigin(work));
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

            foreach (var stop in sheet.MissingBefore(work).Where(_ => sheet.IsComplete))
                sheet.Report("precedence", work, $"is done, but {stop.Name}, which it waits for, is not");
            foreach (var predecessor in sheet.Predecessors(work))
            {
                var arrival = predecessor.End + TimeOf(sheet.Roads.Between(predecessor.Place, work.Place));
                if (CheckSheet.Before(work.Start, predecessor.End))
                {
                    sheet.Report("precedence", work, $"starts at {work.Start}, before {predecessor} ends at {predecessor.End}");
                }
                else if (CheckSheet.Before(work.Start, arrival))
                {
                    sheet.Report(
                        "transport",
                        work,
                        $"starts at {work.Start}, before the part from {predecessor} reaches {work.Place} at {arrival}"
                    );
                }
            }

            if (!CheckSheet.Before(work.Start, work.FirstStart(work.Start)))
                continue;
            if (CheckSheet.Before(work.Start, work.Hours.FirstStart(work.Start)))
            {
                sheet.Report("calendar", work, $"starts at {work.Start}, when {work.Service.Id} is closed");
            }
            else
            {
                sheet.Report(
                    "calendar",
                    work,
                    $"must not be split, but does not fit between {work.Start} and the end of the shift"
                );
            }
        }

        foreach (var unit in sheet.Turns.ByService.SelectMany(turns => turns.GroupBy(work => work.Unit)))
            CheckOverlaps(sheet, unit);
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

    private static void CheckOverlaps(CheckSheet sheet, IEnumerable<CheckedWork> unit)
    {
        CheckedWork? busiest = null;
        foreach (var work in unit)
        {
            if (busiest is not null && CheckSheet.Before(work.Start, busiest.End) && CheckSheet.Before(busiest.Start, work.End))
            {
                sheet.Report(
                    "overlap",
                    work,
                    $"starts on {work.Service.Id} at {work.Start} and overlaps {busiest}, which runs there from {busiest.Start} to {busiest.End}"
                );
            }

            if (busiest is null || work.End > busiest.End)
                busiest = work;
        }
    }
}
