using System.Numerics;
using System.Runtime.InteropServices;

namespace CMfgTwin.Simulation;

/// <summary>
/// The steps that were sent to a lane under a rule, in the order in which they came. One that is under way keeps its seat,
/// since it goes again if its work is spoilt or fails. Joining, leaving and picking do not look at all of them.
/// </summary>
internal sealed class RankedQueue
{
    private const int LeastCapacity = 8;

    /// <summary>Vacant seats are dropped once there are so many for each that is taken, so a short queue is quick to go through.</summary>
    private const int MostVacantPerTaken = 3;

    private readonly Predicate<int> isEligible;
    private readonly List<Seat> seats = [];
    private RankTree ranks = new(LeastCapacity);
    private int taken;

    public RankedQueue(Func<StepState, bool> canStart) => isEligible = slot => canStart(seats[slot].Step);

    public bool IsEmpty => seats.Count == 0;

    /// <summary>The nominal work of the steps that wait, in ticks.</summary>
    public double WaitingWork { get; private set; }

    public int WaitingCount { get; private set; }

    /// <summary>Some may be vacant, or hold a step that is under way.</summary>
    public ReadOnlySpan<Seat> Seats => CollectionsMarshal.AsSpan(seats);

    public IEnumerable<Seat> Waiting => seats.Where(seat => seat.IsWaiting);

    public StepState? LastWaiting => seats.FindLast(seat => seat.IsWaiting)?.Step;

    /// <summary>The step counts once <see cref="Update"/> has said that it waits.</summary>
    public Seat Add(StepState step)
    {
        if (seats.Count == ranks.Capacity)
            CloseUp();
        var seat = new Seat(this, step) { Slot = seats.Count };
        seats.Add(seat);
        taken++;
        return seat;
    }

    /// <summary>The rank is null unless the step waits and has its parts.</summary>
    public void Update(Seat seat, bool isWaiting, Rank? rank)
    {
        if (isWaiting != seat.IsWaiting)
        {
            WaitingWork += isWaiting ? seat.Work : -seat.Work;
            WaitingCount += isWaiting ? 1 : -1;
        }

        seat.IsWaiting = isWaiting;
        ranks[seat.Slot] = rank;
    }

    public void Remove(Seat seat)
    {
        Update(seat, isWaiting: false, rank: null);
        seat.IsVacant = true;
        taken--;
        while (seats is [.., { IsVacant: true }])
            seats.RemoveAt(seats.Count - 1);
        if (seats.Count - taken > LeastCapacity + MostVacantPerTaken * taken)
            CloseUp();
    }

    /// <summary>Of the steps that can start, the one of the lowest rank. Of equals, the one that came first.</summary>
    public StepState? Next(double origin)
    {
        var slot = ranks.Lowest(origin, isEligible);
        return slot == RankTree.None ? null : seats[slot].Step;
    }

    /// <summary>Drops the vacant seats, and leaves room for as many again as remain.</summary>
    private void CloseUp()
    {
        seats.RemoveAll(seat => seat.IsVacant);
        var before = ranks;
        ranks = new RankTree(Math.Max(LeastCapacity, (int)BitOperations.RoundUpToPowerOf2(2 * (uint)seats.Count)));
        for (var slot = 0; slot < seats.Count; slot++)
        {
            ranks[slot] = before[seats[slot].Slot];
            seats[slot].Slot = slot;
        }
    }
}

/// <summary>A step's place in a <see cref="RankedQueue"/>, which keeps it up to date.</summary>
internal sealed class Seat(RankedQueue queue, StepState step)
{
    public RankedQueue Queue => queue;

    public StepState Step => step;

    /// <summary>Counts up as steps come, over all queues.</summary>
    public long Ticket { get; set; }

    /// <summary>In ticks. In a batch, a step counts with its share of the room.</summary>
    public double Work { get; } =
        step.Planned.WorkLane is { HasBatches: true } lane
            ? Math.Floor(step.NominalTicks * step.Room / lane.Batch)
            : step.NominalTicks;

    public int Slot { get; set; }

    /// <summary>Among the seats of its order, in any queue: the one that was taken before it.</summary>
    public Seat? Earlier { get; set; }

    /// <summary>And the one that was taken after it.</summary>
    public Seat? Later { get; set; }

    public bool IsWaiting { get; set; }

    public bool IsVacant { get; set; }
}
