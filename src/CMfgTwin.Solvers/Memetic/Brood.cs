namespace CMfgTwin.Solvers;

/// <summary>The making of one child: what it starts from, and what comes of it.</summary>
internal sealed class Brood(Problem problem)
{
    public Direction Direction { get; } = new(problem);

    /// <summary>Null for a child that is built from nothing.</summary>
    public Solution? Parent { get; private set; }

    public Solution? Mate { get; private set; }

    public Regimen Regimen { get; set; }

    /// <summary>What the search over whole orders goes on from. It stays from one child to the next.</summary>
    public OrderList List => field ??= new OrderList(problem);

    public ulong Seed { get; private set; }

    /// <summary>The evaluations that it may spend.</summary>
    public long Effort { get; set; }

    /// <summary>Where the clock ends the search, the time that it may take.</summary>
    public TimeSpan? TimeLimit { get; set; }

    /// <summary>Called now and then while a long run is made, on the thread that makes it.</summary>
    public Action? OnNews { get; set; }

    public long Spent { get; set; }

    public Solution Best { get; } = new(problem);

    /// <summary>Null until a plan has been measured.</summary>
    public Fitness? BestFitness { get; set; }

    /// <summary>The plans met on the way that the archive lacks.</summary>
    public Archive Finds { get; } = new(problem);

    public void Prepare(Solution? parent, Solution? mate, Regimen regimen, ulong seed)
    {
        Parent = parent;
        Mate = mate;
        Regimen = regimen;
        Seed = seed;
        Spent = 0;
        BestFitness = null;
        Finds.Clear();
    }
}
