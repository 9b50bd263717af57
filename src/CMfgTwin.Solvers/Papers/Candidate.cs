namespace CMfgTwin.Solvers;

/// <summary>A member of a population: the plan that its code stands for, and where it stands among the others.</summary>
internal class Candidate(Solution solution) : Ranked
{
    public Solution Solution => solution;
}

/// <summary>All that selection looks at.</summary>
internal class Ranked
{
    public Fitness Fitness;

    /// <summary>The same for two members with the same schedule.</summary>
    public ulong? Key { get; set; }

    /// <summary>The number of its non-dominated layer, from 0.</summary>
    public int Rank { get; set; }

    /// <summary>How much room it has in its layer.</summary>
    public double Crowding { get; set; }
}
