namespace CMfgTwin.Solvers;

/// <summary>
/// The plan that annealing moves on from, with what guides its moves: each step's neighbours on its lane,
/// and the critical paths of all orders that press. Its list is in the order of time.
/// </summary>
internal sealed class HeldPlan(Problem problem, Claims claims, ListDecoder decoder, Tariff tariff)
{
    private readonly StepList list = decoder.List;
    private readonly Figures figures = problem.Nominal;
    private readonly int[] lastOnLane = new int[problem.Model.Network.Lanes.Length];
    private readonly int[] lastMember = new int[problem.StepCount];
    private readonly int[] critical = new int[problem.StepCount];
    private readonly double[] turns = new double[problem.StepCount];
    private int criticalCount;

    /// <summary>Per step.</summary>
    public Booking[] Bookings { get; } = new Booking[problem.StepCount];

    public Charges Charges { get; } = new(problem, tariff);

    /// <summary>Per step, the one before it on its own lane, or none.</summary>
    public int[] Previous { get; } = new int[problem.StepCount];

    public int[] Next { get; } = new int[problem.StepCount];

    /// <summary>Per step, the next member of its batch, or none.</summary>
    public int[] NextMember { get; } = new int[problem.StepCount];

    /// <summary>Per step, the sum of the slopes of the orders whose critical paths it lies on.</summary>
    public double[] Weight { get; } = new double[problem.StepCount];

    /// <summary>Per step, the last critical one that waited for one of its units, or none.</summary>
    public int[] Heir { get; } = new int[problem.StepCount];

    /// <summary>
    /// Per step, the least time from its end to the makespan, if lanes keep their turns. Only where nothing else counts.
    /// </summary>
    public double[] Tail { get; } = new double[problem.StepCount];

    public bool HasTails { get; private set; }

    /// <summary>The steps with a weight, and those that break a rule; from the last in the list to the first.</summary>
    public ReadOnlySpan<int> Critical => critical.AsSpan(0, criticalCount);

    /// <summary>The position behind the last step that misses a longest wait or follows a forbidden change.</summary>
    public int TroubleUntil { get; private set; }

    public double Score { get; private set; }

    /// <summary>To be called when the tariff has changed.</summary>
    public void Begin() => HasTails = tariff.MakespanSlope > 0 && !tariff.ChargesOrders;

    /// <summary>Takes over what the decoder has booked, which must be all steps.</summary>
    public void Take()
    {
        SortByTime();
        LinkLanes();
        if (decoder.Quoter.PricesSetups)
            PriceSetups();
        decoder.Ledger.Bookings.CopyTo(Bookings, 0);
        Score = Charges.Measure(Bookings);
        Array.Clear(Weight);
        Charges.AddSlopes(Bookings, Weight);
        FollowCauses();
        if (HasTails)
            MeasureTails();
    }

    /// <summary>Whether a step waited for a unit that another one held, and not for its parts or its batch.</summary>
    public bool WaitedForUnit(int step)
    {
        var cause = Bookings[step].Cause;
        return cause != Problem.None && cause != Bookings[step].Opener && !problem.Arcs.Before(step).Contains(cause);
    }

    public int LastMemberOf(int opener) => lastMember[opener];

    private void SortByTime()
    {
        var (bookings, blocks) = (decoder.Ledger.Bookings, claims.Blocks);
        var free = list.Steps.AsSpan(list.FirstFree);
        foreach (var step in free)
        {
            if (blocks.First[step] != step)
                continue;
            ref readonly var booking = ref bookings[step];
            var turn = Timetable.TurnOf(booking.Begin, booking.End);
            for (var member = step; member <= blocks.Last[step]; member++)
                turn = Ticks.Later(turn, LastTurnBefore(member, step));
            for (var member = step; member <= blocks.Last[step]; member++)
                turns[member] = turn;
        }

        list.SortBy(turns);
        list.Keep();
    }

