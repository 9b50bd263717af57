namespace CMfgTwin.Solvers;

/// <summary>
/// Makes a plan of a list of steps. One after another, each gets the first time at which all its units are free, also in a gap.
/// A step that needs its batch to wait, or would miss a longest wait, has an earlier step put off; the list is then taken up
/// again from there. Given the steps in the order of their beginnings, the timetable finds the same times or earlier ones.
/// </summary>
/// <remarks>
/// It may find later ones for a step or a set-up of no length, which takes no room here, and for a step that is put off
/// beyond the end of a shift. So only the timetable's measure of a plan is kept.
/// </remarks>
internal sealed class ListDecoder
{
    /// <summary>
    /// A block may have to try gap after gap, and shift after shift. Other steps go back much further each time.
    /// </summary>
    private const int MostRequestsInBlock = 40;
    private const int MostRequests = 10;

    /// <summary>A batch's members stand close together in the list, so its opener is among the lane's last.</summary>
    private const int BatchesSearched = 8;

    /// <summary>In steps timed: what a quote takes, and what it takes to enter a booking and to take it back.</summary>
    private const int WorkPerQuote = 2;
    private const int WorkPerEntry = 2;

    /// <summary>What calendars or set-ups add to a quote.</summary>
    private const int WorkPerRichQuote = 2;

    private readonly Problem problem;
    private readonly Claims claims;
    private readonly Tariff tariff;
    private readonly Booking[] bookings;
    private readonly Deferrals deferrals;
    private long entries;

    public ListDecoder(Problem problem, Claims claims, Tariff tariff)
    {
        (this.problem, this.claims, this.tariff) = (problem, claims, tariff);
        List = new StepList(problem, claims.Blocks);
        Ledger = new BookingLedger(problem, claims);
        Quoter = new Quoter(problem, claims, Ledger, tariff);
        (bookings, deferrals) = (Ledger.Bookings, Quoter.Deferrals);
        Wishes = new Wish[problem.StepCount];
        Routes = Solution.OnPlannedRoutes(problem);
        Position = List.FirstFree;
    }

    public StepList List { get; }

    public BookingLedger Ledger { get; }

    public Quoter Quoter { get; }

    /// <summary>Per step.</summary>
    public Wish[] Wishes { get; }

    /// <summary>Its branches say which routes and orders are taken.</summary>
    public Solution Routes { get; }

    /// <summary>The steps before it are entered in the ledger.</summary>
    public int Position { get; private set; }

    public bool IsDone => Position == problem.StepCount;

    /// <summary>What it has done since the last call, in steps timed.</summary>
    public long TakeWork()
    {
        var isRich = problem.Model.Network.HasCalendars || problem.Model.Network.HasSetups;
        var work = (WorkPerQuote + (isRich ? WorkPerRichQuote : 0)) * Quoter.Quotes + WorkPerEntry * entries;
        (Quoter.Quotes, entries) = (0, 0);
        return work;
    }

    /// <summary>Takes bookings back, or enters them again as they are, up to a position.</summary>
    /// <param name="position">Where to go.</param>
    /// <param name="steps">The list in which they were booked.</param>
    public void Seek(int position, ReadOnlySpan<int> steps)
    {
        while (Position > position)
            Ledger.TakeBack(steps[--Position]);
        entries += position - Position;
        while (Position < position)
            Ledger.Enter(steps[Position++]);
    }

    /// <summary>Books the next step, or else goes back to one that must be put off.</summary>
    public void Advance()
    {
        var step = List.Steps[Position];
        ref var booking = ref bookings[step];
        var backTo = Position;
        if (!problem.Choices.Takes(Routes, step))
            booking = new Booking { Option = problem.SkipOf(step), Cause = Problem.None, Opener = Problem.None };
        else if (!TryJoinBatch(step, ref backTo))
            BookAlone(step, ref booking);
        if (backTo == Position && booking.Fine > 0 && MayAsk(step))
            backTo = PutOffMakers(step, booking.Start, booking.Cause);
        if (backTo < Position)
        {
            Seek(backTo, List.Steps);
            return;
        }

        Ledger.Enter(step);
        Position++;
        entries++;
    }

    private void BookAlone(int step, ref Booking booking)
    {
        ref readonly var wish = ref Wishes[step];
        ref readonly var claim = ref claims[wish.Option];
        if (!claims.Blocks.IsAlone(step) && claims.Blocks.First[step] == step)
            KeepBehindAll(step, claim.Lane);
        Quoter.Quote(step, wish.Option, ref booking);
        if (claim.CrewCount == 1 || booking.Start <= wish.Tolerance)
            return;

        // With helpers on other shifts, the unit may be of use sooner than this option lets on.
        var hasOwnHours = claim.SetupLane == problem.Model.Network.Lanes[claim.Lane];
        var earliest = hasOwnHours ? Quoter.StartWithoutHelpers : 0;
        if (booking.Start > earliest)
            TryOtherCrews(step, earliest, ref booking);
    }

