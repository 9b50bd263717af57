namespace CMfgTwin.Solvers;

/// <summary>The solvers that can be chosen by name.</summary>
public static class SolverCatalog
{
    private static readonly (string Name, Func<ISolver> Create)[] All =
    [
        ("memetic", () => new MemeticSolver()),
        ("cp-sat", () => new CpSatSolver()),
        ("rinsga2", () => new Rinsga2Solver()),
        ("nsga3", () => new Nsga3Solver()),
        ("nsga3-ts", () => new Nsga3TsSolver()),
        ("ga-pso", () => new GaPsoSolver()),
        ("ga-sa", () => new GaSaSolver()),
        ("nsga2", () => new Nsga2Solver()),
        ("mopso", () => new MopsoSolver()),
        ("ga", () => new GaSolver()),
    ];

    /// <summary>The default comes first.</summary>
    public static IReadOnlyList<string> Names { get; } = Array.ConvertAll(All, solver => solver.Name);

    /// <summary>Makes a solver from its name, which parameters may follow: "rinsga2:population=50:rules=false".</summary>
    /// <exception cref="InputException">There is no such solver or parameter, or a value is out of range.</exception>
    public static ISolver Create(string specification)
    {
        ArgumentNullException.ThrowIfNull(specification);
        var parts = specification.Split(':', StringSplitOptions.TrimEntries);
        var create = Array.Find(All, solver => solver.Name == parts[0]).Create
            ?? throw new InputException("--solver", $"no solver \"{parts[0]}\". {Suggestion.WithChoices(parts[0], Names)}");
        var solver = create();
        foreach (var setting in parts.Skip(1))
            SolverParameters.Set(solver, setting);
        return parts.Length == 1 ? solver : new Configured(string.Join(':', parts), solver);
    }

    /// <summary>Its name holds its parameters, so that results say how they came about.</summary>
    private sealed class Configured(string name, ISolver solver) : ISolver
    {
        public string Name => name;

        public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default) =>
            solver.Solve(problem, budget, seed, cancellationToken);
    }
}
