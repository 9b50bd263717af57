using System.Runtime.InteropServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// Counts the steps that a search has taken from their places in the plan that was carried over: to another option,
/// off the route, or out of their turns on a machine or with a helper. Loose steps have no place, and never count.
/// </summary>
internal sealed class MoveCounter
{
    private readonly Problem problem;
    private readonly KeptTurns kept;
    private readonly List<int>[] queues;

    public MoveCounter(EarlierPlan earlier, Solution carried)
    {
        problem = earlier.Problem;
        kept = new KeptTurns(problem.StepCount);
        queues = [.. problem.Model.Network.Lanes.Select(_ => new List<int>())];
        Home = new int[problem.StepCount];
        Ranks = new double[problem.StepCount];
        IsMoved = new bool[problem.StepCount];
        var lastOn = new int[problem.LaneCount];
        foreach (var (position, step) in carried.Sequence.Index())
        {
            var option = carried.Options[step];
            Home[step] = earlier.IsLoose(step) || !problem.Choices.Takes(carried, step) ? Problem.None : option;

            // The members of a batch share one turn.
            Ranks[step] = problem.Joins(option) ? Ranks[lastOn[problem.LaneOf[option]]] : position;
            lastOn[problem.LaneOf[option]] = step;
        }
    }

    /// <summary>Per step, the option that it was carried over with; or none.</summary>
    public int[] Home { get; }

    /// <summary>Per step, its turn in the plan that was carried over.</summary>
    public double[] Ranks { get; }

    /// <summary>Per step, in the plan that was counted last.</summary>
    public bool[] IsMoved { get; }

    public int Count(int[] options, int[] sequence)
    {
        Array.Clear(IsMoved);
        foreach (var queue in queues)
            queue.Clear();
        foreach (var step in sequence)
        {
            var (home, option) = (Home[step], options[step]);
            if (home == Problem.None)
                continue;
            if (option != home && option != problem.Joining(step, home, !problem.Joins(home)))
            {
                IsMoved[step] = true;
                continue;
            }

            queues[problem.LaneOf[option]].Add(step);
            foreach (var helper in problem.HelpersOf(option))
            {
                if (queues[helper.Lane] is not [.., var last] || last != step)
                    queues[helper.Lane].Add(step);
            }
        }

        foreach (var queue in queues)
            kept.MarkMoved(CollectionsMarshal.AsSpan(queue), Ranks, IsMoved);
        return IsMoved.AsSpan().Count(true);
    }
}
