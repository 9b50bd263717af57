namespace CMfgTwin.Solvers;

/// <summary>Random changes to the options and units that steps take, and to the routes and orders that the plan takes.</summary>
internal sealed class OptionMoves(Workbench bench, Trial trial, Tariff tariff)
{
    private readonly Problem problem = bench.Problem;
    private readonly ScheduleGraph graph = bench.Graph;
    private readonly UnitQueues queues = bench.Graph.Queues;
    private readonly RandomStream random = bench.Random;

    /// <summary>Another option; or the same, where it has several units. Off the critical paths, the cheaper of two draws.</summary>
    public int PickOption(int step, bool isCritical)
    {
        var (held, count) = (graph.Options[step], problem.OptionCountOf(step));
        if (count == 1 || (problem.LaneFor(held).UnitCount > 1 && random.Below(count) == 0))
            return held;
        var option = OtherOption(step);
        if (isCritical || count == 2 || random.Chance(0.3))
            return option;
        var rival = OtherOption(step);
        var isCheaper = tariff.PriceOfChange(step, rival, graph.Options) < tariff.PriceOfChange(step, option, graph.Options);
        return isCheaper ? rival : option;
    }

    private int OtherOption(int step) =>
        problem.FirstOption[step] + random.Other(graph.Options[step] - problem.FirstOption[step], problem.OptionCountOf(step));

    /// <summary>Any that is not gone, and if there is a choice, not the step's own.</summary>
    private int PickUnit(int step, int option)
    {
        var lane = problem.LaneFor(option);
        var unit = lane.FirstUnit;
        if (lane.UnitCount == 1)
            return unit;
        var own = queues.UnitOf[step] - lane.FirstUnit;
        unit += (uint)own < lane.UnitCount ? random.Other(own, lane.UnitCount) : random.Below(lane.UnitCount);
        while (graph.Times.UnitFree[unit] == Ticks.Never)
            unit = lane.FirstUnit + random.Below(lane.UnitCount);
        return unit;
    }

    public bool Reassign(int step, int option) => trial.Move(PlaceUnder(step, option));

    /// <summary>At a time between when the step could start and when it does. Its own place, if the option offers no other unit.</summary>
    public QueuePlace PlaceUnder(int step, int option)
    {
        var unit = PickUnit(step, option);
        if (option == graph.Options[step] && unit == queues.UnitOf[step])
            return graph.QueuePlaceOf(step);
        var time = random.Below(3) switch
        {
            0 => graph.ReadyTime(step, option),
            1 => StartUnder(step, option),
            _ => random.Between(graph.ReadyTime(step, option), StartUnder(step, option)),
        };
        var behind = graph.LastToStartBy(unit, time, step);
        if (behind != graph.Nobody && graph.End[behind] > time && random.Chance(0.3))
            behind = queues.Previous[behind];
        return new QueuePlace(step, option, unit, behind);
    }

    /// <summary>A step moved alone to another provider adds two trips, so its neighbours go along where they can.</summary>
    public void ReassignWithNeighbours(int step, int option)
    {
        if (!Reassign(step, option))
            return;
        var (order, distance, site) = (problem.OrderOf[step], random.Few(), problem.PlaceOf[option]);
        var until = Math.Min(problem.FirstStep[order + 1], step + distance + 1);
        for (var other = Math.Max(problem.FirstStep[order], step - distance); other < until; other++)
        {
            if (!graph.CanMove(other) || problem.PlaceOf[graph.Options[other]] == site || random.Chance(0.2))
                continue;
            var (choice, choices) = (Problem.None, 0);
            for (var candidate = problem.FirstOption[other]; candidate < problem.FirstOption[other + 1]; candidate++)
            {
                if (problem.PlaceOf[candidate] == site && random.Below(++choices) == 0)
                    choice = candidate;
            }

            if (choice != Problem.None)
                Reassign(other, choice);
        }
    }

    /// <summary>The step takes the place of one near it in time on another unit, which goes elsewhere: to the step's place if it can.</summary>
    public void Exchange(int step, int option)
    {
        var (old, unit) = (graph.QueuePlaceOf(step), PickUnit(step, option));
        if (unit == old.Unit)
            return;
        var other = graph.LastToStartBy(unit, StartUnder(step, option), step);
        if (other == graph.Nobody || random.Chance(0.5))
            other = queues.Behind(unit, other);
        var onward = random.Chance(0.5) ? queues.Next : queues.Previous;
        for (var turns = random.Few(); turns > 1 && other != graph.Nobody; turns--)
            other = onward[other];
        if (other == graph.Nobody || !trial.Move(new QueuePlace(step, option, unit, other)))
            return;

        var lanes = problem.LaneOf.AsSpan(problem.FirstOption[other], problem.OptionCountOf(other));
        var found = lanes.IndexOf(problem.LaneOf[old.Option]);
        if (found >= 0)
            trial.Move(old with { Step = other, Option = problem.FirstOption[other] + found });
        else
            Reassign(other, OtherOption(other));
    }

    public void SwitchBranch()
    {
        var branches = graph.Solution.Branches;
        do
        {
            var choice = random.Below(branches.Length);
            branches[choice] = random.Other(branches[choice], problem.Choices[choice].BranchCount);
            FollowBranches(problem.Choices[choice]);
        } while (random.Chance(0.3));
    }

    /// <summary>A step that joins the plan takes its turn by its position in the sequence, which cannot make a cycle.</summary>
    private void FollowBranches(Choice choice)
    {
        for (var step = problem.FirstStep[choice.FirstOrder]; step < problem.FirstStep[choice.Order + 1]; step++)
        {
            var isTaken = problem.Choices.Takes(graph.Solution, step);
            if (isTaken != problem.IsSkip(graph.Options[step]))
                continue;
            if (!isTaken)
            {
                trial.Move(new QueuePlace(step, problem.SkipOf(step), Problem.None, graph.Nobody));
                continue;
            }

            var option = graph.Solution.Options[step];
            var (unit, behind) = (PickUnit(step, option), graph.Nobody);
            foreach (var other in queues.Of(unit))
                behind = graph.Order.Position[other] < graph.Order.Position[step] ? other : behind;
            trial.Move(new QueuePlace(step, option, unit, behind));
        }
    }

    /// <summary>The step's start, in the open time of an option.</summary>
    private double StartUnder(int step, int option) =>
        graph.Times.TranslateStart(graph.StartOf(step), graph.Options[step], option);
}
