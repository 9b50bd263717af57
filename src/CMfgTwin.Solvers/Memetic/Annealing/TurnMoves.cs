namespace CMfgTwin.Solvers;

/// <summary>Random changes to the turns of steps on their units.</summary>
internal sealed class TurnMoves(Workbench bench, Trial trial)
{
    private readonly Problem problem = bench.Problem;
    private readonly ScheduleGraph graph = bench.Graph;
    private readonly UnitQueues queues = bench.Graph.Queues;
    private readonly RandomStream random = bench.Random;
    private readonly bool hasForbidden = bench.Problem.Model.Network.HasForbiddenSetups;
    private readonly List<(int Step, int Ahead)> meetings = [];

    public void Overtake(int step, int turns)
    {
        var behind = queues.Previous[step];
        for (; turns > 0 && behind != graph.Nobody; turns--)
            behind = queues.Previous[behind];
        trial.Propose(graph.QueuePlaceOf(step) with { Behind = behind });
    }

    public void GiveWay(int step, int turns)
    {
        var behind = step;
        for (; turns > 0 && queues.Next[behind] != graph.Nobody; turns--)
            behind = queues.Next[behind];
        trial.Propose(graph.QueuePlaceOf(step) with { Behind = behind });
    }

    /// <summary>One order goes ahead of another wherever it follows close behind it. To pass on one unit alone often gains nothing.</summary>
    public void PassOrder(int order, int passed)
    {
        var (distance, givesWay) = (random.Few(), random.Chance(0.5));
        meetings.Clear();
        for (var step = problem.FirstStep[order]; order != passed && step < problem.FirstStep[order + 1]; step++)
        {
            var ahead = queues.Previous[step];
            for (var turn = 1; turn < distance && ahead != graph.Nobody && problem.OrderOf[ahead] != passed; turn++)
                ahead = queues.Previous[ahead];
            if (ahead != graph.Nobody && problem.OrderOf[ahead] == passed)
                meetings.Add((step, ahead));
        }

        // A single pass is another move's business.
        if (meetings.Count < 2)
            return;
        if (givesWay)
            meetings.Reverse();
        foreach (var (step, ahead) in meetings)
            PutBehind(givesWay ? ahead : step, givesWay ? step : queues.Previous[ahead]);
    }

    /// <summary>A step's whole order goes sooner or later, by some times as long as the step takes.</summary>
    public void ShiftOrder(int step)
    {
        var order = problem.OrderOf[step];
        var shift = graph.DurationOf(step) * graph.Times.Stretch[graph.Options[step]] * (1 << random.Few()) * random.Share();
        var isSooner = random.Chance(0.5);
        var (first, last) = (problem.FirstStep[order], problem.FirstStep[order + 1] - 1);
        var (from, until, direction) = isSooner ? (first, last + 1, 1) : (last, first - 1, -1);
        for (var moved = from; moved != until; moved += direction)
        {
            if (!graph.CanMove(moved))
                continue;
            var time = graph.StartOf(moved) - direction * shift / graph.Times.Stretch[graph.Options[moved]];
            PutBehind(moved, graph.LastToStartBy(queues.UnitOf[moved], time, moved));
        }
    }

    /// <summary>The step, and perhaps those of its family beside it, go next to the nearest others of that family.</summary>
    public void JoinFamily(int step)
    {
        var family = problem.FamilyOf[step];
        var isSooner = random.Chance(0.5);
        var (toward, away) = isSooner ? (queues.Previous, queues.Next) : (queues.Next, queues.Previous);
        bool IsKin(int other) => other != graph.Nobody && problem.FamilyOf[other] == family;
        if (family == 0)
            return;
        var takesRun = random.Chance(0.5);
        while (takesRun && IsKin(toward[step]))
            step = toward[step];
        var kin = step;
        while (IsKin(kin))
            kin = toward[kin];
        while (kin != graph.Nobody && !IsKin(kin))
            kin = toward[kin];
        while (kin != graph.Nobody && IsKin(step))
        {
            var following = away[step];
            if (!PutBehind(step, isSooner ? kin : queues.Previous[kin]) || !takesRun)
                return;
            (kin, step) = (step, following);
        }
    }

    /// <summary>
    /// The step goes to the allowed turn under an option at which it adds least to the set-ups' time, or to their cost.
    /// With attributes few steps have the very same family, so <see cref="JoinFamily"/> finds little.
    /// </summary>
    public void FitSetups(int step, int option) => MoveToAllowedTurn(step, option, weighsSetups: true);

    /// <summary>The step goes to any turn under an option at which the changes to it and from it are allowed.</summary>
    public void TakeAllowedTurn(int step, int option) => MoveToAllowedTurn(step, option, weighsSetups: false);

    private void MoveToAllowedTurn(int step, int option, bool weighsSetups)
    {
        var (unit, own) = (graph.Times.LaneOf[option].FirstUnit, problem.FamilyOf[step]);
        if (own == 0 || graph.Times.UnitSetups[unit] is not { } setups)
            return;
        var byCost = problem.Measures(Objective.Cost) && random.Chance(0.5);
        double Price(int from, int to) => byCost ? graph.Times.SetupCost(unit, from, to) : setups.NominalTime(from, to);

        var (behind, family) = (graph.Nobody, graph.Times.UnitFamily[unit]);
        var (chosen, least, ties) = (graph.Nobody, double.PositiveInfinity, 0);
        while (true)
        {
            var next = queues.Behind(unit, behind);
            if (next == step)
                next = queues.Next[step];
            var ofNext = next == graph.Nobody ? 0 : problem.FamilyOf[next];
            var isAllowed = !hasForbidden || !(setups.Forbids(family, own) || setups.Forbids(own, ofNext));
            var detour = weighsSetups ? Price(family, own) + Price(own, ofNext) - Price(family, ofNext) : 0;
            var added = isAllowed ? detour : double.PositiveInfinity;
            if (added < least)
                (least, ties) = (added, 0);
            if (added == least && random.Below(++ties) == 0)
                chosen = behind;
            if (next == graph.Nobody)
                break;
            (behind, family) = (next, SetupTable.FamilyAfter(family, ofNext));
        }

        trial.Propose(graph.QueuePlaceOf(step) with { Option = option, Unit = unit, Behind = chosen });
    }

    private bool PutBehind(int step, int other) => trial.Move(graph.QueuePlaceOf(step) with { Behind = other });
}
