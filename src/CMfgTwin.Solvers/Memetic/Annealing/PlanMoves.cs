namespace CMfgTwin.Solvers;

/// <summary>The annealer's random changes to a plan. Half of them take a step from the critical path of an order that presses.</summary>
internal sealed class PlanMoves(Workbench bench, Pressure pressure, Pricing pricing)
{
    private const double ShareOfBranchMoves = 0.08;

    private readonly Problem problem = bench.Problem;
    private readonly RandomStream random = bench.Random;
    private readonly SequenceEditor editor = new(bench.Problem);
    private readonly double[] start = new double[bench.Problem.StepCount];
    private readonly double[] end = new double[bench.Problem.StepCount];
    private readonly int[] critical = new int[bench.Problem.StepCount];
    private int criticalCount;

    /// <summary>Takes the plan that was evaluated last as the one to move from.</summary>
    public void Settle(Solution current)
    {
        bench.Evaluator.Timetable.Start.CopyTo(start, 0);
        bench.Evaluator.Timetable.End.CopyTo(end, 0);
        Solution.SortBy(start, current.Sequence);
        criticalCount = 0;
        if (pressure.PickOrder() is not Problem.None and var order)
            TraceCriticalPath(current, order);
    }

    public void Make(Solution plan)
    {
        if (plan.Branches.Length > 0 && random.Chance(ShareOfBranchMoves))
        {
            SwitchBranch(plan);
            if (random.Chance(0.5))
                return;
        }

        for (var tries = 0; tries < 8; tries++)
        {
            var isCritical = criticalCount > 0 && random.Chance(0.5);
            var step = isCritical ? critical[random.Below(criticalCount)] : random.Below(problem.StepCount);
            var hasMoved = random.Below(20) switch
            {
                < 6 => Reassign(plan, step, PickOption(plan, step, isCritical)),
                < 8 => ReassignWithNeighbours(plan, step, PickOption(plan, step, isCritical)),
                < 11 => Exchange(plan, step, PickOption(plan, step, isCritical)),
                < 12 => Reassign(plan, step, PickOption(plan, step, isCritical)) | ReassignAny(plan),
                < 16 => editor.Overtake(plan, step, random.Few()),
                < 18 => editor.GiveWay(plan, step, random.Few()),
                _ => editor.ShiftOrder(
                    plan,
                    problem.OrderOf[step],
                    (random.Chance(0.5) ? -1 : 1) * (1 + random.Below(1 + problem.StepCount / random.Few() / 3))
                ),
            };
            if (hasMoved)
                return;
        }
    }

    private void SwitchBranch(Solution plan)
    {
        do
        {
            var choice = random.Below(plan.Branches.Length);
            plan.Branches[choice] = random.Other(plan.Branches[choice], problem.Choices[choice].BranchCount);
        } while (random.Chance(0.3));
    }

    /// <summary>Walks back from the order's completion. The sequence is sorted by start, so one pass finds all causes.</summary>
    private void TraceCriticalPath(Solution plan, int order)
    {
        var (figures, options) = (problem.Nominal, plan.Options);
        var step = Problem.None;
        for (var position = problem.StepCount - 1; position >= 0; position--)
        {
            var other = plan.Sequence[position];
            var isCause =
                step == Problem.None
                    ? problem.OrderOf[other] == order
                        && end[other] + figures.Exit[options[other]] == bench.Evaluator.Scorer.Completion[order]
                    : (end[other] == start[step] && problem.LaneOf[options[other]] == problem.LaneOf[options[step]])
                        || (
                            problem.OrderOf[other] == problem.OrderOf[step]
                            && problem.Arcs.Before(step).Contains(other)
                            && end[other] + figures.Travel.Time(problem.PlaceOf[options[other]], problem.PlaceOf[options[step]])
                                == start[step]
                        );
            if (isCause)
                critical[criticalCount++] = step = other;
        }
    }

    /// <summary>Another option, if there is one. Off the critical path, the cheaper of two draws.</summary>
    private int PickOption(Solution plan, int step, bool isCritical)
    {
        if (problem.OptionCountOf(step) == 1)
            return plan.Options[step];
        var option = OtherOption(plan, step);
        if (isCritical || !pricing.Matters || problem.OptionCountOf(step) == 2 || random.Chance(0.3))
            return option;
        var rival = OtherOption(plan, step);
        return pricing.PriceOf(step, rival, plan.Options) < pricing.PriceOf(step, option, plan.Options) ? rival : option;
    }

    private int OtherOption(Solution plan, int step) =>
        problem.FirstOption[step] + random.Other(plan.Options[step] - problem.FirstOption[step], problem.OptionCountOf(step));

    private bool ReassignAny(Solution plan)
    {
        var step = random.Below(problem.StepCount);
        return Reassign(plan, step, PickOption(plan, step, isCritical: false));
    }

    /// <summary>Mostly the step also goes to where it would not wait long, nor hold others up while it waits.</summary>
    private bool Reassign(Solution plan, int step, int option)
    {
        if (option == plan.Options[step])
            return false;
        plan.Options[step] = option;
        if (random.Chance(0.25))
            return true;
        var ready = problem.Nominal.Ready[option];
        foreach (var predecessor in problem.Arcs.Before(step))
        {
            ready = Ticks.Later(
                ready,
                end[predecessor]
                    + problem.Nominal.Travel.Time(problem.PlaceOf[plan.Options[predecessor]], problem.PlaceOf[option])
            );
        }

        editor.PlaceAt(plan, step, random.Chance(0.5) ? start : end, ready);
        return true;
    }

    /// <summary>A step moved alone to another provider adds two trips, so its neighbours go along where they can.</summary>
    private bool ReassignWithNeighbours(Solution plan, int step, int option)
    {
        if (!Reassign(plan, step, option))
            return false;
        if (!problem.Model.Network.HasTransport)
            return true;
        var (order, reach) = (problem.OrderOf[step], random.Few());
        for (
            var other = Math.Max(problem.FirstStep[order], step - reach);
            other < Math.Min(problem.FirstStep[order + 1], step + reach + 1);
            other++
        )
        {
            if (problem.PlaceOf[plan.Options[other]] == problem.PlaceOf[option] || random.Chance(0.2))
                continue;
            var (choice, choices) = (plan.Options[other], 0);
            for (var candidate = problem.FirstOption[other]; candidate < problem.FirstOption[other + 1]; candidate++)
            {
                if (problem.PlaceOf[candidate] == problem.PlaceOf[option] && random.Below(++choices) == 0)
                    choice = candidate;
            }

            plan.Options[other] = choice;
        }

        return true;
    }

    /// <summary>The step takes the place of one near it in time on the new service, which goes elsewhere: to the old one if it can.</summary>
    private bool Exchange(Solution plan, int step, int option)
    {
        var oldLane = problem.LaneOf[plan.Options[step]];
        if (problem.LaneOf[option] == oldLane)
            return Reassign(plan, step, option);
        var other = editor.Neighbour(plan, step, problem.LaneOf[option], random.Chance(0.5) ? 1 : -1, random.Few());
        if (other == Problem.None || problem.OptionCountOf(other) == 1)
            return Reassign(plan, step, option);
        var found = problem.LaneOf.AsSpan(problem.FirstOption[other], problem.OptionCountOf(other)).IndexOf(oldLane);
        plan.Options[step] = option;
        plan.Options[other] = found >= 0 ? problem.FirstOption[other] + found : OtherOption(plan, other);
        return true;
    }
}
