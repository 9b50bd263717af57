namespace CMfgTwin.Solvers;

/// <summary>Crossovers and mutations of the two-layer code. Each changes the genes that it is given.</summary>
internal sealed class TwoLayerOperators(TwoLayerCode code, RandomStream random)
{
    /// <summary>Two children, from parents that are chosen and, with a chance, crossed in both layers.</summary>
    public Func<Genes> Offspring(Func<Chromosome> select, Func<double> crossover)
    {
        Genes? sibling = null;
        return () =>
        {
            if (sibling is { } waiting)
            {
                sibling = null;
                return waiting;
            }

            var child = select().Genes.Copy();
            sibling = select().Genes.Copy();
            if (!random.Chance(crossover()))
                return child;
            CrossUniformly(child.Picks, sibling.Picks);
            CrossByJobs(child.Turns, sibling.Turns, SplitJobs());
            return child;
        };
    }

    /// <summary>
    /// IPOX: the first keeps the places of the jobs in a set and the second those of the others. Each fills its other
    /// places in the sequence that its mate has.
    /// </summary>
    public static void CrossByJobs(int[] first, int[] second, bool[] isInSet)
    {
        int[] original = [.. first];
        for (int place = 0, source = 0; place < first.Length; place++)
        {
            if (isInSet[first[place]])
                continue;
            while (isInSet[second[source]])
                source++;
            first[place] = second[source++];
        }

        for (int place = 0, source = 0; place < second.Length; place++)
        {
            if (!isInSet[second[place]])
                continue;
            while (!isInSet[original[source]])
                source++;
            second[place] = original[source++];
        }
    }

    /// <summary>Each with the chance: two jobs exchange a turn, and from one to so many genes of the second layer get another value.</summary>
    public Genes Mutate(Genes genes, double chance, int mostPicks)
    {
        if (random.Chance(chance))
            SwapTurns(genes.Turns);
        if (random.Chance(chance))
            Repick(genes.Picks, 1 + random.Below(mostPicks));
        return genes;
    }

    private void SwapTurns(int[] turns)
    {
        if (code.Jobs.Length < 2)
            return;
        var first = random.Below(turns.Length);
        var second = random.Below(turns.Length);
        while (turns[first] == turns[second])
            second = random.Below(turns.Length);
        Move.Swap.Apply(turns, first, second);
    }

    private void Repick(int[] picks, int count)
    {
        for (; count > 0; count--)
        {
            var gene = random.Below(picks.Length);
            picks[gene] = random.Other(picks[gene], code.Alleles[gene]);
        }
    }

    private void CrossUniformly(int[] first, int[] second)
    {
        var bits = 0UL;
        for (var gene = 0; gene < first.Length; gene++, bits >>= 1)
        {
            if (gene % 64 == 0)
                bits = random.NextBits();
            var difference = (first[gene] ^ second[gene]) & -(int)(bits & 1);
            first[gene] = first[gene] ^ difference;
            second[gene] = second[gene] ^ difference;
        }
    }

    /// <summary>Neither set is empty, if there are two jobs.</summary>
    private bool[] SplitJobs()
    {
        var isInSet = new bool[code.Jobs.Length];
        for (var job = 0; job < isInSet.Length; job++)
            isInSet[job] = random.Chance(0.5);
        if (!isInSet.Contains(!isInSet[0]))
            isInSet[random.Below(isInSet.Length)] ^= true;
        return isInSet;
    }
}
