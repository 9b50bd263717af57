namespace CMfgTwin.Solvers;

/// <summary>Each service's steps in turn. Where a step has no neighbour, the step count stands for nobody.</summary>
internal sealed class ServiceLanes
{
    private readonly Problem problem;
    private readonly int[] steps;
    private readonly int[] first;
    private readonly int[] count;

    public ServiceLanes(Problem problem)
    {
        this.problem = problem;
        (steps, first, count) = (new int[problem.OptionCount], new int[problem.LaneCount], new int[problem.LaneCount]);
        (Previous, Next) = (new int[problem.StepCount + 1], new int[problem.StepCount + 1]);
        foreach (var service in problem.LaneOf) count[service]++;
        for (var service = 1; service < first.Length; service++) first[service] = first[service - 1] + count[service - 1];
    }

    public int[] Previous { get; }

    public int[] Next { get; }

    private int Nobody => problem.StepCount;

    public ReadOnlySpan<int> Of(int service) => steps.AsSpan(first[service], count[service]);

    public void Load(Solution solution)
    {
        Array.Clear(count);
        foreach (var step in solution.Sequence)
        {
            var service = problem.LaneOf[solution.Options[step]];
            Insert(step, service, count[service]);
        }
    }

    public void Move(int step, int from, int to, int behind)
    {
        var lane = steps.AsSpan(first[from], count[from]--);
        var turn = lane.IndexOf(step);
        lane[(turn + 1)..].CopyTo(lane[turn..]);
        (Next[Previous[step]], Previous[Next[step]]) = (Next[step], Previous[step]);
        Insert(step, to, Of(to).IndexOf(behind) + 1);
    }

    private void Insert(int step, int service, int turn)
    {
        var lane = steps.AsSpan(first[service], ++count[service]);
        lane[turn..^1].CopyTo(lane[(turn + 1)..]);
        lane[turn] = step;
        (Previous[step], Next[step]) = (turn > 0 ? lane[turn - 1] : Nobody, turn + 1 < lane.Length ? lane[turn + 1] : Nobody);
        Next[Previous[step]] = Previous[Next[step]] = step;
    }
}
