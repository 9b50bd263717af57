namespace CMfgTwin.Solvers;

/// <summary>A plain genetic algorithm with GA-PSO's code, operators and fitness: binary tournaments, and the best member always survives.</summary>
internal sealed class GaSolver : GeneticSolver
{
    public GaSolver()
        : base("ga")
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
        var members = run.Breed(Population, member =>
            score.See(code.Measure(code.WarmStart(run, member) ?? code.Random(random), run))
        );
        Genes Select() => score.BestOf([random.Pick(members), random.Pick(members)]).Genes;
        while (run.NextGeneration(score.Front))
        {
            random.FillWithNormalisedShares(score.Weights);
            var children = run.Breed(Population, _ =>
            {
                var genes = random.Chance(Crossover) ? operators.Cross(Select(), Select()) : Select();
                return score.See(code.Measure(random.Chance(Mutation) ? operators.Mutate(genes) : genes, run));
            });
            members = score.WithElite(children, members);
        }

        return score.Front;
    }
}
