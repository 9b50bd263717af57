using System.Runtime.InteropServices;

namespace CMfgTwin.Simulation;

/// <summary>
/// A station that does its own jobs, and helps with those of others, in the sequence of a <see cref="JobBoard"/>.
/// </summary>
internal sealed class JobStation(ShopFloor floor, JobBoard board, int number)
    : Station(floor, floor.State.Model.Network.Lanes[number])
{
    private readonly List<Job> queue = [];
    private int head;

    public void ClearQueue()
    {
        queue.Clear();
        head = 0;
    }

    public void Enqueue(Job job) => queue.Add(job);

    protected override bool TidyQueue()
    {
        while (head < queue.Count && queue[head].IsOver)
            head++;
        return head < queue.Count;
    }

    /// <summary>Each idle unit is kept for one of the next jobs, and that job begins as soon as it can.</summary>
    protected override void StartSteps(int idle)
    {
        for (var index = head; idle > 0 && index < queue.Count; index++)
        {
            var job = queue[index];
            var claim = job.ClaimOn(number);
            idle -= claim;
            if (claim > 0)
                board.Stations[job.Lane].TryBegin(job);
        }
    }

    /// <summary>Whether so many units are idle beyond those that are kept for the jobs ahead of one.</summary>
    private bool Spares(int count, Job job)
    {
        var spare = IdleCount - count;
        for (var index = head; spare >= 0 && queue[index] != job; index++)
            spare -= queue[index].ClaimOn(number);
        return spare >= 0;
    }

    /// <summary>Starts one of its own jobs, or the set-up that it needs, if all is there for that.</summary>
    private void TryBegin(Job job)
    {
        var load = CollectionsMarshal.AsSpan(job.NextLoad());
        if (!Spares(1, job))
            return;
        if (SetupFor(load[0]) is { } setup)
        {
            if (HasHelpers(job, setupOf: load[0]) && IsTimeToSetUp(load[0], setup))
            {
                job.HasBegunSetup = true;
                Machines[0].SetUp(load[0], setup);
            }
        }
        else if (HasHelpers(job, setupOf: null) && HasCome(StartOf(load)))
        {
            var machine = FirstIdle();
            foreach (var step in load)
                machine.Load(step);
            machine.TakeOver();
        }
    }

    private double StartOf(ReadOnlySpan<StepState> load) =>
        Floor.Readiness.EarliestStart(load, load[0].Planned.WorkLane, Floor.Readiness.HeldUntil(load));

    /// <summary>Whether it is the job's turn with all who help with the set-up for one member, or else with its work.</summary>
    private bool HasHelpers(Job job, StepState? setupOf)
    {
        foreach (var lane in job.Lanes)
        {
            var count = setupOf is null ? job.HelpersOfLoadIn(lane) : Team.CountIn(lane, setupOf.Planned, isSetup: true);
            if (count > 0 && !board.Stations[lane].Spares(count, job))
                return false;
        }

        return true;
    }
}
