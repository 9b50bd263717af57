namespace CMfgTwin.Solvers;

/// <summary>Each lane's steps in turn. Where a step has no neighbour, the step count stands for nobody.</summary>
internal sealed class LaneQueues
{
    private readonly Problem problem;
    private readonly int[] steps;
    private readonly int[] first;
    private readonly int[] count;

    public LaneQueues(Problem problem)
    {
        this.problem = problem;
        steps = new int[problem.OptionCount];
        first = new int[problem.LaneCount];
        count = new int[problem.LaneCount];
        Previous = new int[problem.StepCount + 1];
        Next = new int[problem.StepCount + 1];
        foreach (var lane in problem.LaneOf)
            count[lane]++;
        for (var lane = 1; lane < first.Length; lane++)
            first[lane] = first[lane - 1] + count[lane - 1];
    }

    public int[] Previous { get; }

    public int[] Next { get; }

    private int Nobody => problem.StepCount;

    public ReadOnlySpan<int> Of(int lane) => steps.AsSpan(first[lane], count[lane]);

    public void Load(Solution solution)
    {
        Array.Clear(count);
        foreach (var step in solution.Sequence)
        {
            var lane = problem.LaneOf[solution.Options[step]];
            Insert(step, lane, count[lane]);
        }
    }

    public void Move(int step, int from, int to, int behind)
    {
        var queue = steps.AsSpan(first[from], count[from]--);
        var turn = queue.IndexOf(step);
        queue[(turn + 1)..].CopyTo(queue[turn..]);
        (Next[Previous[step]], Previous[Next[step]]) = (Next[step], Previous[step]);
        Insert(step, to, Of(to).IndexOf(behind) + 1);
    }

    private void Insert(int step, int lane, int turn)
    {
        var queue = steps.AsSpan(first[lane], ++count[lane]);
        queue[turn..^1].CopyTo(queue[(turn + 1)..]);
        queue[turn] = step;
        Previous[step] = turn > 0 ? queue[turn - 1] : Nobody;
        Next[step] = turn + 1 < queue.Length ? queue[turn + 1] : Nobody;
        Next[Previous[step]] = Previous[Next[step]] = step;
    }
}
