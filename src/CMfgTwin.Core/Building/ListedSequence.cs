namespace CMfgTwin.Core;

/// <summary>An operation by its position in its list, with the step and option that it stands for.</summary>
internal readonly record struct ListedStep(int Index, int Step, int Option, (double Start, bool TakesTime) Turn);

/// <summary>
/// Finds the one sequence of a plan that is given as a list of operations. Each lane takes its steps by their starts.
/// Steps that share a turn go as they are listed; one overtakes only where they would otherwise wait for ever.
/// </summary>
internal sealed class ListedSequence
{
    private readonly Problem problem;
    private readonly int[] sequence;
    private readonly int[] options;
    private readonly int[] listedAt;
    private readonly (double Start, bool TakesTime)[] turns;

    /// <summary>Per lane, its turns. Each holds its steps that are not placed, as they are listed.</summary>
    private readonly Dictionary<int, Queue<List<int>>> queues;

    /// <summary>Per step, its predecessors that are not placed, and one more until its turn has come.</summary>
    private readonly int[] waitingFor;
    private readonly bool[] isPlaced;

    /// <summary>A step may stand here twice: as one that would overtake, and again once it no longer would.</summary>
    private readonly PriorityQueue<int, (bool Overtakes, (double, bool) Turn, int ListedAt)> ready = new();

    /// <summary>The solution must have its options and branches.</summary>
    public ListedSequence(Problem problem, Solution solution, List<ListedStep> listed)
    {
        this.problem = problem;
        sequence = solution.Sequence;
        options = solution.OptionsInForce();
        listedAt = new int[problem.StepCount];
        isPlaced = new bool[problem.StepCount];
        turns = new (double, bool)[problem.StepCount];
        foreach (var entry in listed)
            (turns[entry.Step], listedAt[entry.Step]) = (entry.Turn, entry.Index);

        Queue<List<int>> TurnsOf(IEnumerable<int> lane) =>
            new(lane.GroupBy(step => turns[step]).OrderBy(turn => turn.Key).Select(turn => turn.ToList()));
        var steps = Enumerable.Range(0, problem.StepCount);
        queues = steps.OrderBy(step => listedAt[step]).GroupBy(LaneOf).ToDictionary(lane => lane.Key, TurnsOf);
        waitingFor = [.. steps.Select(step => problem.Arcs.Before(step).Length + 1)];
    }

    /// <summary>Sets the solution's sequence. Returns false if the lanes would wait for each other for ever.</summary>
    public bool TryFill()
    {
        foreach (var queue in queues.Values)
            queue.Peek().ForEach(Release);
        var placed = 0;
        while (ready.TryDequeue(out var step, out _))
        {
            if (isPlaced[step])
                continue;
            isPlaced[step] = true;
            sequence[placed++] = step;
            LeaveLane(step);
            foreach (var successor in problem.Arcs.After(step))
                Release(successor);
        }

        return placed == problem.StepCount;
    }

    private int LaneOf(int step) => problem.LaneOf[options[step]];

    private void LeaveLane(int step)
    {
        var queue = queues[LaneOf(step)];
        var turn = queue.Peek();
        turn.Remove(step);
        if (turn.Count > 0)
        {
            OfferIfReady(turn[0]);
            return;
        }

        queue.Dequeue();
        if (queue.TryPeek(out var next))
            next.ForEach(Release);
    }

    private void Release(int step)
    {
        waitingFor[step]--;
        OfferIfReady(step);
    }

    private void OfferIfReady(int step)
    {
        // In a coupled shop the order between lanes counts too, for helpers and for batches.
        var turn = problem.IsCoupled ? turns[step] : default;
        if (waitingFor[step] == 0)
            ready.Enqueue(step, (queues[LaneOf(step)].Peek()[0] != step, turn, listedAt[step]));
    }
}
