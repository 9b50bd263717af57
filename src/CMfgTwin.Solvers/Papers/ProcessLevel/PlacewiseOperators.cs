namespace CMfgTwin.Solvers;

/// <summary>The GA-PSO paper's operators. In its code the second layer runs beside the first, so a service's number stands at its turn's place.</summary>
internal sealed class PlacewiseOperators(TwoLayerCode code, RandomStream random)
{
    public Genes Cross(Genes own, Genes other) => Cross(own, other, random.Below(own.Turns.Length + 1));

    /// <summary>
    /// The places before the cut come from the other, with their services. Behind it, the turns that a job then has too
    /// many of go to the jobs that lack some.
    /// </summary>
    public Genes Cross(Genes own, Genes other, int cut)
    {
        var child = own.Copy();
        var lacking = Array.ConvertAll(code.Jobs, job => job.Length);
        foreach (var (place, step) in code.StepsOf(other.Turns).Take(cut).Index())
        {
            child.Turns[place] = other.Turns[place];
            child.Picks[step] = other.Picks[step];
            lacking[other.Turns[place]]--;
        }

        var surplus = Enumerable.Range(cut, own.Turns.Length - cut).Where(place => lacking[own.Turns[place]]-- <= 0).ToList();
        foreach (var (place, job) in surplus.Zip(own.Turns.Take(cut).Where(job => lacking[job]-- > 0)))
            child.Turns[place] = job;
        for (var gene = own.Turns.Length; gene < own.Picks.Length; gene++)
        {
            if (random.Below(own.Turns.Length) < cut)
                child.Picks[gene] = other.Picks[gene];
        }

        return child;
    }

    /// <summary>
    /// Exchanges two turns. Each may then stand for another step of its job, which its service's number need not fit,
    /// so the services at both places are drawn anew. The paper has no choices; one of those may change too.
    /// </summary>
    public Genes Mutate(Genes genes)
    {
        var child = genes.Copy();
        var first = random.Below(genes.Turns.Length);
        var second = random.Other(first, genes.Turns.Length);
        Move.Swap.Apply(child.Turns, first, second);
        var steps = code.StepsOf(child.Turns);
        foreach (var step in (int[])[steps[first], steps[second]])
            child.Picks[step] = random.Below(code.Alleles[step]);
        if (random.Below(child.Picks.Length) is var gene && gene >= steps.Length)
            child.Picks[gene] = random.Other(child.Picks[gene], code.Alleles[gene]);
        return child;
    }
}
