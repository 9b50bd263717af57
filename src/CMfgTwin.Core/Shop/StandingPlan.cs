using System.Runtime.InteropServices;

namespace CMfgTwin.Core;

/// <summary>The plan in force, and how much has changed since the first one.</summary>
/// <param name="changeCost">What an order pays when one of its steps moves to another service.</param>
internal sealed class StandingPlan(double changeCost)
{
    private readonly List<StepState> sequence = [];
    private (double Sum, int Count) startShifts;

    /// <summary>Counts the sequences, so that a step can tell without a search whether it stands in the latest.</summary>
    private int sequenceNumber = 1;

    /// <summary>Its steps, each after those that it waits for. Some may have started since.</summary>
    public ReadOnlySpan<StepState> Sequence => CollectionsMarshal.AsSpan(sequence);

    /// <summary>From when the first plan was taken up to its planned end. Null before there is one.</summary>
    public (double From, double To)? First { get; private set; }

    /// <summary>How often a new plan has been made, beyond fitting new steps into the old one.</summary>
    public int Reschedules { get; private set; }

    /// <summary>How often a step has been moved to another service.</summary>
    public int Changes { get; private set; }

    /// <summary>In ticks: how far the first plan's steps that are done started from their planned starts.</summary>
    public double MeanStartShift => startShifts.Sum / Math.Max(1, startShifts.Count);

    /// <summary>For a copy of the shop, given that copy's book.</summary>
    public void CopyFrom(StandingPlan other, OrderBook book)
    {
        startShifts = other.startShifts;
        sequenceNumber = other.sequenceNumber;
        First = other.First;
        Reschedules = other.Reschedules;
        Changes = other.Changes;
        sequence.Clear();
        foreach (var step in other.Sequence)
        {
            if (step.Order.IsOpen)
                sequence.Add(book.CopyOf(step));
        }
    }

    /// <summary>Puts in force a sequence whose steps have their options.</summary>
    public void Follow(IEnumerable<StepState> steps, bool isReplan, double now, double plannedEnd)
    {
        BeginSequence();
        foreach (var step in steps)
            Append(step);
        NoteFirst(now, plannedEnd);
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

        BeginSequence();
        var starts = plan.Times.Start;
        var isFirst = First is null;
        foreach (var number in plan.StepsTaken)
        {
            var step = open[problem.OrderOf[number]].Steps[problem.RecipeStepOf[number]];
            step.PlannedStart = starts[number];
            step.PlannedOverrun = 0;
            step.Batch = plan.BatchOf(number);
            if (isFirst)
                step.FirstPlannedStart = step.PlannedStart;
            if (!plan.IsKept)
                step.SolvedStart = step.PlannedStart;
            var option = problem.RecipeOptionOf[solution.Options[number]];
            if (option != step.Option)
                Assign(step, option);
            Append(step);
        }

        if (problem.Traits.HasFlag(Traits.LongestWaits))
            NoteOverruns(plan, open);
        for (var order = 0; order < open.Count; order++)
        {
            if (!plan.IsKept || open[order].Promised is null)
                open[order].Promised = plan.Completion[order];
            if (plan.Declines(order))
                book.Decline(open[order]);
        }

        if (isFirst)
            NoteFirst(now, plan.Nominal.Totals.Makespan);
        if (problem.IsReplan && !plan.IsKept)
            Reschedules++;
    }

    public void Drop()
    {
        foreach (var step in sequence.Where(step => step.Status == StepStatus.Pending))
            (step.Option, step.SolvedStart, step.Batch) = (StepState.Unplanned, 0, 0);
        BeginSequence();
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
        // One with a stand-in has its place in the plan already. Any other goes first.
        step.Status = StepStatus.Pending;
        if (step.StandIn == StepState.Unplanned || step.SequenceNumber != sequenceNumber)
            step.PlannedStart = double.NegativeInfinity;
        step.StandIn = StepState.Unplanned;

        // A plan made while the step ran does not hold it. It is next on its service, and waits for nothing.
        if (step.SequenceNumber != sequenceNumber)
            sequence.Insert(0, step);
        step.SequenceNumber = sequenceNumber;
        return step;
    }

    public void NoteDone(StepState step)
    {
        if (step.FirstPlannedStart >= 0)
            startShifts = (startShifts.Sum + Math.Abs(step.Start.At - step.FirstPlannedStart), startShifts.Count + 1);
    }

    private static void NoteOverruns(Plan plan, List<OrderState> open)
    {
        var (problem, times) = (plan.Problem, (plan.Times.Start, plan.Times.End));
        foreach (var (wait, length) in LongestWaits.Exceeded(problem, problem.Nominal, plan.Solution.OptionsInForce(), times))
        {
            var step = open[problem.OrderOf[wait.Step]].Steps[problem.RecipeStepOf[wait.Step]];
            step.PlannedOverrun = Ticks.Later(step.PlannedOverrun, length - wait.MaxWait);
        }
    }

    private void BeginSequence()
    {
        sequence.Clear();
        sequenceNumber++;
    }

    private void Append(StepState step)
    {
        sequence.Add(step);
        step.SequenceNumber = sequenceNumber;
    }

    private void NoteFirst(double now, double plannedEnd) => First ??= (now, Ticks.Later(now, plannedEnd));
}
