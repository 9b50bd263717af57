namespace CMfgTwin.Solvers;

/// <summary>
/// Works out the booking that a step would get under an option, and its price. Its predecessors must be booked.
/// </summary>
internal sealed class Quoter(Problem problem, Claims claims, BookingLedger ledger, Tariff tariff)
{
    private readonly Figures figures = problem.Nominal;
    private readonly Booking[] bookings = ledger.Bookings;
    private readonly SlotFinder finder = new(problem, claims, ledger);
    private readonly bool hasOverlap = problem.Traits.HasFlag(Traits.Overlap);
    private readonly bool hasLongestWaits = problem.Traits.HasFlag(Traits.LongestWaits);
    private readonly bool hasTransport = problem.Model.Network.HasTransport;
    private readonly bool hasForbidden = problem.Model.Network.HasForbiddenSetups;

    public Deferrals Deferrals { get; } = new(problem.StepCount);

    /// <summary>The quotes that it has made. Whoever charges for them resets it.</summary>
    public long Quotes { get; set; }

    /// <inheritdoc cref="SlotFinder.StartWithoutHelpers"/>
    public double StartWithoutHelpers => finder.StartWithoutHelpers;

    /// <inheritdoc cref="Tariff.PlanningSlope"/>
    public double PlanningSlope => tariff.PlanningSlope;

    public bool PricesSetups => hasForbidden || (tariff.CostSlope > 0 && problem.Model.Network.HasSetups);

    /// <summary>On a service with batches, it opens one.</summary>
    public void Quote(int step, int option, ref Booking booking)
    {
        Quotes++;
        finder.Find(RequestOf(step, option), ref booking);
        var lane = claims[option].WorkLane;
        booking.Opener = lane.HasBatches ? step : Problem.None;
        booking.SetupPrice = 0;
        if (lane.Setups is { } setups && PricesSetups && problem.FamilyOf[step] is not 0 and var family)
            booking.SetupPrice = DetourPrice(setups, finder.Families.Before, family, finder.Families.Behind);
        Price(step, ref booking);
    }

    /// <summary>
    /// As a member of an opener's batch. Returns false if that must change first; the booking then says to what.
    /// </summary>
    public bool TryQuoteMember(int step, int option, int opener, out Booking booking)
    {
        Quotes++;
        ref readonly var batch = ref bookings[opener];
        var request = RequestOf(step, option);
        booking = batch;
        (booking.Option, booking.SetupEnd, booking.AddedSetup, booking.SetupPrice) = (option, batch.Begin, 0, 0);
        booking.Cause = request.Ready > batch.Start ? request.Cause : batch.Cause;
        var free = finder.HelpersFree(option, batch.Begin, batch.End, ref booking.Cause);
        booking.Begin = Ticks.Later(free, request.BeginsFrom);
        booking.Start = Ticks.Later(Ticks.Later(batch.Start, request.Ready), booking.Begin);
        booking.Work = Math.Max(batch.Work, request.Work);
        var fits = booking.Begin == batch.Begin && booking.Start == batch.Start && booking.Work == batch.Work;
        if (fits)
            booking.Cause = opener;
        else
            booking.End = claims[option].WorkLane.EndOf(booking.Start, splits: true, booking.Work);
        Price(step, ref booking);
        return fits;
    }

    /// <summary>The tariff's price of a change from one family to another.</summary>
    public double PriceOf(SetupTable setups, int from, int to) =>
        setups.Between(from, to) is { } setup
            ? tariff.CostSlope * setup.CostAt(Level.Nominal) + (setup.Ban is null ? 0 : tariff.Penalty)
            : 0;

    /// <summary>What it adds to that if a family comes between two others.</summary>
    public double DetourPrice(SetupTable setups, int from, int via, int to) =>
        PriceOf(setups, from, via) + PriceOf(setups, via, to) - PriceOf(setups, from, to);

    private Request RequestOf(int step, int option)
    {
        var request = new Request
        {
            Step = step,
            Option = option,
            Cause = Problem.None,
            Ready = figures.Ready[option],
            Work = figures.Duration[option],
        };
        var (endsFrom, endCause) = (hasOverlap ? figures.LastPieces[option] : 0, Problem.None);
        foreach (ref readonly var arc in problem.Arcs.Into(step))
        {
            ref readonly var maker = ref bookings[arc.From];
            if (problem.IsSkip(maker.Option))
                continue;
            var lag = figures.Arcs.Lag(arc, maker.Option, option);
            var arrival = maker.End + lag;
            if (hasOverlap && figures.Arcs.Overlaps(arc, maker.Option, option))
            {
                if (arrival > endsFrom)
                    (endsFrom, endCause) = (arrival, arc.From);
                var firstWork = problem.HandoverOf(arc).FirstWorkOf(maker.Work);
                arrival = claims[maker.Option].WorkLane.EndOf(maker.Start, problem.Splits[arc.From], firstWork) + lag;
            }

            if (arrival >= request.Ready)
                (request.Ready, request.Cause) = (arrival, arc.From);
            request.BeginsFrom = Ticks.Later(request.BeginsFrom, maker.Begin);
        }

        if (Deferrals.Has(step))
            Defer(ref request, Deferrals[step]);
        if (endsFrom > request.Ready)
            EndFrom(ref request, endsFrom, endCause);
        return request;
    }

    private void Defer(ref Request request, in Deferral deferral)
    {
        // The member that asked may have had other helpers in mind, whose shifts are longer.
        if (problem.Splits[request.Step] || deferral.Work <= problem.TermsOf(request.Step, request.Option).LongestStretch)
            request.Work = Math.Max(request.Work, deferral.Work);
        request.BeginsFrom = Ticks.Later(request.BeginsFrom, deferral.BeginsFrom);
        var start = Ticks.Later(deferral.StartsFrom, deferral.BeginsFrom);
        if (start > request.Ready)
            (request.Ready, request.Cause) = (start, deferral.Cause);
        if (deferral.EndsFrom > request.Ready)
            EndFrom(ref request, deferral.EndsFrom, deferral.Cause);
    }

    private void EndFrom(ref Request request, double end, int cause)
    {
        var start = claims[request.Option].WorkLane.FirstStartEndingFrom(end, problem.Splits[request.Step], request.Work);
        if (start > request.Ready)
            (request.Ready, request.Cause) = (start, cause);
    }

    private void Price(int step, ref Booking booking)
    {
        (booking.Price, booking.Fine, booking.IsPutOff) = (tariff.PriceOf(booking.Option), 0, Deferrals.Has(step));
        if (!hasLongestWaits && !(hasTransport && tariff.CostSlope > 0))
            return;
        var place = problem.PlaceOf[booking.Option];
        foreach (ref readonly var arc in problem.Arcs.Into(step))
        {
            ref readonly var maker = ref bookings[arc.From];
            if (problem.IsSkip(maker.Option) || arc.IsBetweenOrders)
                continue;
            if (hasTransport)
                booking.Price += tariff.CostSlope * figures.Travel.Cost(problem.PlaceOf[maker.Option], place);
            var maxWait = problem.HandoverOf(arc).MaxWait;
            if (booking.Start - maker.End > maxWait)
                booking.Fine += tariff.WaitSlope(maxWait) * (booking.Start - maker.End - maxWait);
        }
    }
}
