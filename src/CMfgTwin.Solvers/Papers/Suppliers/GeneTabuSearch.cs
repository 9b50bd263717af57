namespace CMfgTwin.Solvers;

/// <summary>Tabu search by swapping, reversing and inserting genes. Its fitness is the paper's utility, scaled over a population.</summary>
internal sealed class GeneTabuSearch(Nsga3TsSolver settings, TwoLayerCode code, PaperRun run, List<Chromosome> population)
{
    private readonly double[] slopes =
    [
        .. run.Problem.Weights.Select(
            (weight, axis) =>
                population.Max(member => member.Fitness.Values[axis]) - population.Min(member => member.Fitness.Values[axis])
                    is > 0
                        and var range
                    ? weight / range
                    : weight
        ),
    ];

    /// <summary>The neighbour that each iteration moved to.</summary>
    public IEnumerable<Chromosome> WalkFrom(Chromosome start)
    {
        var (current, best, tabu) = (start, start, new Queue<Change>());
        for (var iteration = 0; iteration < settings.TabuIterations && run.MayEvaluate; iteration++)
        {
            (Chromosome Plan, Change Change)? chosen = null;
            for (var neighbour = 0; neighbour < settings.Neighbours && run.MayEvaluate; neighbour++)
            {
                var change = Draw((Move)((iteration + neighbour) % 3));
                var plan = code.Measure(Apply(change, current.Genes), run);

                // Aspiration: a neighbour that beats the best so far is taken even by a tabu move.
                var isAllowed = !tabu.Contains(change.Sorted) || IsBetter(plan, best);
                if (isAllowed && (chosen is not { } held || IsBetter(plan, held.Plan)))
                    chosen = (plan, change);
            }

            if (chosen is not { } step)
                continue;
            current = step.Plan;
            if (IsBetter(current, best))
                best = current;
            tabu.Enqueue(step.Change.Sorted);
            if (tabu.Count > settings.TabuLength)
                tabu.Dequeue();
            yield return current;
        }
    }

    private bool IsBetter(Chromosome first, Chromosome second) =>
        first.Fitness.CompareTier(second.Fitness) is not 0 and var tier ? tier < 0 : Loss(first) < Loss(second);

    private double Loss(Chromosome plan) => slopes.Select((slope, axis) => slope * plan.Fitness.Values[axis]).Sum();

    private Change Draw(Move move)
    {
        var isOfTurns = code.SequenceMatters && run.Random.Chance(0.5);
        var length = isOfTurns ? run.Problem.StepCount : code.Alleles.Length;
        var from = run.Random.Below(length);
        return new Change(move, isOfTurns, from, run.Random.Other(from, length));
    }

    /// <summary>A number that lands on a step with fewer services wraps round.</summary>
    private Genes Apply(Change change, Genes from)
    {
        var genes = from.Copy();
        change.Move.Apply(change.IsOfTurns ? genes.Turns : genes.Picks, change.From, change.To);
        for (var gene = 0; gene < genes.Picks.Length; gene++)
            genes.Picks[gene] %= code.Alleles[gene];
        return genes;
    }

    private readonly record struct Change(Move Move, bool IsOfTurns, int From, int To)
    {
        /// <summary>The same for a change and for the one that undoes it.</summary>
        public Change Sorted => this with { From = Math.Min(From, To), To = Math.Max(From, To) };
    }
}
