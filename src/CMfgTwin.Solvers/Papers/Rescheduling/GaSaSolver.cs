using System.ComponentModel.DataAnnotations;

namespace CMfgTwin.Solvers;

/// <summary>A genetic algorithm with roulette selection and a heuristic crossover, and in each generation a neighbourhood search under annealing.</summary>
internal sealed class GaSaSolver : GeneticSolver
{
    public GaSaSolver()
        : base("ga-sa")
    {
        Population = 50;
        Generations = 100;
        Crossover = 0.8;
        Mutation = 0.1;
    }

    /// <summary>T0, as a share of the best value so far.</summary>
    [Range(0.0, 1000.0)]
    public double Temperature { get; set; } = 0.05;

    /// <summary>α: the factor by which the temperature falls in each round.</summary>
    [Range(0.0, 1.0)]
    public double Cooling { get; set; } = 0.7;

    /// <summary>Rmax. With none, this is the genetic algorithm alone.</summary>
    [Range(0, 100_000)]
    public int Rounds { get; set; } = 10;

    /// <summary>The neighbours that each round measures.</summary>
    [Range(1, 1_000_000)]
    public int Neighbours { get; set; } = 20;

    /// <summary>The chance that a step which is moved also gets another service.</summary>
    [Range(0.0, 1.0)]
    public double Reassignment { get; set; } = 0.3;

    protected override IEnumerable<Candidate> Search(PaperRun run)
    {
        var code = new TwoLayerCode(run.Problem) { PutsUrgentFirst = true };
        var random = run.Random;
        var score = new RelativeScore(run);
        var operators = new GaSaOperators(code, random, Reassignment);
        Chromosome Measure(Genes genes) => score.See(code.Measure(genes, run));
        if (run.PlanInForce is { } plan)
            score.See(run.Measure(new Candidate(plan)));
        var members = run.Breed(Population, member => Measure(code.WarmStart(run, member) ?? code.Random(random)));
        while (run.NextGeneration(score.Front))
        {
            var spin = score.Roulette(members);
            var children = run.Breed(Population, _ =>
            {
                var genes = random.Chance(Crossover) ? operators.Cross(spin().Genes, spin().Genes) : spin().Genes;
                return Measure(random.Chance(Mutation) ? operators.Mutate(genes) : genes);
            });
            members = score.WithElite(children, members);
            Anneal(members, run, score, member => Measure(operators.Neighbour(member.Genes)));
        }

        return score.Front;
    }

    /// <summary>Each neighbour is that of a random member, except that a new best is searched further. The best is never lost.</summary>
    private void Anneal(List<Chromosome> members, PaperRun run, RelativeScore score, Func<Chromosome, Chromosome> neighbourOf)
    {
        var best = score.BestOf(members);
        var temperature = Temperature;
        var isNewBest = false;
        var index = 0;
        for (var round = 0; round < Rounds; round++, temperature *= Cooling)
        {
            for (var count = 0; count < Neighbours && run.MayEvaluate; count++)
            {
                if (!isNewBest)
                    index = run.Random.Below(members.Count);
                var member = members[index];
                var neighbour = neighbourOf(members[index]);
                var isAccepted =
                    score.Compare(neighbour, member) <= 0
                    || (
                        neighbour.Fitness.CompareTier(member.Fitness) == 0
                        && run.Random.Chance(Math.Exp((score.Of(member) - score.Of(neighbour)) / temperature))
                    );
                if (isAccepted)
                    members[index] = neighbour;
                isNewBest = score.Compare(neighbour, best) < 0;
                if (isNewBest)
                    best = neighbour;
            }
        }

        if (!members.Contains(best))
            members[index] = best;
    }
}
