namespace CMfgTwin.Solvers;

/// <summary>
/// A change to a list and its wishes, which can be taken back. It books the steps again from the first that changed,
/// and gives up as soon as the change looks too bad.
/// </summary>
/// <remarks>
/// As in <see cref="Trial"/>, what the critical steps have lost so far, each by its weight, is a floor under the whole loss.
/// Here it is only an estimate, since a step may still escape into a gap or to another helper.
/// </remarks>
internal sealed class ListTrial(Problem problem, Claims claims, ListDecoder decoder, Tariff tariff, HeldPlan held)
{
    private readonly StepList list = decoder.List;
    private readonly Booking[] bookings = decoder.Ledger.Bookings;
    private readonly Charges charges = new(problem, tariff);
    private readonly List<(int Step, Wish Wish)> oldWishes = [];
    private readonly bool mayPutOff = (problem.Traits & (Traits.Batches | Traits.LongestWaits)) != 0;

    /// <summary>Per position, what the steps before it add up to.</summary>
    private readonly Tally[] tallies = new Tally[problem.StepCount + 1];

    /// <summary>The positions whose steps have been booked again.</summary>
    private (int From, int Until) redone;

    public bool IsEmpty => list.ChangedFrom >= list.ChangedUntil;

    public void Rewish(int step, Wish wish)
    {
        oldWishes.Add((step, decoder.Wishes[step]));
        decoder.Wishes[step] = wish;
        list.Touch(step);
    }

    /// <summary>By how much the tariff rises. Infinity if it gave up, or if the plan is the same.</summary>
    public double Measure(double givesUpAbove)
    {
        var from = mayPutOff ? FirstPutOffFor(list.ChangedFrom, list.ChangedUntil) : list.ChangedFrom;
        decoder.Seek(from, list.Kept);
        decoder.Quoter.Deferrals.Forget();
        redone = (from, from);
        var (changedUntil, settled) = (list.ChangedUntil, Math.Max(list.ChangedUntil, held.TroubleUntil));
        var tallied = Problem.None;
        while (!decoder.IsDone)
        {
            var position = decoder.Position;
            var step = list.Steps[position];
            decoder.Advance();
            redone = (Math.Min(redone.From, decoder.Position), Math.Max(redone.Until, position + 1));
            if (decoder.Position <= position)
            {
                tallied = decoder.Position < changedUntil ? Problem.None : Math.Min(tallied, decoder.Position);
                continue;
            }

            // Those that waited for a unit of a changed step may no longer do so.
            if (position < changedUntil && held.Heir[step] != Problem.None && bookings[step].End > held.Bookings[step].End)
                settled = Math.Max(settled, list.Position[held.Heir[step]] + 1);
            if (decoder.Position < Math.Max(settled, redone.Until) || claims.Blocks.Last[step] != step)
                continue;
            if (tallied == Problem.None)
                tallies[tallied = redone.From] = new Tally { Overrun = double.NegativeInfinity };
            for (; tallied < decoder.Position; tallied++)
                tallies[tallied + 1] = With(tallies[tallied], list.Steps[tallied], isUnmoved: tallied >= changedUntil);
            ref readonly var tally = ref tallies[tallied];
            if (!tally.Differs || tally.Price + Math.Max(tally.Loss, tally.Overrun) > givesUpAbove)
                return double.PositiveInfinity;
        }

        return charges.Measure(bookings) - held.Score;
    }

    public void Keep()
    {
        oldWishes.Clear();
        redone = default;
        held.Take();
    }

    public void Undo()
    {
        if (redone.From < redone.Until)
            decoder.Seek(redone.From, list.Steps);
        for (var position = redone.From; position < redone.Until; position++)
            bookings[list.Steps[position]] = held.Bookings[list.Steps[position]];
        for (var index = oldWishes.Count - 1; index >= 0; index--)
            decoder.Wishes[oldWishes[index].Step] = oldWishes[index].Wish;
        oldWishes.Clear();
        redone = default;
        list.Undo();
    }

    /// <summary>Steps that were put off for the changed ones may now go sooner, so they are booked again too.</summary>
    private int FirstPutOffFor(int from, int until)
    {
        for (var position = until - 1; position >= from; position--)
        {
            var step = list.Steps[position];
            if (held.Bookings[step].Opener is not Problem.None and var opener)
                from = Math.Min(from, list.Position[claims.Blocks.First[opener]]);
            foreach (ref readonly var arc in problem.Arcs.Into(step))
            {
                if (held.Bookings[arc.From].IsPutOff && problem.HandoverOf(arc).MaxWait < Ticks.Never)
                    from = Math.Min(from, list.Position[claims.Blocks.First[arc.From]]);
            }
        }

        return from;
    }

    private Tally With(Tally tally, int step, bool isUnmoved)
    {
        ref readonly var booking = ref bookings[step];
        ref readonly var old = ref held.Bookings[step];
        var weight = held.Weight[step];
        if (weight > 0)
            tally.Loss += weight * (DelayOf(step) - (old.Cause == Problem.None ? 0 : DelayOf(old.Cause)));
        tally.Price += booking.WholePrice - old.WholePrice;
        if (booking.IsSameAs(old))
            return tally;
        tally.Differs = true;
        if (held.HasTails && isUnmoved && booking.End > old.End)
        {
            var overrun = booking.End + held.Tail[step] - held.Charges.Makespan;
            tally.Overrun = Math.Max(tally.Overrun, tariff.MakespanSlope * overrun);
        }

        if (weight == 0 && problem.Nominal.Exit[booking.Option] is not Figures.NoExit and var exit)
        {
            // An order that was on time has no critical path, but may be late now.
            var (order, completion) = (problem.OrderOf[step], held.Charges.Completion[problem.OrderOf[step]]);
            tally.Loss += Math.Max(0, tariff.ChargeFor(order, booking.End + exit) - tariff.ChargeFor(order, completion));
        }

        return tally;
    }

    /// <summary>
    /// By how much a step ends later, roughly by the clock. A night counts for no more than the work that it holds up.
    /// </summary>
    private double DelayOf(int step)
    {
        ref readonly var old = ref held.Bookings[step];
        var end = bookings[step].End;
        if (end == old.End || problem.IsSkip(old.Option))
            return 0;
        return claims[old.Option].WorkLane.OpenBetween(old.End, end) * claims.Stretch[old.Option];
    }

    /// <summary>What a change does to the steps so far, in the tariff's score.</summary>
    private struct Tally
    {
        public double Price;

        /// <summary>On the critical paths.</summary>
        public double Loss;

        /// <summary>By the step whose tail reaches furthest beyond the makespan.</summary>
        public double Overrun;
        public bool Differs;
    }
}
