namespace CMfgTwin.Core;

/// <summary>The route that an order takes at each of its forks. Until one is settled, it is the planned or the likeliest.</summary>
internal sealed class RouteState
{
    private readonly OrderState order;
    private readonly Fork[] forks;
    private readonly int[] taken;
    private readonly bool[] isSettled;

    public RouteState(OrderState order)
    {
        (this.order, forks) = (order, order.Order.Recipe.Forks);
        taken = Array.ConvertAll(forks, fork => fork.Usual);
        isSettled = new bool[forks.Length];
        Resolve();
    }

    public int this[int fork] => taken[fork];

    public void CopyFrom(RouteState other)
    {
        other.taken.CopyTo(taken, 0);
        other.isSettled.CopyTo(isSettled, 0);
    }

    public bool IsSettled(int fork) => isSettled[fork];

    /// <summary>Whether the planner can still pick there.</summary>
    public bool IsFree(int fork) => forks[fork].Chances is null && !isSettled[fork];

    public bool Takes(Branch[] needs)
    {
        foreach (var need in needs)
        {
            if (taken[need.Choice] != need.Number)
                return false;
        }

        return true;
    }

    public bool MayTake(Branch[] needs)
    {
        foreach (var need in needs)
        {
            if (taken[need.Choice] != need.Number && !IsFree(need.Choice))
                return false;
        }

        return true;
    }

    /// <summary>Whether chance has picked another route than one of these.</summary>
    public bool RulesOut(Branch[] needs)
    {
        foreach (var need in needs)
        {
            if (isSettled[need.Choice] && taken[need.Choice] != need.Number && forks[need.Choice].Chances is not null)
                return true;
        }

        return false;
    }

    /// <summary>Whether chance has had its say on all of these.</summary>
    public bool IsKnown(Branch[] needs)
    {
        foreach (var need in needs)
        {
            if (AwaitsChance(need.Choice))
                return false;
        }

        return true;
    }

    /// <summary>A fork at which chance is due to pick, since all that leads to it is done; or -1.</summary>
    public int NextToDraw(bool isPlanned)
    {
        for (var number = 0; order.IsReleased && number < forks.Length; number++)
        {
            if (AwaitsChance(number) && IsReached(forks[number]) && (isPlanned || !LiesOnFreeRoute(forks[number])))
                return number;
        }

        return -1;
    }

    /// <summary>For each route of each fork, whether all that it would take can be done.</summary>
    public bool[][] Possible(Func<RecipeStep, bool> canBeDone)
    {
        var possible = Array.ConvertAll(forks, fork => Enumerable.Repeat(true, fork.RouteCount).ToArray());
        foreach (var step in order.Steps)
        {
            if (
                step is { Status: StepStatus.Pending or StepStatus.Dormant, Step.Needs: [.., var route] }
                && !canBeDone(step.Step)
            )
            {
                possible[route.Choice][route.Number] = false;
            }
        }

        for (var fork = forks.Length - 1; fork >= 0; fork--)
        {
            if (
                forks[fork].Needs is [.., var route]
                && !(IsFree(fork) ? possible[fork].Contains(true) : possible[fork][taken[fork]])
            )
            {
                possible[route.Choice][route.Number] = false;
            }
        }

        return possible;
    }

    /// <summary>
    /// For each fork, whether the order must stay on its route there, since a pinned step lies on it. An order starts out on
    /// those routes. A pin lets go once chance has picked another route, or once one of its routes cannot be done.
    /// </summary>
    /// <param name="possible">As <see cref="Possible"/> gives it.</param>
    public bool[] HeldByPins(bool[][] possible)
    {
        bool CanLeadThere(Branch route) =>
            possible[route.Choice][route.Number]
            && (taken[route.Choice] == route.Number || (forks[route.Choice].Chances is not null && !isSettled[route.Choice]));

        var isHeld = new bool[forks.Length];
        foreach (var step in order.Order.Recipe.Steps)
        {
            if (step.IsPinned && Array.TrueForAll(step.Needs, CanLeadThere))
                Array.ForEach(step.Needs, route => isHeld[route.Choice] = true);
        }

        return isHeld;
    }

    /// <summary>To settle a route also settles those that hold it.</summary>
    public void Take(Branch route, bool settles)
    {
        if (taken[route.Choice] == route.Number && !settles)
            return;
        taken[route.Choice] = route.Number;
        if (settles)
            Settle([.. forks[route.Choice].Needs, route]);
        Resolve();
    }

    /// <summary>Once work or a trip for a route has begun, the order stays on it.</summary>
    public void Commit(Branch[] needs)
    {
        if (Settle(needs))
            Resolve();
    }

    public void CommitAll() => Commit([.. taken.Select((route, fork) => new Branch(fork, route))]);

    private bool Settle(Branch[] routes)
    {
        var changes = false;
        foreach (var route in routes)
        {
            changes = changes || !isSettled[route.Choice];
            taken[route.Choice] = route.Number;
            isSettled[route.Choice] = true;
        }
        return changes;
    }

    private bool AwaitsChance(int fork) => !isSettled[fork] && forks[fork].Chances is not null;

    private bool LiesOnFreeRoute(Fork fork) => Array.Exists(fork.Needs, need => IsFree(need.Choice));

    private bool IsReached(Fork fork)
    {
        if (!Takes(fork.Needs) || !IsKnown(fork.Needs))
            return false;
        foreach (var input in fork.Inputs)
        {
            var isMade = input.Step == Link.Outside || order.Steps[input.Step].Status == StepStatus.Done;
            if (Takes(input.Needs) && !(isMade && IsKnown(input.Needs)))
                return false;
        }

        return true;
    }

    private void Resolve()
    {
        order.StepsLeft = 0;
        foreach (var step in order.Steps)
        {
            if (step.Status is StepStatus.Pending or StepStatus.Dormant)
                step.Status = Takes(step.Step.Needs) ? StepStatus.Pending : StepStatus.Dormant;
            if (step.Status == StepStatus.Dormant)
                step.Option = StepState.Unplanned;
            else if (step.Status == StepStatus.Pending || step.IsUnderWay)
                order.StepsLeft++;
        }

        // Where routes side by side are all empty, one part passes them, and not one for each.
        HashSet<(int, int)>? ways = order.Order.Recipe.HasTwinLinks ? [] : null;
        order.PartsToDeliver = 0;
        foreach (var part in order.Parts)
        {
            part.MayBeNeeded = MayTake(part.Link.Needs) && ways?.Add((part.Link.From, part.Link.To)) != false;
            part.IsNeeded = part.MayBeNeeded && Takes(part.Link.Needs);
            part.IsHeld = !part.IsNeeded || !IsKnown(part.Link.Needs);
            if (part is { IsNeeded: true, Consumer: null, Status: not PartStatus.Delivered })
                order.PartsToDeliver++;
        }
    }
}
