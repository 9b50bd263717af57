namespace CMfgTwin.Solvers;

/// <summary>
/// The <see cref="MoveCounter"/> for a <see cref="ScheduleGraph"/>, which counts again only on the units that a trial touches.
/// There each unit of a pool has its own queue, so to go to another unit counts as a move.
/// </summary>
internal sealed class QueueMoves
{
    private readonly ScheduleGraph graph;
    private readonly MoveCounter counter;
    private readonly KeptTurns kept;
    private readonly int[] homeUnits;
    private readonly int[] atHome;

    /// <summary>Per unit, how many of its steps have moved.</summary>
    private readonly int[] counts;
    private readonly bool[] isMoved;
    private readonly bool[] isMovedInTrial;
    private readonly List<int> touched = [];

    /// <summary>The graph must hold the draft's plan.</summary>
    public QueueMoves(Draft draft, ScheduleGraph graph)
    {
        (this.graph, counter) = (graph, draft.Counter);
        var problem = draft.Problem;
        kept = new KeptTurns(problem.StepCount);
        atHome = new int[problem.StepCount];
        (isMoved, isMovedInTrial) = (new bool[problem.StepCount], new bool[problem.StepCount]);
        int HomeUnitOf(int option, int step)
        {
            if (option == Problem.None)
                return Problem.None;
            return option == graph.Options[step] ? graph.Queues.UnitOf[step] : problem.LaneFor(option).FirstUnit;
        }

        homeUnits = [.. counter.Home.Select(HomeUnitOf)];
        counts = [.. Enumerable.Range(0, problem.Model.Network.UnitCount).Select(unit => CountOn(unit, isMoved))];
    }

    public bool IsMoved(int step) => isMoved[step];

    public bool IsFree(int step) => isMoved[step] || homeUnits[step] == Problem.None;

    /// <summary>A moved step's old unit, behind the last there that was before it and has stayed.</summary>
    public QueuePlace HomeOf(int step)
    {
        var behind = graph.Nobody;
        foreach (var other in graph.Queues.Of(homeUnits[step]))
        {
            if (!IsFree(other) && counter.Ranks[other] < counter.Ranks[step])
                behind = other;
        }

        return new QueuePlace(step, counter.Home[step], homeUnits[step], behind);
    }

    /// <summary>How many more steps are moved with the trial's change.</summary>
    public int Added(Trial trial)
    {
        touched.Clear();
        foreach (var (old, _) in trial.OldPlaces)
        {
            Touch(old.Unit);
            Touch(graph.Queues.UnitOf[old.Step]);
        }

        var added = 0;
        foreach (var unit in touched)
            added += CountOn(unit, isMovedInTrial) - counts[unit];
        return added;
    }

    /// <summary>Takes the change that was counted last.</summary>
    public void Keep()
    {
        foreach (var unit in touched)
            counts[unit] = CountOn(unit, isMoved);
    }

    private void Touch(int unit)
    {
        if (!touched.Contains(unit))
            touched.Add(unit);
    }

    private int CountOn(int unit, bool[] marks)
    {
        var queue = graph.Queues.Of(unit);
        var length = 0;
        foreach (var step in queue)
        {
            var isHome = homeUnits[step] == unit && counter.Home[step] == graph.Options[step];
            marks[step] = !isHome && homeUnits[step] != Problem.None;
            if (isHome)
                atHome[length++] = step;
        }

        kept.MarkMoved(atHome.AsSpan(0, length), counter.Ranks, marks);
        var count = 0;
        foreach (var step in queue)
            count += marks[step] ? 1 : 0;
        return count;
    }
}
