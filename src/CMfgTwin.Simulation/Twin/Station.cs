using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>A service on the floor: the steps that the plan gives it, and the end that it is working towards.</summary>
internal sealed class Station
{
    private readonly List<StepState> queue = [];
    private readonly Action<Event> onEnd;
    private int head;

    public Station(int number, ServiceState state, Action<Station, Event> endOperation) =>
        (Number, State, onEnd) = (number, state, end => endOperation(this, end));

    public int Number { get; }

    public ServiceState State { get; }

    /// <summary>Sim# cannot take a timeout back, so one that is no longer this is ignored when it comes.</summary>
    public Event? End { get; set; }

    public bool IsToBeChecked { get; set; }

    public void EndAt(Event end) => (End = end).AddCallback(onEnd);

    /// <summary>The step under way stays at the head, since it goes again if its work is spoilt.</summary>
    public void ClearQueue()
    {
        queue.Clear();
        head = 0;
        if (State.Current is { } step) queue.Add(step);
    }

    public void Enqueue(StepState step) => queue.Add(step);

    public StepState? Next()
    {
        while (head < queue.Count && queue[head].Status is StepStatus.Done or StepStatus.Abandoned) head++;
        return head < queue.Count ? queue[head] : null;
    }
}
