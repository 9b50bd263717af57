namespace CMfgTwin.Solvers;

/// <summary>NSGA-II on the two-layer code, with the same crossovers and mutations as RINSGA-II.</summary>
internal sealed class Nsga2Solver : GeneticSolver
{
    public Nsga2Solver()
        : base("nsga2")
    {
        Population = 120;
        Generations = 200;
        Crossover = 0.8;
        Mutation = 0.2;
    }

    protected override IEnumerable<Candidate> Search(PaperRun run)
    {
        var (code, random) = (new TwoLayerCode(run.Problem), run.Random);
        var operators = new TwoLayerOperators(code, random);
        var members = CrowdingSelection.Survive(
            run.Breed(Population, member => code.Measure(code.WarmStart(run, member) ?? code.Random(random), run)),
            Population,
            run.Axes
        );
        var next = operators.Offspring(() => Layers.Tournament(members, random), () => Crossover);
        while (run.NextGeneration(members))
        {
            var children = run.Breed(Population, _ =>
                code.Measure(operators.Mutate(next(), Mutation, mostPicks: run.Problem.Orders.Length), run)
            );
            members = CrowdingSelection.Survive([.. members, .. children], Population, run.Axes);
        }

        return members;
    }
}
