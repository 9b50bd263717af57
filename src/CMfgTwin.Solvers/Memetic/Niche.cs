namespace CMfgTwin.Solvers;

/// <summary>One place in the population. Only its own children can replace its member, which keeps the members apart.</summary>
internal sealed class Niche(Problem problem, double[] weights)
{
    private readonly Direction home = new(problem);
    private Fitness? fitness;

    public double[] Weights => weights;

    public Solution Member { get; } = new(problem);

    public Brood Brood { get; } = new(problem);

    /// <summary>The niche whose member it was last crossed with.</summary>
    public Niche? Mate { get; set; }

    public void Consider(Archive archive)
    {
        if (Brood.BestFitness is not { } found)
            return;
        home.Aim(weights, archive);
        if (fitness is { } held && home.Difference(held, found) < 0)
            return;

        // A short search often leads back to the other parent, whose copies would soon fill the population.
        if (Brood.Regimen.Swaps && Mate?.fitness is { } ofMate && home.Difference(ofMate, found) == 0)
            return;
        Member.CopyFrom(Brood.Best);
        fitness = found;
    }
}
