namespace CMfgTwin.Solvers;

/// <summary>
/// Finds the first time at which all the units of an option are free and open. It never delays a step that is booked.
/// </summary>
internal sealed class SlotFinder(Problem problem, Claims claims, BookingLedger ledger)
{
    private readonly Occupancy[] occupancies = ledger.Occupancies;
    private readonly Booking[] bookings = ledger.Bookings;
    private readonly bool hasForbidden = problem.Model.Network.HasForbiddenSetups;

    /// <summary>In the last search, when the step could have started but for its helpers.</summary>
    public double StartWithoutHelpers { get; private set; }

    /// <summary>In the last search, the families before and behind the step on its unit. Both are 0 without set-ups.</summary>
    public (int Before, int Behind) Families { get; private set; }

    /// <summary>Fills in a booking's option, times and cause.</summary>
    public void Find(in Request request, ref Booking booking)
    {
        ref readonly var claim = ref claims[request.Option];
        (booking.Option, booking.Work, booking.AddedSetup) = (request.Option, request.Work, 0);
        (StartWithoutHelpers, Families) = (Ticks.Never, default);
        if (claim.WorkLane.Setups is { } setups)
            FindAmongSetups(request, claim, setups, ref booking);
        else
            FindWithoutSetups(request, claim, ref booking);
    }

    /// <summary>
    /// The first beginning, from a given one, at which an option's helpers for the work are free until a batch's end.
    /// </summary>
    public double HelpersFree(int option, double begin, double end, ref int cause) =>
        FirstFree(claims[option].Holds, new Stay(begin, begin, end), 0, 0, ref cause);

    private void FindWithoutSetups(in Request request, in OptionClaim claim, ref Booking booking)
    {
        var (lane, splits, own) = (claim.WorkLane, problem.Splits[request.Step], occupancies[claim.Lane]);
        var (start, cause) = (request.Ready, request.Cause);
        while (true)
        {
            start = lane.FirstStart(start, splits, request.Work);
            var end = lane.EndOf(start, splits, request.Work);
            var free = own.FirstFree(start, end, request.Work, units: 1, ref cause);
            if (free == start)
            {
                StartWithoutHelpers = double.MinNative(StartWithoutHelpers, start);
                free = FirstFree(claim.Holds, new Stay(start, start, end), 0, request.Work, ref cause);
            }

            if (free == start)
            {
                (booking.Begin, booking.SetupEnd, booking.Start, booking.End, booking.Cause) = (start, start, start, end, cause);
                return;
            }

            start = free;
        }
    }

    /// <summary>Goes through the gaps of the unit. The one behind all its work takes any step.</summary>
    private void FindAmongSetups(in Request request, in OptionClaim claim, SetupTable setups, ref Booking booking)
    {
        var (diary, family) = ((Diary)occupancies[claim.Lane], problem.FamilyOf[request.Step]);
        for (var gap = Math.Max(0, diary.FirstEndingAfter(request.Ready) - 1); ; gap++)
        {
            var isLast = gap == diary.Count - 1;
            var until = isLast ? Ticks.Never : diary[gap + 1].From;
            if (until - Ticks.Later(diary[gap].Until, request.Ready) < request.Work)
                continue;
            var before = FamilyAfter(diary, claim, gap);
            var setup = setups.NominalTime(before, family);
            if (!TryFit(request, diary[gap], until, setup, ref booking))
                continue;
            (booking.AddedSetup, Families) = (setup, (before, 0));
            if (isLast)
                return;
            if (!(hasForbidden && setups.Forbids(before, family)) && SparesNextSetup(diary, claim, gap, family, ref booking))
                return;
        }
    }