    /// <summary>Of the steps that one must stay behind, outside the block that begins with another.</summary>
    private double LastTurnBefore(int step, int first)
    {
        var opener = decoder.Ledger.Bookings[step].Opener;
        var turn = opener != Problem.None && claims.Blocks.First[opener] != first ? turns[opener] : 0;
        foreach (var predecessor in problem.Arcs.Before(step))
        {
            if (predecessor < first)
                turn = Ticks.Later(turn, turns[predecessor]);
        }

        return turn;
    }

    /// <summary>It also makes each step's wish what the step has got.</summary>
    private void LinkLanes()
    {
        Array.Fill(lastOnLane, Problem.None);
        foreach (var step in list.Steps.AsSpan(list.FirstFree))
        {
            ref readonly var booking = ref decoder.Ledger.Bookings[step];
            Previous[step] = Next[step] = NextMember[step] = Heir[step] = Problem.None;
            if (problem.IsSkip(booking.Option))
                continue;
            decoder.Wishes[step] = new Wish(booking.Option, booking.Opener, Tolerance: booking.Start);
            ref var last = ref lastOnLane[problem.LaneOf[booking.Option]];
            if (last != Problem.None)
                (Previous[step], Next[last]) = (last, step);
            last = step;
            if (booking.Opener == Problem.None)
                continue;
            if (booking.Opener != step)
                NextMember[lastMember[booking.Opener]] = step;
            lastMember[booking.Opener] = step;
        }
    }

    /// <summary>A step that went into a gap paid for the change behind it too. In the new order each pays for its own.</summary>
    private void PriceSetups()
    {
        Span<int> families = [.. claims.Past.Families];
        foreach (var step in list.Steps.AsSpan(list.FirstFree))
        {
            ref var booking = ref decoder.Ledger.Bookings[step];
            if (problem.IsSkip(booking.Option) || claims[booking.Option].WorkLane is not { Setups: { } setups } lane)
                continue;
            ref var family = ref families[lane.FirstUnit];
            booking.SetupPrice = booking.HasJoined(step) ? 0 : decoder.Quoter.PriceOf(setups, family, problem.FamilyOf[step]);
            family = SetupTable.FamilyAfter(family, problem.FamilyOf[step]);
        }
    }

    /// <summary>Backwards through the list, so that a step has all its weight before it passes that on.</summary>
    private void FollowCauses()
    {
        (criticalCount, TroubleUntil) = (0, 0);
        for (var position = problem.StepCount - 1; position >= list.FirstFree; position--)
        {
            var step = list.Steps[position];
            ref var booking = ref Bookings[step];
            var isTrouble = booking.Fine > 0 || booking.SetupPrice >= tariff.Penalty;
            if (isTrouble)
                TroubleUntil = Math.Max(TroubleUntil, position + 1);
            if (Weight[step] == 0 && !isTrouble)
                continue;
            critical[criticalCount++] = step;
            var cause = booking.Cause;
            if (cause == Problem.None || list.Position[cause] >= position || problem.IsFrozen(cause))
            {
                booking.Cause = Problem.None;
                continue;
            }

            Weight[cause] += Weight[step];
            if (Heir[cause] == Problem.None && WaitedForUnit(step))
                Heir[cause] = step;
        }
    }

    private void MeasureTails()
    {
        for (var position = problem.StepCount - 1; position >= list.FirstFree; position--)
        {
            var step = list.Steps[position];
            var option = Bookings[step].Option;
            if (problem.IsSkip(option))
            {
                Tail[step] = Figures.NoExit;
                continue;
            }

            var tail = figures.Exit[option];
            foreach (ref readonly var arc in problem.Arcs.OutOf(step))
            {
                ref readonly var taker = ref Bookings[arc.To];
                var work = problem.HandoverOf(arc).Overlaps ? 0 : taker.Work;
                tail = Ticks.Later(tail, figures.Arcs.Lag(arc, option, taker.Option) + work + Tail[arc.To]);
            }

            if (Next[step] is not Problem.None and var next && claims[option].WorkLane.UnitCount == 1)
            {
                var isInBatch = Bookings[next].Opener != Problem.None && Bookings[next].Opener == Bookings[step].Opener;
                tail = Ticks.Later(tail, (isInBatch ? 0 : Bookings[next].Work) + Tail[next]);
            }

            Tail[step] = tail;
        }
    }
}
