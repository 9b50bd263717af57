using System.CommandLine;
using CMfgTwin.Solvers;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>Which solver searches, and for how long.</summary>
internal sealed class SearchOptions
{
    public Option<string[]> Solver { get; } =
        Flag.Texts(
            "--solver",
            "NAME",
            $"The method that plans: {string.Join(", ", SolverCatalog.Names)}. Parameters may follow, as in rinsga2:population=50."
        );

    public Option<string[]> Parameter { get; } =
        Flag.Texts("--param", "NAME=VALUE", "Set a parameter of the solver. Can be repeated.");

    public Option<long?> Evaluations { get; } =
        Flag.Whole("--evaluations", "How many plans the solver may measure for the first plan.", 1);

    public Option<double?> TimeLimit { get; } =
        Flag.Number(
            "--time-limit",
            "SECONDS",
            "Let the clock end the search for the first plan. The result may then not repeat.",
            0.001,
            1e7
        );

    public Option<long?> Threads { get; } =
        Flag.Whole("--threads", "How many threads to use. By default one for each core.", 1, 1024);

    /// <summary>Those that choose the solver and set it up, without its budget.</summary>
    public IEnumerable<Option> ForSolver => [Solver, Parameter];

    public IEnumerable<Option> All => [Solver, Parameter, Evaluations, TimeLimit, Threads];

    /// <summary>Those named, or else the given ones.</summary>
    public ISolver[] SolversOf(ParseResult parsed, IEnumerable<string> fallback) =>
        [
            .. (parsed.Items(Solver) is { Length: > 0 } named ? named : fallback)
                .Select(name => SolverCatalog.Create(string.Join(':', [name, .. parsed.Items(Parameter)])))
                .DistinctBy(solver => solver.Name),
        ];

    public Budget BudgetOf(ParseResult parsed) =>
        new()
        {
            MaxEvaluations = parsed.GetValue(Evaluations),
            TimeLimit = parsed.GetValue(TimeLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Threads = ThreadsOf(parsed),
        };

    public int ThreadsOf(ParseResult parsed) => (int)(parsed.GetValue(Threads) ?? Environment.ProcessorCount);
}
