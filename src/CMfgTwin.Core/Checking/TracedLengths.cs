namespace CMfgTwin.Core;

/// <summary>Checks the lengths in a trace against the estimates, and the outages of the units that each step holds.</summary>
internal sealed class TracedLengths(CheckSheet sheet, Trace trace)
{
    /// <summary>A time that is short, but longer than the slack that times are compared with.</summary>
    private const double Instant = 1e-5;

    private readonly ILookup<string, TracedOutage> outages = trace.Outages.ToLookup(outage => outage.Service);

    /// <summary>The batches with a member that failed its inspection or dropped out. It may have been the longest.</summary>
    private readonly HashSet<(string Service, double Start)> partlyLost =
    [
        .. trace.Rework.Concat(trace.LostWork).Select(attempt => (attempt.Service, attempt.Start)),
    ];

    public void Check(CheckedWork work)
    {
        foreach (var outage in OutagesOf(work).Where(outage => CheckSheet.Before(outage.Start, work.Start)))
        {
            if (CheckSheet.Before(work.Start, outage.End ?? double.MaxValue))
                sheet.Report("outage", work, $"starts at {work.Start}, while {outage.Service} is down");
        }

        var (pauses, rules, mayBeHeld) = (PausesOf(work), RulesFor(work), MayWaitForPieces(work));
        var down = pauses.Sum(pause => pause.Length);
        var isStruck = !mayBeHeld && pauses.Exists(pause => !pause.IsSpared);
        if (rules.SetEquals([Interruption.Restart]) && isStruck && CheckSheet.Before(0, down))
            sheet.Report("outage", work, $"runs through an outage that should have restarted it");

        var most = work.Length - (rules.Contains(Interruption.Finish) ? 0 : down);
        var least = work.Length - (pauses.Exists(pause => pause.IsSpared) || rules.Contains(Interruption.Resume) ? down : 0);
        var hasLostMembers = work.Service.Batch is not null && partlyLost.Contains((work.Service.Id, work.Start));
        var longest = mayBeHeld || hasLostMembers ? double.PositiveInfinity : LongestOf(work, estimate => estimate.Maximum);
        if (CheckSheet.Before(most, LongestOf(work, estimate => estimate.Minimum)) || CheckSheet.Before(longest, least))
            sheet.Report("duration", work, $"is worked on for {most}, outside the range of its estimate");
        if (!mayBeHeld && EndsWhenClosed(work))
            sheet.Report("calendar", work, $"ends at {work.End}, when {ClosedAtEndOf(work).Id} is closed");
    }

    /// <summary>The first instant at which the maker of a link can have done its share of the work.</summary>
    public double SoonestFirstPieces(CheckedLink link, bool wasRunning)
    {
        var maker = link.Maker;
        if (!link.Overlaps)
            return maker.End;
        if (wasRunning || maker.IsFinished)
            return maker.Start;

        // It has surely worked for all its length but the pauses, unless it ended by waiting for pieces itself.
        var pauses = PausesOf(maker);
        var surelyWorked = MayWaitForPieces(maker) ? 0 : maker.Length - pauses.Sum(pause => pause.Length);
        var time = link.Share * Math.Max(surelyWorked, maker.TimeFor(estimate => estimate.Minimum));
        foreach (var pause in RulesFor(maker).Contains(Interruption.Finish) ? [] : pauses)
            time += CheckSheet.Before(pause.From, maker.EndAfter(maker.Start, time)) ? pause.Length : 0;
        return Math.Min(maker.End, maker.EndAfter(maker.Start, time));
    }

    private static double LongestOf(CheckedWork work, Func<Estimate, double> valueOf) =>
        work.Batch.Max(member => member.TimeFor(valueOf));

    /// <summary>The second test lets work pass that ends less than the slack after an opening.</summary>
    private static bool EndsWhenClosed(CheckedWork work) =>
        CheckSheet.Before(work.EndAfter(work.Start, work.Length), work.End)
        && work.TimeBetween(work.End - Instant, work.End) <= 0;

    private Service ClosedAtEndOf(CheckedWork work) =>
        work.Services.MinBy(service => sheet.Crews.HoursOf(service).Between(work.End - Instant, work.End)) ?? work.Service;

    /// <summary>Work that is done too soon keeps its units until its last pieces are there, and those units are up.</summary>
    private bool MayWaitForPieces(CheckedWork work)
    {
        double LatestArrival(CheckedLink link) => link.Maker.End + link.Wait.Maximum + (link.Trip?.Time.Maximum ?? 0);
        bool EndsWithOutage() => OutagesOf(work).Any(outage => outage.End is { } end && CheckSheet.Same(end, work.End));
        return sheet
            .LinksInto(work)
            .Any(link => link.Overlaps && (!CheckSheet.Before(LatestArrival(link), work.End) || EndsWithOutage()));
    }

    /// <summary>Those of all the units that it and the rest of its batch hold, by start.</summary>
    private IEnumerable<TracedOutage> OutagesOf(CheckedWork work) =>
        work
            .Batch.SelectMany(member => member.HeldUnits)
            .SelectMany(held => outages[held.Service.Id].Where(outage => (outage.Unit ?? held.Unit) == held.Unit))
            .OrderBy(outage => outage.Start);

    private HashSet<Interruption> RulesFor(CheckedWork work)
    {
        var disruptions = sheet.Scenario.Disruptions;
        IEnumerable<Interruption> RulesOf(Service service) =>
            disruptions
                .Outages.Where(outage => outage.Service == service.Id || outage.Provider == service.Place)
                .Select(outage => outage.Interrupted)
                .Concat(disruptions.Leaves.Where(leave => leave.Service == service.Id).Select(_ => Interruption.Finish));
        return [.. work.Batch.SelectMany(member => member.Services).SelectMany(RulesOf)];
    }

    /// <summary>One for each outage that meets the work. Where outages overlap, the time counts for the first.</summary>
    private List<Pause> PausesOf(CheckedWork work)
    {
        var (pauses, until) = (new List<Pause>(), work.Start);
        foreach (var outage in OutagesOf(work))
        {
            var (from, end) = (Math.Max(outage.Start, until), outage.End ?? double.MaxValue);
            if (end <= work.Start || outage.Start >= work.End)
                continue;
            var isClosed = CheckSheet.Before(outage.Start + Instant, work.EndAfter(outage.Start, Instant));
            var hasNotGoneOn = !CheckSheet.Before(0, work.TimeBetween(until, outage.Start));
            var isSpared = (isClosed || hasNotGoneOn) && sheet.Scenario.Conventions.OutagesSparePausedWork;

            // A step that is not to be split counts by the clock, and after an outage it waits for the next shift.
            until = Math.Max(until, Math.Min(work.Step.Split || end >= work.End ? end : work.Hours.FirstStart(end), work.End));
            pauses.Add(new Pause(from, from >= until ? 0 : work.TimeBetween(from, until), isSpared));
        }

        return pauses;
    }

    /// <summary>The working time that an outage takes. Work that stood still anyway may be spared its rule.</summary>
    private readonly record struct Pause(double From, double Length, bool IsSpared);
}
