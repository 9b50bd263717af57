using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>What an experiment is given: the papers' own scenarios by name, and the means to run solvers.</summary>
internal sealed record Laboratory(
    Func<string, Scenario> Shipped,
    int Seeds,
    long Seed,
    int Threads,
    IProgress<double> Progress,
    CancellationToken CancellationToken
)
{
    /// <summary>With no evaluations, each solver runs for its generations.</summary>
    public ComparisonResult Compare(IEnumerable<Contest> contests, long? evaluations, params IEnumerable<string> solvers) =>
        new Comparison([.. contests], [.. solvers.Select(SolverCatalog.Create)])
        {
            Seeds = Seeds,
            FirstSeed = Seed,
            Budget = new Budget { MaxEvaluations = evaluations, Threads = Threads },
            Progress = Progress,
        }.Run(CancellationToken);
}
