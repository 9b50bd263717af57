namespace CMfgTwin.Solvers;

/// <summary>
/// The annealer's random changes to a list. It sweeps along the list, so that the bookings before a move mostly stay entered.
/// Most sweeps take only the steps on critical paths.
/// </summary>
internal sealed class ListMoves
{
    private const double ShareOfBranchMoves = 0.08;

    /// <summary>The share of the moves that take a critical step: where only time counts, and where prices do too.</summary>
    private const double CriticalShareForTime = 0.7;
    private const double CriticalShareWithPrices = 0.6;

    /// <summary>A sweep makes about one move for so many steps of the list.</summary>
    private const int StepsPerMove = 4;

    private readonly Problem problem;
    private readonly RandomStream random;
    private readonly ListDecoder decoder;
    private readonly HeldPlan held;
    private readonly ListTurnMoves turns;
    private readonly ListOptionMoves options;

    /// <summary>The kinds of move, each as often as it is to be drawn; and those for a step in a batch.</summary>
    private readonly Kind[] deck;
    private readonly Kind[] batchDeck;
    private readonly int[] oldBranches;
    private double criticalShare;
    private int reach;

    /// <summary>How far the sweep has come, from 0 to 1.</summary>
    private double phase;
    private bool sweepsCritical;

    public ListMoves(Workbench bench, ListDecoder decoder, HeldPlan held, ListTrial trial)
    {
        (problem, random, this.decoder, this.held) = (bench.Problem, bench.Random, decoder, held);
        turns = new ListTurnMoves(bench, decoder, held, trial);
        options = new ListOptionMoves(bench, decoder, held, trial, turns);
        oldBranches = new int[problem.Choices.Count];
        var (claims, steps) = (bench.Claims, Enumerable.Range(0, problem.StepCount));
        var hasLanes = steps.Any(step => claims[problem.FirstOption[step]].CrewCount < claims.OptionsOf(step).Length);
        var hasCrews = claims.ByLane.Any(option => claims[option].CrewCount > 1);
        var isMostlyBlocks = steps.Count(claims.Blocks.IsAlone) < problem.StepCount / 2;
        (Kind Kind, int Cards, bool Applies)[] kinds =
        [
            (Kind.Overtake, 8, true),
            (Kind.GiveWay, 8, true),
            (Kind.Swap, 2, true),
            (Kind.Leap, isMostlyBlocks ? 40 : 1, true),
            (Kind.SwapFar, 10, isMostlyBlocks),
            (Kind.PassOrder, 3, !isMostlyBlocks),
            (Kind.ShiftOrder, 1, true),
            (Kind.FitSetups, 6, problem.Model.Network.HasSetups),
            (Kind.Reassign, 12, hasLanes),
            (Kind.Exchange, 6, hasLanes),
            (Kind.Recrew, 3, hasCrews),
        ];
        deck = [.. kinds.Where(kind => kind.Applies).SelectMany(kind => Enumerable.Repeat(kind.Kind, kind.Cards))];
        batchDeck = [Kind.Rebatch, Kind.Rebatch, Kind.Rebatch, Kind.Rebatch, Kind.Split, Kind.Merge];
    }

    private enum Kind
    {
        Overtake,
        GiveWay,
        Swap,
        SwapFar,
        Leap,
        PassOrder,
        ShiftOrder,
        FitSetups,
        Reassign,
        Exchange,
        Recrew,
        Rebatch,
        Split,
        Merge,
    }

    /// <summary>Whether the last change took other routes, or other orders.</summary>
    public bool HasSwitchedBranch { get; private set; }

    /// <param name="onlyTimeCounts">Where more counts, steps off the critical paths can gain too.</param>
    /// <param name="reach">Only steps before this position of the list are picked.</param>
    public void Begin(bool onlyTimeCounts, int reach) =>
        (criticalShare, this.reach, phase) = (onlyTimeCounts ? CriticalShareForTime : CriticalShareWithPrices, reach, 1);

