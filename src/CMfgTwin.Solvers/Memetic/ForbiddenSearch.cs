namespace CMfgTwin.Solvers;

/// <summary>
/// Rids a plan of forbidden set-ups, whatever that does to its objectives. It keeps sending a step that follows one to an
/// allowed turn, as an insertion sort does. Annealing would refuse those moves that leave the count as it is, and most do.
/// </summary>
internal sealed class ForbiddenSearch
{
    /// <summary>
    /// Of the effort that the child has left. Where they cannot all be avoided, the rest goes to the objectives.
    /// </summary>
    private const double ShareOfEffort = 0.4;

    /// <summary>A step may have nowhere to go, so some moves take the one before it, or any other.</summary>
    private const double ShareOfOtherSteps = 0.2;

    private readonly Workbench bench;
    private readonly Tariff tariff;
    private readonly Trial trial;
    private readonly TurnMoves turns;
    private readonly List<int> offenders = [];

    public ForbiddenSearch(Workbench bench, Tariff tariff)
    {
        (this.bench, this.tariff) = (bench, tariff);
        trial = new Trial(bench.Problem, bench.Graph, tariff, bench.Random);
        turns = new TurnMoves(bench, trial);
    }

    public void Improve(Solution start)
    {
        var until = bench.Progress + ShareOfEffort * (1 - bench.Progress);
        bench.Load(start);
        bench.Graph.SortByStart();
        tariff.Follow(bench.Direction);
        bench.Record();
        trial.Begin();
        trial.GivesUpAbove = double.PositiveInfinity;
        ListOffenders();
        while (offenders.Count > 0 && bench.MayGoOn(until))
        {
            TryMove();
            bench.Charge(bench.Problem.StepCount / 2 + 1 + trial.TakeWork());
        }
    }

    private void TryMove()
    {
        var (problem, step) = (bench.Problem, PickStep());
        if (!bench.Graph.CanMove(step))
            return;
        var option = problem.FirstOption[step] + bench.Random.Below(problem.OptionCountOf(step));
        turns.TakeAllowedTurn(step, option);
        if (trial.IsEmpty || trial.Measure() == double.PositiveInfinity || bench.Record().Forbidden > offenders.Count)
        {
            trial.Undo();
            return;
        }

        trial.Keep();
        ListOffenders();
    }

    private int PickStep()
    {
        var (random, graph) = (bench.Random, bench.Graph);
        var step = offenders[random.Below(offenders.Count)];
        if (!random.Chance(ShareOfOtherSteps))
            return step;
        var before = graph.CanMove(step) ? graph.Queues.Previous[step] : graph.Nobody;
        return before != graph.Nobody && random.Chance(0.5) ? before : random.Below(bench.Problem.StepCount);
    }

    private void ListOffenders()
    {
        offenders.Clear();
        foreach (var change in bench.Evaluator.Scorer.Forbidden)
            offenders.Add(change.Step);
    }
}
