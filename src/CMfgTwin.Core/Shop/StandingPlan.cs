namespace CMfgTwin.Core;

/// <summary>The plan in force, and how much has changed since the first one.</summary>
/// <param name="changeCost">What an order pays when one of its steps moves to another service.</param>
internal sealed class StandingPlan(double changeCost)
{
    private (double Sum, int Count) startShifts;

    /// <summary>Its steps, each after those that it waits for. Some may have started since.</summary>
    public StepState[] Sequence { get; private set; } = [];

    /// <summary>From when the first plan was taken up to its planned end. Null before there is one.</summary>
    public (double From, double To)? First { get; private set; }

    /// <summary>How often a new plan has been made, beyond fitting new steps into the old one.</summary>
    public int Reschedules { get; private set; }

    /// <summary>How often a step has been moved to another service.</summary>
    public int Changes { get; private set; }

    /// <summary>In ticks: how far the first plan's steps that are done started from their planned starts.</summary>
    public double MeanStartShift => startShifts.Sum / Math.Max(1, startShifts.Count);

    /// <summary>For a copy of the shop, given the copy of each open order's steps.</summary>
    public StandingPlan Copy(Dictionary<StepState, StepState> copies)
    {
        var copy = (StandingPlan)MemberwiseClone();
        copy.Sequence = [.. Sequence.Where(copies.ContainsKey).Select(step => copies[step])];
        return copy;
    }

    /// <summary>Puts in force a sequence whose steps have their options.</summary>
    public void Follow(StepState[] sequence, bool isReplan, double now, double plannedEnd)
    {
        Sequence = sequence;
        First ??= (now, Ticks.Later(now, plannedEnd));
        if (isReplan)
            Reschedules++;
    }

    /// <summary>The plan may have been made for another state in the same condition, such as another replication's start.</summary>
    public void Adopt(Plan plan, OrderBook book, double now)
    {
        var problem = plan.Problem;
        var solution = plan.Solution;
        var open = book.Open();
        for (var choice = 0; choice < problem.Choices.Count; choice++)
        {
            if (problem.Choices[choice] is { Fork: not Problem.None } fork)
                open[fork.Order].Routes?.Take(new Branch(fork.Fork, fork.Routes[solution.Branches[choice]]), settles: false);
        }

        var sequence = new StepState[plan.StepsTaken.Length];
        for (var position = 0; position < sequence.Length; position++)
        {
            var number = plan.StepsTaken[position];
            var step = sequence[position] = open[problem.OrderOf[number]].Steps[problem.RecipeStepOf[number]];
            step.PlannedStart = plan.Times.Start[number];
            if (First is null)
                step.FirstPlannedStart = step.PlannedStart;
            Assign(step, problem.RecipeOptionOf[solution.Options[number]]);
        }

        for (var order = 0; order < open.Count; order++)
        {
            if (!plan.IsKept || open[order].Promised is null)
                open[order].Promised = plan.Nominal.Completion[order];
            if (plan.Nominal.Declines(order))
                book.Decline(open[order]);
        }

        Follow(sequence, problem.IsReplan && !plan.IsKept, now, plan.Nominal.Totals.Makespan);
    }

    public void Drop()
    {
        foreach (var step in Sequence.Where(step => step.Status == StepStatus.Pending))
            step.Option = StepState.Unplanned;
        Sequence = [];
    }

    public void Assign(StepState step, int option)
    {
        if (step.Option != StepState.Unplanned && step.Planned.Service != step.Step.Options[option].Service)
        {
            Changes++;
            step.Order.Cost += changeCost;
        }

        step.Option = option;
    }

    /// <summary>Takes back a step that must be done again.</summary>
    public StepState Requeue(StepState step)
    {
        (step.Status, step.PlannedStart) = (StepStatus.Pending, double.NegativeInfinity);

        // A plan made while the step ran does not hold it. It is next on its service, and waits for nothing.
        if (!Sequence.Contains(step))
            Sequence = [step, .. Sequence];
        return step;
    }

    public void NoteDone(StepState step)
    {
        if (step.FirstPlannedStart >= 0)
            startShifts = (startShifts.Sum + Math.Abs(step.Start.At - step.FirstPlannedStart), startShifts.Count + 1);
    }
}
