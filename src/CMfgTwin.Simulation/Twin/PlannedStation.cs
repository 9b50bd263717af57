using System.Runtime.InteropServices;

namespace CMfgTwin.Simulation;

/// <summary>A station that takes its steps in the plan's sequence.</summary>
internal sealed class PlannedStation(ShopFloor floor, Lane lane) : Station(floor, lane)
{
    private readonly List<StepState> queue = [];
    private int head;

    /// <summary>No step that <see cref="InsertUrgent"/> has put in stands at this index or behind it.</summary>
    private int urgentEnd;

    /// <summary>Positions count from its first step. Some of its steps may be under way, or over.</summary>
    public ReadOnlySpan<StepState> Queue => CollectionsMarshal.AsSpan(queue)[head..];

    /// <summary>A step under way stays at the head, since it goes again if its work is spoilt or fails.</summary>
    public void ClearQueue()
    {
        queue.Clear();
        head = 0;
        urgentEnd = 0;
        foreach (var machine in Machines)
        {
            if (machine.Unit is { Step: { } step, Setup: null })
                queue.Add(step);
        }
    }

    public void Enqueue(StepState step) => queue.Add(step);

    /// <summary>Brings the steps under way to the head, as they stand after <see cref="ClearQueue"/>.</summary>
    public void PutRunningFirst()
    {
        TidyQueue();
        urgentEnd = Math.Max(urgentEnd, head);
        var target = head;
        foreach (var machine in Machines)
        {
            if (machine.Unit is not { Step: { } step, Setup: null })
                continue;
            var index = queue.IndexOf(step, target);
            if (index >= urgentEnd)
                urgentEnd++;
            for (; index > target; index--)
                queue[index] = queue[index - 1];
            queue[target++] = step;
        }
    }

    /// <summary>Behind the urgent steps that wait, and behind those under way, which must stand first.</summary>
    public int PositionBehindUrgentWork()
    {
        var index = urgentEnd;
        while (index > head && !IsAheadOfUrgentWork(queue[index - 1]))
            index--;
        return index - head;
    }

    public void InsertUrgent(int position, StepState step)
    {
        queue.Insert(head + position, step);
        urgentEnd = head + position + 1;
    }

    protected override bool TidyQueue()
    {
        while (head < queue.Count && queue[head].IsOutOfQueues)
            head++;
        return head < queue.Count;
    }

    /// <summary>Each idle unit is kept for one of the next steps, and that step starts as soon as it can.</summary>
    protected override void StartSteps(int idle)
    {
        for (var index = head; idle > 0 && index < queue.Count; index++)
        {
            var step = queue[index];
            if (step.Status != StepStatus.Pending)
                continue;
            idle--;
            if (!TrySetUp(step) && CanStart(step))
                Start(step);
        }
    }

    private static bool IsAheadOfUrgentWork(StepState step) =>
        step.IsUnderWay || (step.Status == StepStatus.Pending && step.Order.Order.IsUrgent);
}