    private void TryOtherCrews(int step, double earliest, ref Booking booking)
    {
        var (wished, slope) = (booking.Option, tariff.PlanningSlope);
        var other = default(Booking);
        foreach (var option in claims.CrewsOf(wished))
        {
            if (earliest + problem.Nominal.Duration[option] >= booking.End)
                return;
            if (option == wished)
                continue;
            Quoter.Quote(step, option, ref other);
            if (slope * (other.End - booking.End) + (other.Price - booking.Price) < 0)
                booking = other;
        }
    }

    /// <summary>
    /// Trying every gap of the past with a whole block takes long, and is in vain in a list that is sorted by time.
    /// So a block starts behind all that its first unit has.
    /// </summary>
    private void KeepBehindAll(int step, int lane)
    {
        if (Ledger.Occupancies[lane] is not Diary diary || deferrals.Has(step))
            return;
        ref var deferral = ref deferrals[step];
        var last = diary[diary.Count - 1];
        (deferral.StartsFrom, deferral.Cause, deferral.IsAsked) = (last.Until, last.Step, true);
    }

    /// <summary>Returns false if the step must open a batch of its own, or is on a service without batches.</summary>
    private bool TryJoinBatch(int step, ref int backTo)
    {
        ref readonly var wish = ref Wishes[step];
        var opener = claims[wish.Option].WorkLane.HasBatches ? OpenerFor(wish) : Problem.None;
        if (opener == Problem.None)
            return false;
        var best = new Booking { End = Ticks.Never };
        if (Joins(step, wish.Option, opener, ref best))
            return true;
        foreach (var option in claims.CrewsOf(wish.Option))
        {
            if (option != wish.Option && Joins(step, option, opener, ref best))
                return true;
        }

        // A step that again comes only after the batch's end waits for that very batch.
        var waitsForBatch = best.Start >= bookings[opener].End && deferrals[step].Requests > 0;
        if (best.End == Ticks.Never || waitsForBatch || !MayAsk(step))
            return false;
        ref var deferral = ref deferrals[opener];
        (deferral.BeginsFrom, deferral.StartsFrom, deferral.Work) = (best.Begin, best.Start, best.Work);
        (deferral.Cause, deferral.IsAsked) = (best.Cause, true);
        backTo = List.Position[opener];
        return true;
    }

    /// <summary>Whether a step can join a batch as it stands. If not, it notes the least change that would let it.</summary>
    private bool Joins(int step, int option, int opener, ref Booking leastChange)
    {
        if (!Ledger.Fits(step, option, opener))
            return false;
        var joins = Quoter.TryQuoteMember(step, option, opener, out var quoted);
        if (joins)
            bookings[step] = quoted;
        else if (quoted.End < leastChange.End)
            leastChange = quoted;
        return joins;
    }

    private int OpenerFor(in Wish wish)
    {
        var openers = Ledger.Openers[claims[wish.Option].Lane];
        for (var index = openers.Count - 1; index >= Math.Max(0, openers.Count - BatchesSearched); index--)
        {
            if (Wishes[openers[index]].Batch == wish.Batch)
                return openers[index];
        }

        return Problem.None;
    }

    private bool MayAsk(int step) =>
        ++deferrals[step].Requests <= (claims.Blocks.IsAlone(step) ? MostRequests : MostRequestsInBlock);

    /// <summary>
    /// Puts off the chain of steps whose longest waits would run out before a start. Returns the first one's position.
    /// </summary>
    private int PutOffMakers(int step, double start, int cause)
    {
        var backTo = Position;
        while (step != Problem.None)
        {
            var (taker, takerStart) = (step, start);
            step = Problem.None;
            foreach (ref readonly var arc in problem.Arcs.Into(taker))
            {
                ref readonly var maker = ref bookings[arc.From];
                var end = takerStart - problem.HandoverOf(arc).MaxWait;
                if (end <= maker.End || !CanBeKept(arc))
                    continue;
                ref var deferral = ref deferrals[arc.From];
                (deferral.EndsFrom, deferral.Cause, deferral.IsAsked) = (Ticks.Later(deferral.EndsFrom, end), cause, true);
                backTo = Math.Min(backTo, List.Position[arc.From]);
                step = arc.From;
                start = claims[maker.Option].WorkLane.FirstStartEndingFrom(end, problem.Splits[step], maker.Work);
            }
        }

        return backTo;
    }

    private bool CanBeKept(in Arc arc)
    {
        var (from, to, times) = (bookings[arc.From].Option, bookings[arc.To].Option, problem.Nominal.Arcs);
        if (problem.IsSkip(from) || problem.IsFrozen(arc.From))
            return false;
        return times.Lag(arc, from, to) <= problem.HandoverOf(arc).MaxWait || times.Overlaps(arc, from, to);
    }
}

/// <summary>How a step is to be done.</summary>
/// <param name="Option">One that joins no batch.</param>
/// <param name="Batch">Steps on one lane that have the same number are done together, as far as they can be.</param>
/// <param name="Tolerance">If its helpers keep it from starting by then, it may take others.</param>
internal record struct Wish(int Option, int Batch, double Tolerance = double.NegativeInfinity);
