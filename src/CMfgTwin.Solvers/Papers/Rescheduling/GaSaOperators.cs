namespace CMfgTwin.Solvers;

/// <summary>The rescheduling paper's crossover, mutation and five neighbourhoods. Each returns new genes.</summary>
internal sealed class GaSaOperators(TwoLayerCode code, RandomStream random, double reassignment)
{
    private const int Empty = -1;

    public Genes Cross(Genes first, Genes second)
    {
        var threshold = random.Share();
        var isBelow = Array.ConvertAll(code.Jobs, _ => random.Share() < threshold);
        var picks = first.Picks.Select(
            (pick, gene) =>
                (gene < first.Turns.Length ? isBelow[code.JobOf(gene)] : random.Chance(threshold)) ? pick : second.Picks[gene]
        );
        return new Genes(CrossTurns(first.Turns, second.Turns, isBelow), [.. picks]);
    }

    /// <summary>
    /// The jobs below the threshold keep their places in the first parent. The others take their places in the second
    /// where those are free, then those in the first, and then any.
    /// </summary>
    public int[] CrossTurns(int[] first, int[] second, bool[] isBelow)
    {
        var child = Array.ConvertAll(first, _ => Empty);
        var lacking = Array.ConvertAll(code.Jobs, job => job.Length);
        foreach (var (parent, takesBelow) in new[] { (first, true), (second, false), (first, false) })
        {
            for (var place = 0; place < child.Length; place++)
            {
                if (child[place] == Empty && isBelow[parent[place]] == takesBelow && lacking[parent[place]] > 0)
                    lacking[child[place] = parent[place]]--;
            }
        }

        int[] rest = [.. lacking.SelectMany((count, job) => Enumerable.Repeat(job, count))];
        random.Shuffle(rest);
        for (int place = 0, next = 0; next < rest.Length; place++)
        {
            if (child[place] == Empty)
                child[place] = rest[next++];
        }

        return child;
    }

    public Genes Mutate(Genes genes) => Rearrange(genes, Move.Swap, times: 1);

    /// <summary>Swap, insert, swap twice, insert twice or reverse, each as likely as the others.</summary>
    public Genes Neighbour(Genes genes) =>
        random.Below(5) switch
        {
            0 => Rearrange(genes, Move.Swap, times: 1),
            1 => Rearrange(genes, Move.Insert, times: 1),
            2 => Rearrange(genes, Move.Swap, times: 2),
            3 => Rearrange(genes, Move.Insert, times: 2),
            _ => Rearrange(genes, Move.Reverse, times: 1),
        };

    private Genes Rearrange(Genes from, Move move, int times)
    {
        var genes = from.Copy();
        for (; times > 0; times--)
        {
            var place = random.Below(genes.Turns.Length);
            var target = random.Other(place, genes.Turns.Length);
            move.Apply(genes.Turns, place, target);
            if (!random.Chance(reassignment))
                continue;
            var gene =
                random.Below(genes.Picks.Length) is var any && any >= genes.Turns.Length
                    ? any
                    : code.StepsOf(genes.Turns)[target];
            genes.Picks[gene] = random.Other(genes.Picks[gene], code.Alleles[gene]);
        }

        return genes;
    }
}
