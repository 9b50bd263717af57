using System.ComponentModel.DataAnnotations;

namespace CMfgTwin.Solvers;

/// <summary>RINSGA-II: NSGA-II on intervals, with a rule-based start and rates that Q-learning sets.</summary>
internal sealed class Rinsga2Solver : GeneticSolver
{
    public Rinsga2Solver()
        : base("rinsga2")
    {
        Population = 100;
        Generations = 200;
        Crossover = 0.8;
        Mutation = 0.1;
    }

    /// <summary>Off, it is the paper's variant S1.</summary>
    public bool Rules { get; set; } = true;

    /// <summary>Off, it is the paper's variant S2.</summary>
    public bool Learning { get; set; } = true;

    /// <summary>Off, it is the paper's variant S3.</summary>
    public bool CosineDecay { get; set; } = true;

    [Range(0.0, 1.0)]
    public double EarliestEndRule { get; set; } = 0.3;

    [Range(0.0, 1.0)]
    public double ShortestTimeRule { get; set; } = 0.1;

    [Range(0.0, 1.0)]
    public double LeastCostRule { get; set; } = 0.1;

    [Range(0.0, 1.0)]
    public double MostWorkRule { get; set; } = 0.4;

    /// <summary>The chance that a parent is drawn at random, and not by a tournament.</summary>
    [Range(0.0, 1.0)]
    public double RandomSelection { get; set; } = 0.6;

    [Range(0.0, 1.0)]
    public double LearningRate { get; set; } = 0.7;

    [Range(0.0, 1.0)]
    public double Discount { get; set; } = 0.8;

    [Range(0.0, 1.0)]
    public double Exploration { get; set; } = 0.6;

    /// <summary>The weight of the spacing in the reward. The hypervolume has the rest.</summary>
    [Range(0.0, 1.0)]
    public double SpacingWeight { get; set; } = 0.4;

    protected override IEnumerable<Candidate> Search(PaperRun run)
    {
        var (code, random) = (new TwoLayerCode(run.Problem), run.Random);
        var operators = new TwoLayerOperators(code, random);
        var evaluator = new IntervalEvaluator(run, code);
        var start = new RuleBasedStart(this, code, run);
        var rates = new RateLearner(this, random);
        var members = IntervalSelection.Survive(
            run.Breed(Population, member =>
                evaluator.Measure(code.WarmStart(run, member) ?? (Rules ? start.Create() : code.Random(random)))
            ),
            Population
        );
        var next = operators.Offspring(
            () => random.Chance(RandomSelection) ? random.Pick(members) : Layers.Tournament(members, random),
            () => rates.Crossover
        );
        IEnumerable<IntervalChromosome> Best() => members.Where(member => member.Rank == 0);
        double[][] Modes() => [.. Best().Select(member => Array.ConvertAll(member.Intervals, interval => interval.Mode))];
        while (run.NextGeneration(Best()))
        {
            var before = Modes();
            if (Learning)
                rates.Act(run.Share);
            var children = run.Breed(Population, _ =>
                evaluator.Measure(operators.Mutate(next(), rates.Mutation, mostPicks: run.Problem.Orders.Length))
            );
            members = IntervalSelection.Survive([.. members, .. children], Population);
            if (Learning)
                rates.Learn(before, Modes());
        }

        return Best();
    }
}
