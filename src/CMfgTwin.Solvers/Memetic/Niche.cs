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
        if (Brood.Spent == 0)
            return;
        home.Aim(weights, archive);
        if (fitness is { } held && home.Difference(held, Brood.BestFitness) < 0)
            return;
        Member.CopyFrom(Brood.Best);
        fitness = Brood.BestFitness;
    }
}
