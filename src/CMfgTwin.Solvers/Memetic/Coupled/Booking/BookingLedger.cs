namespace CMfgTwin.Solvers;

/// <summary>The steps' bookings, and the occupancies and batches of all lanes that they are entered in.</summary>
internal sealed class BookingLedger
{
    private readonly Problem problem;
    private readonly Claims claims;

    /// <summary>Per step, the room that it takes in a batch.</summary>
    private readonly double[] room;

    /// <summary>Per step that has opened a batch, the room that the members take.</summary>
    private readonly double[] load;

    public BookingLedger(Problem problem, Claims claims)
    {
        (this.problem, this.claims) = (problem, claims);
        var (lanes, past) = (problem.Model.Network.Lanes, claims.Past);
        Occupancies = Array.ConvertAll<Lane, Occupancy>(lanes, lane =>
            lane.UnitCount == 1
                ? new Diary(past.UnitFree[lane.FirstUnit])
                : new PoolLoad(past.UnitFree.Slice(lane.FirstUnit, lane.UnitCount))
        );
        Openers = Array.ConvertAll(lanes, _ => new List<int>());
        room = Array.ConvertAll(problem.Steps, step => step.Room);
        load = new double[problem.StepCount];
        Bookings = new Booking[problem.StepCount];
        foreach (var step in problem.Frozen)
        {
            // It goes first in the sequence, whenever it starts.
            Bookings[step] = new Booking
            {
                Option = problem.FirstOption[step],
                Cause = Problem.None,
                Opener = Problem.None,
                Start = past.Start[step],
                End = past.End[step],
                Work = past.WorkOf(step, problem.FirstOption[step]),
            };
        }
    }

    /// <summary>Per step. One that is taken back keeps its booking here, and can be entered again.</summary>
    public Booking[] Bookings { get; }

    /// <summary>Per lane.</summary>
    public Occupancy[] Occupancies { get; }

    /// <summary>Per lane, the steps that have opened its batches, as they were entered.</summary>
    public List<int>[] Openers { get; }

    public double RoomOf(int step) => room[step];

    /// <summary>Whether a step may share the batch of an opener, once so much room is given up.</summary>
    public bool Fits(int step, int option, int opener, double roomGivenUp = 0) =>
        claims[option].WorkLane.HasRoomFor(load[opener] - roomGivenUp + room[step])
        && MayShare(step, option, opener, Bookings[opener].Option);

    public bool MayShare(int step, int option, int other, int otherOption)
    {
        var (own, theirs) = (problem.TermsOf(step, option), problem.TermsOf(other, otherOption));
        return problem.Steps[step].Step.MayShareBatchWith(own, problem.Steps[other].Step, theirs);
    }

    public void Enter(int step)
    {
        ref readonly var booking = ref Bookings[step];
        if (problem.IsSkip(booking.Option))
            return;
        ref readonly var claim = ref claims[booking.Option];
        if (booking.Opener == step)
        {
            Openers[claim.Lane].Add(step);
            load[step] = 0;
        }

        if (booking.Opener != Problem.None)
            load[booking.Opener] += room[step];
        if (!booking.HasJoined(step))
            Occupancies[claim.Lane].Add(step, booking.Begin, booking.End, units: 1);
        foreach (ref readonly var hold in claim.Holds.AsSpan())
        {
            if (!hold.IsForSetup || booking.SetupEnd > booking.Begin)
                Occupancies[hold.Lane].Add(step, booking.Begin, hold.IsForSetup ? booking.SetupEnd : booking.End, hold.Units);
        }
    }

    /// <summary>A batch's opener goes after its other members.</summary>
    public void TakeBack(int step)
    {
        ref readonly var booking = ref Bookings[step];
        if (problem.IsSkip(booking.Option))
            return;
        ref readonly var claim = ref claims[booking.Option];
        if (booking.Opener == step)
            Openers[claim.Lane].RemoveAt(Openers[claim.Lane].LastIndexOf(step));
        if (booking.Opener != Problem.None)
            load[booking.Opener] -= room[step];
        if (!booking.HasJoined(step))
            Occupancies[claim.Lane].Remove(step, booking.Begin, booking.End, units: 1);
        foreach (ref readonly var hold in claim.Holds.AsSpan())
        {
            if (!hold.IsForSetup || booking.SetupEnd > booking.Begin)
                Occupancies[hold.Lane].Remove(step, booking.Begin, hold.IsForSetup ? booking.SetupEnd : booking.End, hold.Units);
        }
    }
}
