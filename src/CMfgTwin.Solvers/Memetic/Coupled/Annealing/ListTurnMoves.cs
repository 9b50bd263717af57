namespace CMfgTwin.Solvers;

/// <summary>Random changes to the turns of steps in a list. A step in a batch takes the other members along.</summary>
internal sealed class ListTurnMoves(Workbench bench, ListDecoder decoder, HeldPlan held, ListTrial trial)
{
    private readonly Problem problem = bench.Problem;
    private readonly RandomStream random = bench.Random;
    private readonly StepList list = decoder.List;

    /// <summary>The step goes ahead of the one that it waited for, and perhaps of more.</summary>
    public void Overtake(int step)
    {
        step = OpenerOf(step);
        if (RivalOf(step) is not Problem.None and var rival)
            PutBefore(step, Further(rival, random.Few() - 1, forwards: false));
    }

    /// <summary>The step that another waited for goes behind that one, and perhaps behind more.</summary>
    public void GiveWay(int step)
    {
        step = OpenerOf(step);
        if (RivalOf(step) is not Problem.None and var rival)
            PutBehind(rival, Further(step, random.Few() - 1, forwards: true));
    }

    /// <summary>Two steps of a lane change places.</summary>
    public void Swap(int step, int turns)
    {
        var other = Further(step, Math.Abs(turns), forwards: turns > 0);
        var (early, late) = turns > 0 ? (step, other) : (other, step);
        var lastPassed = held.Previous[OpenerOf(late)];
        if (early == late || lastPassed == Problem.None)
            return;
        PutBefore(late, early);
        PutBehind(early, lastPassed);
    }

    /// <summary>The step and a few that follow it on its lane go any number of turns away.</summary>
    public void Leap(int step, int turns)
    {
        var last = Further(step, random.Few() - 1, forwards: true);
        MoveRun(step, last, Further(turns > 0 ? last : step, Math.Abs(turns), forwards: turns > 0));
    }

    /// <summary>One order goes ahead of another wherever it follows close behind it.</summary>
    public void PassOrder(int step)
    {
        var rival = RivalOf(OpenerOf(step));
        if (rival == Problem.None)
            return;
        var (order, passed, distance) = (problem.OrderOf[step], problem.OrderOf[rival], 1 + random.Few());
        var givesWay = random.Chance(0.5);
        for (var own = problem.FirstStep[order]; order != passed && own < problem.FirstStep[order + 1]; own++)
        {
            var ahead = problem.IsFrozen(own) ? Problem.None : held.Previous[own];
            for (var turn = 1; turn < distance && ahead != Problem.None && problem.OrderOf[ahead] != passed; turn++)
                ahead = held.Previous[ahead];
            if (ahead == Problem.None || problem.OrderOf[ahead] != passed)
                continue;
            if (givesWay)
                PutBehind(ahead, own);
            else
                PutBefore(own, ahead);
        }
    }

    /// <summary>
    /// The step, and perhaps those of its family beside it, go to the turn nearby at which they add least to the set-ups.
    /// </summary>
    public void FitSetups(int step)
    {
        var family = problem.FamilyOf[step];
        if (family == 0 || problem.LaneFor(held.Bookings[step].Option).Setups is not { } setups)
            return;
        var (first, last, takesRun) = (step, step, random.Chance(0.5));
        while (takesRun && FamilyOf(held.Previous[first]) == family)
            first = held.Previous[first];
        while (takesRun && FamilyOf(held.Next[last]) == family)
            last = held.Next[last];

        var onward = random.Chance(0.5) ? held.Next : held.Previous;
        var (passed, best, least) = (onward[onward == held.Next ? last : first], Problem.None, double.PositiveInfinity);
        for (var left = 2 << random.Few(); left > 0 && passed != Problem.None; left--, passed = onward[passed])
        {
            var (near, far) = (FamilyOf(passed), FamilyOf(onward[passed]));
            var detour = onward == held.Next ? DetourOf(setups, near, family, far) : DetourOf(setups, far, family, near);
            if (detour < least)
                (best, least) = (passed, detour);
        }

        if (best != Problem.None)
            MoveRun(first, last, best);
    }

    /// <summary>
    /// In ticks, with its price as time: what it adds to a unit's set-ups if a family comes between two others.
    /// </summary>
    public double DetourOf(SetupTable setups, int from, int via, int to)
    {
        var quoter = decoder.Quoter;
        var time = setups.NominalTime(from, via) + setups.NominalTime(via, to) - setups.NominalTime(from, to);
        return quoter.PricesSetups ? time + quoter.DetourPrice(setups, from, via, to) / quoter.PlanningSlope : time;
    }

    /// <summary>None for nobody.</summary>
    public int FamilyOf(int step) => step == Problem.None ? 0 : problem.FamilyOf[step];

    /// <summary>The step so many steps or batches further along its lane, or the one at the lane's end.</summary>
    public int Further(int step, int turns, bool forwards)
    {
        for (; turns > 0; turns--)
        {
            var next = forwards ? held.Next[LastMemberOf(step)] : held.Previous[OpenerOf(step)];
            if (next == Problem.None)
                break;
            step = next;
        }

        return step;
    }

    /// <summary>The step itself, on a service without batches.</summary>
    public int OpenerOf(int step) => held.Bookings[step].Opener is not Problem.None and var opener ? opener : step;

    /// <inheritdoc cref="OpenerOf"/>
    public int LastMemberOf(int step) =>
        held.Bookings[step].Opener is not Problem.None and var opener ? held.LastMemberOf(opener) : step;

    /// <summary>
    /// The step that held a unit which another waited for. Failing that, the one before it on its lane; or none.
    /// </summary>
    private int RivalOf(int step)
    {
        var cause = held.Bookings[step].Cause;
        var mayPass = held.WaitedForUnit(step) && !problem.IsFrozen(cause) && list.Position[cause] < list.Position[step];
        return mayPass ? cause : held.Previous[step];
    }

    /// <summary>Takes the steps of a lane from a first to a last past another.</summary>
    private void MoveRun(int first, int last, int passed)
    {
        var isSooner = list.Position[passed] < list.Position[first];
        var (step, end, onward) = isSooner ? (first, last, held.Next) : (last, first, held.Previous);
        for (; step != Problem.None; step = step == end ? Problem.None : onward[step])
        {
            if (isSooner)
                PutBefore(step, passed);
            else
                PutBehind(step, passed);
        }
    }

    private void PutBefore(int step, int other)
    {
        for (var member = OpenerOf(step); member != Problem.None; member = held.NextMember[member])
        {
            list.PutBefore(member, OpenerOf(other));
            trial.Rewish(member, decoder.Wishes[member] with { Tolerance = double.NegativeInfinity });
        }
    }

    private void PutBehind(int step, int other)
    {
        for (var member = OpenerOf(step); member != Problem.None; member = held.NextMember[member])
            list.PutBehind(member, LastMemberOf(other));
    }
}
