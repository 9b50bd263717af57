namespace CMfgTwin.Solvers;

/// <summary>The making of one child: what it starts from, and what comes of it.</summary>
internal sealed class Brood(Problem problem)
{
    public Direction Direction { get; } = new(problem);

    /// <summary>Null for a child that is built from nothing.</summary>
    public Solution? Parent { get; private set; }

    public Solution? Mate { get; private set; }

    public ulong Seed { get; private set; }

    /// <summary>The evaluations that it may spend.</summary>
    public long Effort { get; set; }

    public long Spent { get; set; }

    public Solution Best { get; } = new(problem);

    public Fitness BestFitness { get; set; }

    /// <summary>The plans met on the way that the archive lacks.</summary>
    public Archive Finds { get; } = new(problem);

    public void Prepare(Solution? parent, Solution? mate, long effort, ulong seed)
    {
        Parent = parent;
        Mate = mate;
        Effort = effort;
        Seed = seed;
        Spent = 0;
        Finds.Clear();
    }
}
