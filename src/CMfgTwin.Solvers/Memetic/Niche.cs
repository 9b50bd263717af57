namespace CMfgTwin.Solvers;

/// <summary>One place in the population. Only its own children can replace its member, which keeps the members apart.</summary>
internal sealed class Niche(Problem problem, double[] weights)
{
    private readonly Direction home = new(problem);
    private Fitness? fitness;

    public double[] Weights => weights;

    public Solution Member { get; } = new(problem);

    public Brood Brood { get; } = new(problem);

    public void Consider(Archive archive)
    {
        if (Brood.Spent == 0) return;
        home.Aim(weights, archive);
        if (fitness is { } held && home.Difference(held, Brood.BestFitness) < 0) return;
        Member.CopyFrom(Brood.Best);
        fitness = Brood.BestFitness;
    }
}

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
        (Parent, Mate, Effort, Seed, Spent) = (parent, mate, effort, seed, 0);
        Finds.Clear();
    }
}
