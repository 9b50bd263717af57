namespace CMfgTwin.Solvers;

/// <summary>
/// Makes one sequence of a program's times, in a coupled shop. Each unit takes its steps in the order in which their
/// holds begin, the members of a batch stand together, and each step follows those that it waits for.
/// </summary>
/// <param name="problem">That was solved.</param>
/// <param name="solution">With its options, and its sequence by start.</param>
/// <param name="holdOf">For a step: who opens its batch, and when it first holds a unit.</param>
internal sealed class TurnReader(Problem problem, Solution solution, Func<int, (int Leader, long From, bool SetsUp)> holdOf)
{
    private readonly int[] options = solution.OptionsInForce();
    private readonly int[] leaderOf = [.. Enumerable.Range(0, problem.StepCount).Select(step => holdOf(step).Leader)];
    private readonly bool[] isPlaced = new bool[problem.StepCount];

    public void Reorder()
    {
        int[] byHold = [.. solution.Sequence.OrderBy(step => holdOf(step).From)];
        var members = byHold.OrderBy(step => leaderOf[step] != step).ToLookup(step => leaderOf[step]);
        var ahead = StepsAheadOnUnits(byHold);
        var waiting = byHold.Where(step => leaderOf[step] == step).ToList();
        var wanted = new List<int>();
        bool HasParts(int leader) => members[leader].All(step => ArePlaced(problem.Arcs.Before(step)));
        bool HasTurn(int leader) => members[leader].All(step => ahead[step].TrueForAll(other => isPlaced[other]));

        while (waiting.Count > 0)
        {
            // Where the times contradict every sequence, a turn gives way.
            var next = waiting.FindIndex(leader => HasParts(leader) && HasTurn(leader));
            if (next < 0)
                next = Math.Max(0, waiting.FindIndex(HasParts));
            foreach (var step in members[waiting[next]])
            {
                wanted.Add(step);
                isPlaced[step] = true;
            }

            waiting.RemoveAt(next);
        }

        problem.Arcs.Arrange([.. wanted], solution.Sequence, new int[problem.StepCount]);
    }

    private bool ArePlaced(ReadOnlySpan<int> steps)
    {
        foreach (var step in steps)
        {
            if (!isPlaced[step])
                return false;
        }

        return true;
    }

    /// <summary>For each step, those right ahead of it in the lanes of one unit that it holds.</summary>
    private List<int>[] StepsAheadOnUnits(int[] byHold)
    {
        var ahead = Array.ConvertAll(byHold, _ => new List<int>());
        var lastIn = new Dictionary<int, int>();
        foreach (var step in byHold.Where(step => !problem.IsSkip(options[step])))
        {
            var helpers = problem.HelpersOf(options[step]).Where(helper => !helper.IsForSetup || holdOf(step).SetsUp);
            foreach (var lane in helpers.Select(helper => helper.Lane).Append(problem.LaneOf[options[step]]))
            {
                var isOneUnit = problem.Model.Network.Lanes[lane].UnitCount == 1;
                if (isOneUnit && lastIn.TryGetValue(lane, out var last) && leaderOf[last] != leaderOf[step])
                    ahead[step].Add(last);
                lastIn[lane] = step;
            }
        }

        return ahead;
    }
}
