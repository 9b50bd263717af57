namespace CMfgTwin.Solvers;

/// <summary>The solvers that can be chosen by name.</summary>
internal static class SolverCatalog
{
    private static readonly ISolver[] All = [new MemeticSolver()];

    public static IEnumerable<string> Names => All.Select(solver => solver.Name);

    public static ISolver Named(string name) =>
        All.FirstOrDefault(solver => solver.Name == name) ?? throw new InputException("--solver", $"no solver \"{name}\". Choose from {string.Join(", ", Names)}.");
}