    /// <summary>Draws a change and makes it in the list. It may turn out to be none.</summary>
    public void Make()
    {
        HasSwitchedBranch = oldBranches.Length > 0 && random.Chance(ShareOfBranchMoves);
        if (HasSwitchedBranch)
        {
            SwitchBranch();
            return;
        }

        var step = Pick();
        if (problem.IsFrozen(step) || problem.IsSkip(held.Bookings[step].Option))
            return;
        var opener = held.Bookings[step].Opener;
        if (opener != Problem.None && random.Chance(0.6))
            Make(random.Pick(batchDeck), random.Chance(0.5) ? step : AnyMemberOf(opener));
        else
            Make(random.Pick(deck), step);
    }

    public void Undo()
    {
        if (HasSwitchedBranch)
            oldBranches.CopyTo(decoder.Routes.Branches, 0);
    }

    private int AnyMemberOf(int opener)
    {
        var (picked, members) = (opener, 0);
        for (var member = opener; member != Problem.None; member = held.NextMember[member])
            picked = random.Below(++members) == 0 ? member : picked;
        return picked;
    }

    private int Pick()
    {
        var list = decoder.List;
        var free = reach - list.FirstFree;
        phase += random.Share() * 2 * StepsPerMove / Math.Max(free, 2 * StepsPerMove);
        if (phase >= 1)
            (phase, sweepsCritical) = (phase - 1, random.Chance(criticalShare));
        var critical = held.Critical;
        while (reach < problem.StepCount && !critical.IsEmpty && list.Position[critical[0]] >= reach)
            critical = critical[1..];
        if (sweepsCritical && !critical.IsEmpty)
            return critical[^(1 + (int)(phase * critical.Length))];
        return list.Steps[Math.Min(list.FirstFree + (int)(phase * free), problem.StepCount - 1)];
    }

    private void SwitchBranch()
    {
        var branches = decoder.Routes.Branches;
        branches.CopyTo(oldBranches, 0);
        do
        {
            var number = random.Below(branches.Length);
            var choice = problem.Choices[number];
            branches[number] = random.Other(branches[number], choice.BranchCount);

            // Steps that were left out stand as early as they may.
            var position = decoder.List.FirstFree + (random.Chance(0.5) ? random.Below(problem.StepCount) : 0);
            for (var step = problem.FirstStep[choice.FirstOrder]; step < problem.FirstStep[choice.Order + 1]; step++)
            {
                var isNew = problem.IsSkip(held.Bookings[step].Option) && problem.Choices.Takes(decoder.Routes, step);
                if (isNew && choice.Fork == Problem.None && decoder.List.Position[step] < position)
                    decoder.List.Move(step, position);
                decoder.List.Touch(step);
            }
        } while (random.Chance(0.3));
    }

    private void Make(Kind kind, int step)
    {
        var anyTurns = 1 + problem.StepCount / problem.Model.Network.Lanes.Length;
        switch (kind)
        {
            case Kind.Overtake:
                turns.Overtake(step);
                break;
            case Kind.GiveWay:
                turns.GiveWay(step);
                break;
            case Kind.Swap:
                turns.Swap(step, -1 - random.Few());
                break;
            case Kind.SwapFar:
                turns.Swap(step, 1 + random.Below(anyTurns));
                break;
            case Kind.Leap:
                turns.Leap(step, (1 + random.Below(anyTurns)) * (random.Chance(0.5) ? 1 : -1));
                break;
            case Kind.PassOrder:
                turns.PassOrder(step);
                break;
            case Kind.ShiftOrder:
                decoder.List.ShiftOrder(problem.OrderOf[step], random.Distance(problem.StepCount / 4) * 4);
                break;
            case Kind.FitSetups:
                turns.FitSetups(step);
                break;
            case Kind.Reassign:
                options.Reassign(step);
                break;
            case Kind.Exchange:
                options.Exchange(step);
                break;
            case Kind.Recrew:
                options.Recrew(step);
                break;
            case Kind.Rebatch:
                options.Rebatch(step);
                break;
            case Kind.Split:
                options.Split(step);
                break;
            case Kind.Merge:
                options.Merge(step);
                break;
        }
    }
}
