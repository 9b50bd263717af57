namespace CMfgTwin.Solvers;

/// <summary>Random edits to a draft. Most take a step that holds up an order which presses.</summary>
internal sealed class RandomEdits(Draft draft, Fitter fitter, RandomStream random)
{
    private const double ShareOfBranchEdits = 0.1;
    private const double CriticalShare = 0.75;

    /// <summary>Loose steps are few, but cost nothing to move.</summary>
    private const double ShareOfLooseSteps = 0.3;

    /// <summary>The order that is picked is the most pressing of so many.</summary>
    private const int OrdersDrawn = 4;

    private readonly Problem problem = draft.Problem;
    private readonly List<int> chain = [];
    private readonly int[] loose = [.. Enumerable.Range(0, draft.Problem.StepCount).Where(draft.Earlier.IsLoose)];

    private enum Kind
    {
        GoAhead,
        GiveWay,
        Reassign,
        Swap,
        FitStep,
        FitOrder,
        FitRestOfOrder,
        PutBack,
    }

    public bool HasLooseSteps => loose.Length > 0;

    /// <summary>Whether loose steps are picked more often than others.</summary>
    public bool FavoursLooseSteps { get; init; } = true;

    public void Make()
    {
        if (problem.Choices.Count > 0 && random.Chance(ShareOfBranchEdits))
        {
            SwitchBranch();
            return;
        }

        var step = PickStep();
        if (!draft.IsTaken(step))
            return;
        var (order, ahead) = (problem.OrderOf[step], Ahead(step, random.Few()));
        switch ((Kind)random.Below((int)Kind.PutBack + 1))
        {
            case Kind.GoAhead when ahead != step:
                draft.Put(step, AnyJoining(step, draft.Options[step]), draft.Turns[ahead] - 0.5);
                break;
            case Kind.GiveWay when ahead != step:
                draft.Put(ahead, AnyJoining(ahead, draft.Options[ahead]), draft.Turns[step] + 0.5);
                break;
            case Kind.Swap:
                Swap(step);
                break;
            case Kind.FitStep:
                fitter.Fit([step], AnyManner(0));
                break;
            case Kind.FitOrder:
                var from = random.Chance(0.5) ? 0 : random.Between(problem.Now, draft.Completion[order]);
                fitter.Fit(StepsFrom(problem.FirstStep[order], order), AnyManner(from));
                break;
            case Kind.FitRestOfOrder:
                fitter.Fit(StepsFrom(ahead, problem.OrderOf[ahead]), AnyManner(random.Chance(0.5) ? 0 : draft.Start[step]));
                break;
            case Kind.PutBack when draft.Standing.Moves > 0:
                fitter.PutBack(random.Pick(Array.FindAll(draft.Solution.Sequence, other => draft.IsMoved[other])));
                break;
            default:
                Reassign(step);
                break;
        }
    }

    private Manner AnyManner(double from) => new(from, random.Pick(Manner.Courtesies), KeepsOptions: random.Chance(0.3));

    private int AnyJoining(int step, int option) => problem.Joining(step, option, random.Chance(0.5));

    private int[] StepsFrom(int step, int order) => [.. Enumerable.Range(step, problem.FirstStep[order + 1] - step)];

    private void Reassign(int step)
    {
        var option = problem.FirstOption[step] + random.Below(problem.OptionCountOf(step));
        var ready = fitter.ReadyTime(step, option);
        draft.Put(step, option, random.Chance(0.5) ? draft.Turns[step] : random.Between(ready, Math.Max(ready, draft.End[step])));
    }

    /// <summary>The step takes the turn of one on any of its services, which takes the step's place if it can.</summary>
    private void Swap(int step)
    {
        var option = problem.FirstOption[step] + random.Below(problem.OptionCountOf(step));
        var lane = problem.LaneFor(option);
        var queue = draft.Queues[lane.FirstUnit + random.Below(lane.UnitCount)];
        if (queue.Count == 0)
            return;
        var near = queue.FindLastIndex(other => draft.Turns[other] < draft.Turns[step]);
        var partner = queue[Math.Clamp(near + 2 - random.Few(), 0, queue.Count - 1)];
        var held = draft.Options[step];
        var standIn = problem
            .OptionsOf(partner)
            .FirstOrDefault(other => problem.LaneOf[other] == problem.LaneOf[held], draft.Options[partner]);
        draft.Put(step, problem.Joining(step, option, problem.Joins(draft.Options[partner])), draft.Turns[partner]);
        draft.Put(partner, problem.Joining(partner, standIn, problem.Joins(held)), draft.Turns[step]);
    }

    private void SwitchBranch()
    {
        var number = random.Below(problem.Choices.Count);
        var (choice, branches) = (problem.Choices[number], draft.Edited.Branches);
        branches[number] = random.Other(branches[number], choice.BranchCount);
        var steps = StepsFrom(problem.FirstStep[choice.FirstOrder], choice.Order);
        var firstSwitched = Array.FindIndex(steps, step => problem.Choices.Takes(draft.Edited, step) != draft.IsTaken(step));
        var refitsRest = firstSwitched >= 0 && random.Chance(0.5);
        var switched = steps.Where(step => problem.Choices.Takes(draft.Edited, step) != draft.IsTaken(step));
        fitter.Fit(refitsRest ? steps[firstSwitched..] : [.. switched], new Manner(0, random.Pick(Manner.Courtesies)));
    }

    /// <summary>The step so many turns before another on its unit, or the first there.</summary>
    private int Ahead(int step, int turns)
    {
        for (; turns > 0 && draft.Previous[step] != Problem.None; turns--)
            step = draft.Previous[step];
        return step;
    }

    private int PickStep()
    {
        if (draft.Forbidden.Count > 0 && random.Chance(0.5))
            return Ahead(random.Pick(draft.Forbidden), random.Below(2));
        if (problem.Pinned.Length > 0 && draft.Standing.Fitness.Violation > 0 && random.Chance(0.5))
        {
            var pinned = random.Pick(problem.Pinned);
            return random.Chance(0.5) ? pinned : PickBefore(pinned);
        }

        if (FavoursLooseSteps && HasLooseSteps && random.Chance(ShareOfLooseSteps))
            return random.Pick(loose);
        var draws = Enumerable.Range(0, random.Chance(0.5) ? 1 : OrdersDrawn);
        var order = draws.Select(_ => random.Below(problem.Orders.Length)).MaxBy(Pressure);
        var steps = StepsFrom(problem.FirstStep[order], order);
        if (steps.Length == 0 || !random.Chance(CriticalShare))
            return random.Below(problem.StepCount);
        return random.Chance(0.25) ? random.Pick(steps) : PickBefore(steps.MaxBy(step => draft.End[step]));
    }

    private (bool MissesDeadline, double Lateness, double Completion) Pressure(int number)
    {
        var (order, completion) = (problem.Orders[number].Order, draft.Completion[number]);
        return (completion > order.Deadline, order.Weight * order.LatenessAt(completion), completion);
    }

    /// <summary>One of the chain of steps that a step waited for, each for the one before.</summary>
    private int PickBefore(int step)
    {
        chain.Clear();
        while (step != Problem.None)
        {
            chain.Add(step);
            var cause = draft.Previous[step];
            foreach (var predecessor in problem.Arcs.Before(step))
            {
                if (cause == Problem.None || draft.End[predecessor] > draft.End[cause])
                    cause = predecessor;
            }

            step = cause;
        }

        return random.Pick(chain);
    }
}
