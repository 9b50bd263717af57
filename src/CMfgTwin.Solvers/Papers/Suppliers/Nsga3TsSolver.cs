using System.ComponentModel.DataAnnotations;

namespace CMfgTwin.Solvers;

/// <summary>NSGA-III with an opposition-based start, and tabu search from some of the first layer in each generation.</summary>
internal sealed class Nsga3TsSolver : GeneticSolver
{
    public Nsga3TsSolver()
        : base("nsga3-ts")
    {
        Population = 120;
        Generations = 200;
        Crossover = 0.8;
        Mutation = 0.2;
    }

    /// <summary>Without it, and with no tabu starts, this is the plain NSGA-III that the paper compares with.</summary>
    public bool Opposition { get; set; } = true;

    /// <summary>How many members of the first layer start a tabu search in each generation.</summary>
    [Range(0, 5000)]
    public int TabuStarts { get; set; } = 3;

    [Range(1, 100_000)]
    public int TabuIterations { get; set; } = 20;

    [Range(0, 10_000)]
    public int TabuLength { get; set; } = 11;

    /// <summary>How many neighbours each iteration measures.</summary>
    [Range(1, 10_000)]
    public int Neighbours { get; set; } = 3;

    /// <summary>Each gene x becomes its highest value plus its lowest, less x. The turns run backwards.</summary>
    public static Genes OppositeOf(Genes genes, TwoLayerCode code) =>
        new([.. Enumerable.Reverse(genes.Turns)], [.. genes.Picks.Zip(code.Alleles, (pick, alleles) => alleles - 1 - pick)]);

    protected override IEnumerable<Candidate> Search(PaperRun run)
    {
        var (code, random) = (new TwoLayerCode(run.Problem), run.Random);
        var operators = new TwoLayerOperators(code, random);
        var selection = new ReferenceSelection(run.Axes, Population, random);
        var drawn = run.Breed(Population, member => code.Measure(code.WarmStart(run, member) ?? code.Random(random), run));
        var members = selection.Survive([
            .. drawn,
            .. run.Breed(Opposition ? drawn.Count : 0, member => code.Measure(OppositeOf(drawn[member].Genes, code), run)),
        ]);
        var next = operators.Offspring(() => Layers.Tournament(members, random), () => Crossover);
        while (run.NextGeneration(members))
        {
            members = selection.Survive([
                .. members,
                .. run.Breed(Population, _ => code.Measure(operators.Mutate(next(), Mutation, mostPicks: 1), run)),
            ]);
            if (TabuStarts == 0)
                continue;
            var search = new GeneTabuSearch(this, code, run, members);
            var starts = members.Where(member => member.Rank == 0).OrderBy(_ => random.Share()).Take(TabuStarts).ToList();
            var finds = new List<Chromosome>();
            foreach (var find in starts.SelectMany(search.WalkFrom))
                Layers.Admit(finds, find, run.Axes);
            members = selection.Survive([.. members, .. finds]);
        }

        return members;
    }
}
