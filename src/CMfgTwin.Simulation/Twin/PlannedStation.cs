namespace CMfgTwin.Simulation;

/// <summary>A station that takes its steps in the plan's sequence.</summary>
internal sealed class PlannedStation(ShopFloor floor, Lane lane) : Station(floor, lane)
{
    private readonly List<StepState> queue = [];
    private int head;

    /// <summary>A step under way stays at the head, since it goes again if its work is spoilt or fails.</summary>
    public void ClearQueue()
    {
        queue.Clear();
        head = 0;
        foreach (var machine in Machines)
        {
            if (machine.Unit is { Step: { } step, Setup: null })
                queue.Add(step);
        }
    }

    public void Enqueue(StepState step) => queue.Add(step);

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
}