    /// <summary>Whether a step and its set-up fit behind an entry, and before an instant.</summary>
    private bool TryFit(in Request request, in Diary.Entry previous, double until, double setup, ref Booking booking)
    {
        ref readonly var claim = ref claims[request.Option];
        var (lane, splits) = (claim.WorkLane, problem.Splits[request.Step]);
        var isAttended = setup > 0 && claim.BooksSetup;
        var (from, cause) = (previous.Until, previous.Step);
        if (isAttended && FirstAttendance(request, claim, setup) is var first && first > from)
            (from, cause) = (first, request.Cause);
        while (true)
        {
            var setupStart = claim.SetupLane.FirstStart(from, splits: true, setup);
            var setupEnd = setup > 0 ? claim.SetupLane.EndOf(setupStart, splits: true, setup) : from;
            var start = lane.FirstStart(Ticks.Later(request.Ready, setupEnd), splits, request.Work);
            var end = lane.EndOf(start, splits, request.Work);
            if (end > until)
                return false;
            StartWithoutHelpers = double.MinNative(StartWithoutHelpers, start);
            var (begin, attendedUntil) = isAttended ? (setupStart, setupEnd) : (start, start);
            var free = FirstFree(claim.Holds, new Stay(begin, attendedUntil, end), setup, request.Work, ref cause);
            if (free > begin)
            {
                from = free;
                continue;
            }

            (booking.Begin, booking.SetupEnd, booking.Start, booking.End) = (begin, attendedUntil, start, end);
            booking.Cause = setupEnd > request.Ready ? cause : request.Cause;
            return true;
        }
    }

    /// <summary>Helpers who stay for the work come just in time, so that they need not wait for the parts.</summary>
    private double FirstAttendance(in Request request, in OptionClaim claim, double setup)
    {
        if (!claim.HasWorkHelpers)
            return request.BeginsFrom;
        var start = claim.WorkLane.FirstStart(request.Ready, problem.Splits[request.Step], request.Work);
        return Ticks.Later(request.BeginsFrom, claim.SetupLane.LatestStart(start, setup));
    }

    /// <summary>The beginning itself if all helpers are free. Otherwise the next that is worth a try.</summary>
    private double FirstFree(Hold[] holds, in Stay stay, double setup, double work, ref int cause)
    {
        var (begin, setupEnd, end) = stay;
        foreach (ref readonly var hold in holds.AsSpan())
        {
            if (hold.IsForSetup && setupEnd == begin)
                continue;
            var (until, least) = hold.IsForSetup ? (setupEnd, setup) : (end, work);
            var free = occupancies[hold.Lane].FirstFree(begin, until, least, hold.UnitsNeeded, ref cause);
            if (free > begin)
                return free;
        }

        return begin;
    }

    /// <summary>Whether the next set-up on the unit still fits, if a step of some family goes into a gap.</summary>
    private bool SparesNextSetup(Diary diary, in OptionClaim claim, int gap, int family, ref Booking booking)
    {
        var next = gap + 1;
        while (next < diary.Count && FamilyOf(diary, claim, next) == 0)
            next++;
        if (next == diary.Count || claim.WorkLane.Setups is not { } setups)
            return true;
        var (before, behind) = Families = (Families.Before, FamilyOf(diary, claim, next));
        if (hasForbidden && setups.Forbids(family, behind))
            return false;
        var replaced = setups.NominalTime(before, behind);
        var setup = setups.NominalTime(SetupTable.FamilyAfter(before, family), behind);
        booking.AddedSetup += setup - replaced;

        // Helpers have been booked for no more than the old set-up.
        ref readonly var heir = ref bookings[diary[next].Step];
        ref readonly var itsClaim = ref claims[heir.Option];
        if (itsClaim.BooksSetup)
            return setup <= itsClaim.SetupLane.OpenBetween(heir.Begin, heir.SetupEnd);
        var free = next == gap + 1 ? booking.End : diary[next - 1].Until;
        return itsClaim.SetupLane.EndOf(free, splits: true, setup) <= heir.Start;
    }

    /// <summary>What the unit is set up for once an entry is done.</summary>
    private int FamilyAfter(Diary diary, in OptionClaim claim, int index)
    {
        for (; index > 0; index--)
        {
            if (FamilyOf(diary, claim, index) is not 0 and var family)
                return family;
        }

        return claims.Past.Families[claim.WorkLane.FirstUnit];
    }

    /// <summary>None for a step that the unit only helps with.</summary>
    private int FamilyOf(Diary diary, in OptionClaim claim, int index)
    {
        var step = diary[index].Step;
        return problem.LaneOf[bookings[step].Option] == claim.Lane ? problem.FamilyOf[step] : 0;
    }

    /// <summary>When helpers come, when those for the set-up leave, and when the others do.</summary>
    private readonly record struct Stay(double Begin, double SetupEnd, double End);
}
