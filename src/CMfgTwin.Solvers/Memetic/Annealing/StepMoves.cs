namespace CMfgTwin.Solvers;

/// <summary>The annealer's random changes to a plan. Most take a step from the critical path of an order that presses.</summary>
internal sealed class StepMoves
{
    private const double ShareOfBranchMoves = 0.08;

    /// <summary>The share of the moves that take a critical step: where only time counts, where prices do too, and for a front.</summary>
    private const double CriticalShareForTime = 0.9;
    private const double CriticalShareWithPrices = 0.75;
    private const double CriticalShareForFront = 0.5;

    /// <summary>While a plan has forbidden set-ups, this share of the moves takes a step on either side of one.</summary>
    private const double ShareAtForbidden = 0.5;

    private readonly Problem problem;
    private readonly Scorer scorer;
    private readonly ScheduleGraph graph;
    private readonly UnitQueues queues;
    private readonly Trial trial;
    private readonly TurnMoves turns;
    private readonly OptionMoves options;
    private readonly RandomStream random;

    /// <summary>The kinds of move, each as often as it is to be drawn. Those that are taken most for their work have most cards.</summary>
    private readonly Kind[] deck;
    private readonly int[] oldBranches;
    private readonly double criticalShareWithPrices;
    private double criticalShare;
    private int reach;

    public StepMoves(Workbench bench, Trial trial, Tariff tariff)
    {
        (problem, graph, queues, random) = (bench.Problem, bench.Graph, bench.Graph.Queues, bench.Random);
        (this.trial, turns, options) = (trial, new TurnMoves(bench, trial), new OptionMoves(bench, trial, tariff));
        criticalShareWithPrices = bench.KeepsFront ? CriticalShareForFront : CriticalShareWithPrices;
        scorer = bench.Evaluator.Scorer;
        oldBranches = new int[problem.Choices.Count];
        var network = problem.Model.Network;
        var hasAlternatives = problem.FirstOption[problem.StepCount] > problem.StepCount || network.HasPools;
        (Kind Kind, int Cards, bool Applies)[] kinds =
        [
            (Kind.Overtake, 8, true),
            (Kind.GiveWay, 8, true),
            (Kind.PassOrder, 4, true),
            (Kind.ShiftOrder, 1, true),
            (Kind.JoinFamily, 4, network.HasSetups),
            (Kind.FitSetups, 6, network.Families.HasAttributes),
            (Kind.FitSetups, 12, network.HasForbiddenSetups),
            (Kind.Reassign, 12, hasAlternatives),
            (Kind.Exchange, 6, hasAlternatives),
            (Kind.ReassignWithNeighbours, 4, hasAlternatives && network.HasTransport),
            (Kind.ReassignTwo, 2, hasAlternatives && problem.Limits.Length > 0),
        ];
        deck = [.. kinds.Where(kind => kind.Applies).SelectMany(kind => Enumerable.Repeat(kind.Kind, kind.Cards))];
    }

    private enum Kind
    {
        Overtake,
        GiveWay,
        PassOrder,
        ShiftOrder,
        JoinFamily,
        FitSetups,
        Reassign,
        Exchange,
        ReassignWithNeighbours,
        ReassignTwo,
    }

    /// <summary>Whether the last change took other routes, or other orders.</summary>
    public bool HasSwitchedBranch { get; private set; }

    /// <param name="onlyTimeCounts">Where more counts, steps off the critical paths can gain too.</param>
    /// <param name="reach">Only steps before this position of the sequence are picked.</param>
    public void Begin(bool onlyTimeCounts, int reach) =>
        (criticalShare, this.reach) = (onlyTimeCounts ? CriticalShareForTime : criticalShareWithPrices, reach);

    /// <summary>Draws a change and adds it to the trial. It may turn out to be none.</summary>
    public void Make()
    {
        HasSwitchedBranch = oldBranches.Length > 0 && random.Chance(ShareOfBranchMoves);
        if (HasSwitchedBranch)
        {
            graph.Solution.Branches.CopyTo(oldBranches, 0);
            options.SwitchBranch();
            return;
        }

        var kind = deck[random.Below(deck.Length)];
        var isCritical = random.Chance(criticalShare);
        var needsQueue = kind is Kind.Overtake or Kind.GiveWay or Kind.PassOrder;
        var critical = needsQueue ? trial.Tree.Queued : trial.Tree.Members;
        var isAtForbidden = !scorer.Forbidden.IsEmpty && random.Chance(ShareAtForbidden);
        var step = isAtForbidden ? PickAtForbidden() : Pick(isCritical ? critical : []);
        if (graph.CanMove(step))
            Make(kind, step, isCritical);
    }

    public void Undo()
    {
        trial.Undo();
        if (HasSwitchedBranch)
            oldBranches.CopyTo(graph.Solution.Branches, 0);
    }

    /// <summary>It goes by the plan that was measured last, which is one move away at most.</summary>
    private int PickAtForbidden()
    {
        var step = scorer.Forbidden[random.Below(scorer.Forbidden.Length)].Step;
        return graph.CanMove(step) && queues.Previous[step] != graph.Nobody && random.Chance(0.5) ? queues.Previous[step] : step;
    }

    /// <summary>One of some steps that is within reach; if that cannot move, any step within reach.</summary>
    private int Pick(ReadOnlySpan<int> latestFirst)
    {
        var (low, high) = (0, reach < problem.StepCount ? latestFirst.Length : 0);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = graph.Order.Position[latestFirst[middle]] < reach ? (low, middle) : (middle + 1, high);
        }

        var near = latestFirst[low..];
        var step = near.IsEmpty ? graph.Nobody : near[random.Below(near.Length)];
        if (step != graph.Nobody && graph.CanMove(step))
            return step;

        // Frozen steps stand first.
        var first = Math.Min(problem.Frozen.Length, reach - 1);
        return graph.Solution.Sequence[first + random.Below(reach - first)];
    }

    private void Make(Kind kind, int step, bool isCritical)
    {
        switch (kind)
        {
            case Kind.Overtake:
                turns.Overtake(step, random.Few());
                break;
            case Kind.GiveWay when queues.Previous[step] != graph.Nobody:
                turns.GiveWay(queues.Previous[step], 1 + random.Few());
                break;
            case Kind.PassOrder when queues.Previous[step] != graph.Nobody:
                turns.PassOrder(problem.OrderOf[step], problem.OrderOf[queues.Previous[step]]);
                break;
            case Kind.ShiftOrder:
                turns.ShiftOrder(step);
                break;
            case Kind.JoinFamily:
                turns.JoinFamily(step);
                break;
            case Kind.FitSetups:
                turns.FitSetups(step, problem.FirstOption[step] + random.Below(problem.OptionCountOf(step)));
                break;
            case Kind.Reassign:
                trial.Propose(options.PlaceUnder(step, options.PickOption(step, isCritical)));
                break;
            case Kind.Exchange:
                options.Exchange(step, options.PickOption(step, isCritical));
                break;
            case Kind.ReassignWithNeighbours:
                options.ReassignWithNeighbours(step, options.PickOption(step, isCritical));
                break;
            case Kind.ReassignTwo:
                options.Reassign(step, options.PickOption(step, isCritical));
                var other = Pick([]);
                if (graph.CanMove(other))
                    options.Reassign(other, options.PickOption(other, isCritical: false));
                break;
        }
    }
}
