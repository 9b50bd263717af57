namespace CMfgTwin.Core;

/// <summary>Which of an order's steps wait for which, by position in the list. Unknown ids are passed over.</summary>
internal sealed class StepGraph
{
    public StepGraph(IReadOnlyList<Step> steps)
    {
        var positions = new Dictionary<string, int>();
        for (var step = 0; step < steps.Count; step++)
            positions.TryAdd(steps[step].Id, step);
        Predecessors =
        [
            .. steps.Select(
                (step, position) =>
                    step.After is { } after ? after.Where(positions.ContainsKey).Select(id => positions[id]).Distinct().ToArray()
                    : position == 0 ? []
                    : [position - 1]
            ),
        ];
        Successors = [.. steps.Select(_ => new List<int>())];
        for (var step = 0; step < steps.Count; step++)
        {
            foreach (var predecessor in Predecessors[step])
                Successors[predecessor].Add(step);
        }

        Sorted = Sort();
    }

    public int[][] Predecessors { get; }

    public List<int>[] Successors { get; }

    /// <summary>Every step after its predecessors, otherwise as listed. It lacks the steps on or behind a cycle.</summary>
    public List<int> Sorted { get; }

    /// <summary>Steps of which each waits for the next and the last for the first; empty if there are none.</summary>
    public List<int> FindCycle()
    {
        var stuck = Enumerable.Range(0, Predecessors.Length).Except(Sorted).ToHashSet();
        if (stuck.Count == 0)
            return [];
        var (walk, seen) = (new List<int>(), new HashSet<int>());
        var step = stuck.Min();
        for (; seen.Add(step); step = Predecessors[step].First(stuck.Contains))
            walk.Add(step);
        return walk[walk.IndexOf(step)..];
    }

    private List<int> Sort()
    {
        var waitingFor = Predecessors.Select(predecessors => predecessors.Length).ToArray();
        var ready = new PriorityQueue<int, int>(
            Enumerable.Range(0, waitingFor.Length).Where(step => waitingFor[step] == 0).Select(step => (step, step))
        );
        var sorted = new List<int>();
        while (ready.TryDequeue(out var step, out _))
        {
            sorted.Add(step);
            foreach (var successor in Successors[step])
            {
                if (--waitingFor[successor] == 0)
                    ready.Enqueue(successor, successor);
            }
        }

        return sorted;
    }
}
