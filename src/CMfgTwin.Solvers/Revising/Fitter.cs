namespace CMfgTwin.Solvers;

/// <summary>How to fit steps into a plan.</summary>
/// <param name="From">In ticks. They start no sooner.</param>
/// <param name="Courtesy">What it counts to hold up the next step on a unit, against ending as much later oneself.</param>
/// <param name="KeepsOptions">Whether each step stays on its service.</param>
internal readonly record struct Manner(double From, double Courtesy, bool KeepsOptions = false)
{
    /// <summary>With this courtesy a step goes only where it holds up nobody.</summary>
    public const double IntoGaps = 1e9;

    /// <summary>From taking only gaps to pushing in wherever one ends soonest.</summary>
    public static readonly double[] Courtesies = [IntoGaps, 30, 5, 1, 0];
}

/// <summary>
/// Edits a draft so that some steps of one order go where they do best, or back to where they were. It reckons
/// with the draft's times and without helpers, so only a try tells what comes of it.
/// </summary>
internal sealed class Fitter(Draft draft)
{
    private readonly Problem problem = draft.Problem;
    private readonly Figures figures = draft.Problem.Nominal;

    /// <summary>Per step, whether it is being fitted; and if so, when it is expected to end.</summary>
    private readonly bool[] isLifted = new bool[draft.Problem.StepCount];
    private readonly double[] ends = new double[draft.Problem.StepCount];

    /// <param name="steps">Each after its predecessors.</param>
    /// <param name="manner">The same for all.</param>
    public void Fit(IReadOnlyList<int> steps, Manner manner)
    {
        foreach (var step in steps)
            (isLifted[step], ends[step]) = (true, 0);
        foreach (var step in steps)
        {
            if (!problem.Choices.Takes(draft.Edited, step))
            {
                draft.Put(step, draft.Edited.Options[step], 0);
                continue;
            }

            var best = new Slot(Ticks.Never, draft.Edited.Options[step], draft.Turns[step], draft.End[step]);
            var held = problem.LaneOf[best.Option];
            for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
            {
                if (manner.KeepsOptions && problem.LaneOf[option] != held)
                    continue;
                var (lane, ready) = (problem.LaneFor(option), Ticks.Later(manner.From, ReadyTime(step, option)));
                for (var unit = lane.FirstUnit; unit < lane.FirstUnit + lane.UnitCount; unit++)
                    Search(step, option, unit, (ready, manner.Courtesy), ref best);
            }

            ends[step] = best.End;
            draft.Put(step, best.Option, best.Turn);
        }

        foreach (var step in steps)
            isLifted[step] = false;
    }

    /// <summary>Gives a moved step its old route and option, and its old turn among the steps that have kept theirs.</summary>
    public void PutBack(int step)
    {
        var (counter, home) = (draft.Counter, draft.Counter.Home[step]);
        var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
        for (var other = 0; other < problem.StepCount; other++)
        {
            if (draft.IsFree(other) || !problem.ShareLane(home, draft.Options[other]))
                continue;
            if (counter.Ranks[other] <= counter.Ranks[step])
                low = Math.Max(low, draft.Turns[other]);
            else
                high = Math.Min(high, draft.Turns[other]);
        }

        // A little by its rank, so that several which go back between the same two keep their order.
        var margin = (1 + counter.Ranks[step]) / (2.0 * problem.StepCount + 2);
        var wanted = problem.IsOnBatchService(home) && low > 0 ? low : draft.Earlier.StartOf(step);
        draft.Put(step, home, Math.Max(low, Math.Min(wanted, high - 1)) + margin);
        for (var on = problem.Choices.BranchOf(step); on != Branch.Always; on = problem.Choices[on.Choice].Within)
            draft.Edited.Branches[on.Choice] = on.Number;
    }

