namespace CMfgTwin.Core;

/// <summary>
/// Makes whole plans of an earlier one, in which each step keeps its service and its turn if it can.
/// A new step goes last, unless an old one waits for it.
/// </summary>
internal sealed class CarryOver(EarlierPlan earlier)
{
    private readonly Problem problem = earlier.Problem;

    /// <summary>The reading that keeps most turns, and of those the first that misses the limits least.</summary>
    public Plan BestReading()
    {
        var plans = Readings().Select(solution => new Plan(problem, solution));
        return plans.OrderBy(plan => (MovedSteps.Find(earlier, plan).Count, plan.Violation)).First();
    }

    /// <summary>One for each way to read the plan and to undo its contradictions. Mostly they are all the same.</summary>
    private IEnumerable<Solution> Readings()
    {
        var listed = Enumerable.Range(0, problem.StepCount).Select(earlier.OperationOf).OfType<Operation>().ToList();
        if (listed.Count > 0 && listed.TrueForAll(operation => operation.Turn is not null))
            yield return Build(operation => operation.Turn ?? 0, Deadlock.GiveWay);
        foreach (var deadlock in Enum.GetValues<Deadlock>())
            yield return Build(TurnByStart, deadlock);
    }

    private static double TurnByStart(Operation operation) =>
        Timetable.TurnOf(Ticks.From(operation.Start), Ticks.From(operation.End ?? double.MaxValue));

    private Solution Build(Func<Operation, double> turnOf, Deadlock deadlock)
    {
        var solution = new Solution(problem);
        for (var choice = 0; choice < solution.Branches.Length; choice++)
            solution.Branches[choice] = BranchOf(choice);
        var steps = Enumerable.Range(0, problem.StepCount);
        bool KeepsTurn(int step) => problem.Choices.Takes(solution, step) && !earlier.IsLoose(step);
        int[] lanes = [.. steps.Select(step => KeepsTurn(step) ? earlier.OptionsOf(step)[0] : Problem.None)];
        new TurnSequencer(problem).Arrange(Wanted(solution, turnOf), lanes, solution.Sequence, deadlock);
        ChooseOptions(solution);
        return solution;
    }

    /// <summary>The route with most of the earlier steps; else one without steps, which a plan shows by listing none.</summary>
    private int BranchOf(int number)
    {
        var choice = problem.Choices[number];
        var id = problem.Orders[choice.Order].Order.Id;
        if (!earlier.ByOrder.Contains(id))
            return choice.Fork == Problem.None && earlier.Declined.Contains(id) ? Choices.Decline : choice.Planned;
        if (choice.Fork == Problem.None)
            return Choices.Accept;

        var (all, listed) = (new int[choice.BranchCount], new int[choice.BranchCount]);
        for (var step = problem.FirstStep[choice.Order]; step < problem.FirstStep[choice.Order + 1]; step++)
        {
            var branch = problem.Choices.BranchOf(step);
            while (branch != Branch.Always && branch.Choice != number)
                branch = problem.Choices[branch.Choice].Within;
            if (branch == Branch.Always)
                continue;
            all[branch.Number]++;
            listed[branch.Number] += earlier.OperationOf(step) is null ? 0 : 1;
        }

        return Enumerable.Range(0, all.Length).MaxBy(route => (listed[route], all[route] == 0, route == choice.Planned));
    }

    private int[] Wanted(Solution solution, Func<Operation, double> turnOf)
    {
        var turns = new double[problem.StepCount];
        for (var step = problem.StepCount - 1; step >= 0; step--)
        {
            if (!problem.Choices.Takes(solution, step))
                turns[step] = double.NegativeInfinity;
            else if (earlier.OperationOf(step) is { } operation)
                turns[step] = turnOf(operation);
            else
                turns[step] = FirstTurnAfter(step, solution, turns);
        }

        // The members of a batch go one after the other, also where a second unit starts a batch at the same instant.
        var byTurn = Enumerable.Range(0, problem.StepCount).OrderBy(step => (turns[step], TieBreakOf(step)));
        return [.. byTurn.GroupBy(BatchOrStep).SelectMany(batch => batch)];
    }

    private double FirstTurnAfter(int step, Solution solution, double[] turns)
    {
        var first = double.PositiveInfinity;
        foreach (var successor in problem.Arcs.After(step))
        {
            var isTaken = problem.Choices.Takes(solution, successor);
            first = Math.Min(first, isTaken ? turns[successor] - 1 : FirstTurnAfter(successor, solution, turns));
        }

        return first;
    }

    private double TieBreakOf(int step) =>
        earlier.OperationOf(step) is null ? problem.Steps[step].Order.Order.NeededBy : earlier.RowOf(step);

    private object BatchOrStep(int step) => earlier.BatchOf(step) is { } batch ? batch : step;

    /// <summary>Where the earlier plan leaves a choice, a step takes the option under which it ends soonest.</summary>
    private void ChooseOptions(Solution solution)
    {
        var times = new Timetable(problem, problem.Nominal);
        var inForce = new int[problem.StepCount];
        var lastOn = new Dictionary<int, int>();
        times.Clear();
        foreach (var step in solution.Sequence)
        {
            if (!problem.Choices.Takes(solution, step))
            {
                (solution.Options[step], inForce[step]) = (problem.FirstOption[step], problem.SkipOf(step));
                times.Append(step, inForce);
                continue;
            }

            double EndUnder(int option) => times.EndOf(step, option, times.StartIfAppended(step, option, inForce));
            var batch = earlier.BatchOf(step);
            var options = earlier.IsLoose(step) ? problem.OptionsOf(step) : earlier.OptionsOf(step);
            int JoinedIfItWas(int option)
            {
                var followsMember = lastOn.TryGetValue(problem.LaneOf[option], out var last) && earlier.BatchOf(last) == batch;
                return problem.Joining(step, option, batch is not null && followsMember);
            }

            inForce[step] = solution.Options[step] = options.Select(JoinedIfItWas).MinBy(EndUnder);
            lastOn[problem.LaneOf[inForce[step]]] = step;
            times.Append(step, inForce);
        }
    }
}
