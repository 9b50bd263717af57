namespace CMfgTwin.Solvers;

/// <summary>GA-PSO: each particle is a chromosome, and moves by crossing with its own best and the swarm's, and by mutating.</summary>
internal sealed class GaPsoSolver : GeneticSolver
{
    public GaPsoSolver()
        : base("ga-pso")
    {
        Population = 100;
        Generations = 200;
        Crossover = 0.8;
        Mutation = 0.3;
    }

    protected override IEnumerable<Candidate> Search(PaperRun run)
    {
        var code = new TwoLayerCode(run.Problem);
        var random = run.Random;
        var score = new RelativeScore(run);
        var operators = new PlacewiseOperators(code, random);
        var swarm = run.Breed(Population, member =>
            score.See(code.Measure(code.WarmStart(run, member) ?? code.Random(random), run))
        );
        var bests = swarm.ToArray();
        while (run.NextGeneration(score.Front))
        {
            random.FillWithNormalisedShares(score.Weights);
            var leader = score.BestOf(bests);
            for (var particle = 0; particle < swarm.Count && run.MayEvaluate; particle++)
            {
                var genes = swarm[particle].Genes;
                if (random.Chance(Crossover))
                    genes = operators.Cross(genes, bests[particle].Genes);
                if (random.Chance(Crossover))
                    genes = operators.Cross(genes, leader.Genes);
                if (random.Chance(Mutation))
                    genes = operators.Mutate(genes);
                swarm[particle] = score.See(code.Measure(genes, run));
                if (score.Compare(swarm[particle], bests[particle]) <= 0)
                    bests[particle] = swarm[particle];
            }
        }

        return score.Front;
    }
}