    /// <summary>When a step would have its parts, with the edits so far.</summary>
    public double ReadyTime(int step, int option)
    {
        var ready = figures.Ready[option];
        foreach (ref readonly var arc in problem.Arcs.Into(step))
        {
            var end = isLifted[arc.From] ? ends[arc.From] : draft.End[arc.From];
            if (problem.Choices.Takes(draft.Edited, arc.From))
                ready = Ticks.Later(ready, figures.Arcs.Arrival(arc, end, draft.Edited.Options[arc.From], option));
        }

        return ready;
    }

    /// <summary>Looks at each turn on a unit, until none can be better than the best.</summary>
    private void Search(int step, int option, int unit, (double Ready, double Courtesy) wish, ref Slot best)
    {
        var ahead = new Ahead(Problem.None, figures.UnitFree[unit], figures.Families[unit], Room: 0);
        foreach (var next in draft.Queues[unit])
        {
            if (ahead.Free >= best.Charge)
                return;
            if (isLifted[next])
                continue;
            var isInBatch = ahead.Step != Problem.None && problem.Joins(draft.Options[next]);
            if (!isInBatch && draft.End[next] > wish.Ready)
                Consider(step, option, ahead, next, wish, ref best);
            var room = (isInBatch ? ahead.Room : 0) + problem.Steps[next].Room;
            ahead = new Ahead(next, draft.End[next], SetupTable.FamilyAfter(ahead.Family, problem.FamilyOf[next]), room);
        }

        if (ahead.Free < best.Charge)
            Consider(step, option, ahead, Problem.None, wish, ref best);
    }

    private void Consider(int step, int option, in Ahead ahead, int next, (double Ready, double Courtesy) wish, ref Slot best)
    {
        var (lane, family, work) = (problem.LaneFor(option), problem.FamilyOf[step], figures.Duration[option]);
        var ofNext = next == Problem.None ? 0 : problem.FamilyOf[next];
        if (lane.Setups is { } setups && (setups.Forbids(ahead.Family, family) || setups.Forbids(family, ofNext)))
            return;
        var joins = problem.Joins(option);
        if (joins && !MayJoin(step, option, ahead))
            return;

        var free = joins ? draft.Start[ahead.Step] : SetUp(lane, ahead.Free, ahead.Family, family);
        var start = lane.FirstStart(Ticks.Later(wish.Ready, free), problem.Splits[step], work);
        var end = Ticks.Later(lane.EndOf(start, problem.Splits[step], work), ahead.Free);
        var delay = joins ? end - ahead.Free : 0;
        if (next != Problem.None)
            delay += Ticks.Later(0, SetUp(lane, end, SetupTable.FamilyAfter(ahead.Family, family), ofNext) - draft.Start[next]);
        var charge = end + wish.Courtesy * delay;
        if (charge >= best.Charge)
            return;

        var low = ahead.Step == Problem.None ? 0 : draft.Turns[ahead.Step];
        var high = next == Problem.None ? Ticks.Never : draft.Turns[next];
        best = new Slot(charge, option, Math.Max(low, Math.Min(joins ? low : start, high - 1)) + 0.5, end);
    }

    private bool MayJoin(int step, int option, in Ahead ahead)
    {
        if (ahead.Step == Problem.None || !problem.LaneFor(option).HasRoomFor(ahead.Room + problem.Steps[step].Room))
            return false;
        var (own, other) = (problem.TermsOf(step, option), problem.TermsOf(ahead.Step, draft.Options[ahead.Step]));
        return problem.Steps[step].Step.MayShareBatchWith(own, problem.Steps[ahead.Step].Step, other);
    }

    /// <summary>When a unit that is free at some time has changed from one family to another.</summary>
    private static double SetUp(Lane lane, double free, int from, int to) =>
        lane.Setups?.Between(from, to) is { } setup ? lane.SetupFrom(free, setup, Level.Nominal).End : free;

    /// <summary>The last step before a turn, or none; how it leaves its unit; and the room that its batch takes.</summary>
    private readonly record struct Ahead(int Step, double Free, int Family, double Room);

    private readonly record struct Slot(double Charge, int Option, double Turn, double End);
}
