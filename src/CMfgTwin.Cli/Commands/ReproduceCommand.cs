using System.CommandLine;
using CMfgTwin.Reports;

namespace CMfgTwin.Cli;

internal sealed class ReproduceCommand
{
    private static readonly string[] Papers = [.. PaperExperiments.All.Select(experiment => experiment.Paper).Distinct()];

    private readonly Argument<string> paper = new("PAPER")
    {
        Description = $"The paper, by its solver: {string.Join(", ", Papers)}.",
    };
    private readonly Option<string[]> parts = Flag.Texts(
        "--part",
        "A,B",
        "Only these of its experiments. Those of rinsga2 are design, ablation, comparison and sensitivity."
    );
    private readonly Option<long?> seeds = Flag.Whole(
        "--seeds",
        "How many seeds each solver gets. By default as many as in the paper.",
        1,
        1000
    );
    private readonly Option<long?> seed = Flag.Whole(
        "--seed",
        "The seed of the generated cases, and the solvers' first. By default 1.",
        long.MinValue
    );
    private readonly OutputOptions output = new();
    private readonly SearchOptions search = new();

    public static Command Create(Terminal terminal)
    {
        var command = new ReproduceCommand();
        return Commands.Create(
            "reproduce",
            "Rerun the experiments of one of the five papers. Example: cmfgtwin reproduce ga-pso",
            command.paper,
            [command.parts, command.seeds, command.seed, command.search.Threads, .. command.output.All],
            (parsed, cancellationToken) => Task.FromResult(command.Run(parsed, terminal, cancellationToken))
        );
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        var name = parsed.GetRequiredValue(paper);
        var firstSeed = parsed.GetValue(seed) ?? 1;
        var experiments = Choose(name, parsed.Items(parts));
        var root = parsed.GetValue(output.Out) ?? ResultsFolder.NewLocation(name, terminal.Clock.GetLocalNow());
        ResultsFolder Open(Experiment experiment) =>
            ResultsFolder.Open(Path.Combine(root, experiment.Part), parsed.GetValue(output.Force));

        experiments.ForEach(experiment => Open(experiment).Dispose());
        var run = new RunInfo("reproduce", terminal.Clock.GetUtcNow(), name, Budget.Default);
        var results = new List<(string Part, IReadOnlyList<Table> Tables)>();
        foreach (var experiment in experiments.TakeWhile(_ => !cancellationToken.IsCancellationRequested))
        {
            using var folder = Open(experiment);
            var seedCount = (int)(parsed.GetValue(seeds) ?? experiment.Seeds);
            var threads = search.ThreadsOf(parsed);
            var tables = terminal.ShowProgress(experiment.Part, new Outlook(), progress =>
                experiment.Run(new Laboratory(ScenarioFile.Shipped, seedCount, firstSeed, threads, progress, cancellationToken))
            );
            folder.Begin(run, firstSeed);
            folder.Write(tables);
            TableReport.Write(folder.PathOf(ResultFiles.Report), run, tables);
            results.Add((experiment.Part, tables));
            if (!parsed.GetValue(output.Json))
                TableView.Show(terminal.OpenPage(), tables, $"{experiment.Part}: ");
        }

        if (parsed.GetValue(output.Json))
            TableView.PrintParts(terminal, results);
        return Commands.Conclude(terminal, root, cancellationToken) ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static List<Experiment> Choose(string name, string[] wanted)
    {
        var all = PaperExperiments.All.Where(experiment => experiment.Paper == name).ToList();
        if (all.Count == 0)
            throw new InputException("reproduce", $"no paper \"{name}\". {Suggestion.WithChoices(name, Papers)}");
        var known = all.ConvertAll(experiment => experiment.Part);
        return wanted.Except(known).FirstOrDefault() is { } unknown
            ? throw new InputException(
                "--part",
                $"{name} has no experiment \"{unknown}\". {Suggestion.WithChoices(unknown, known)}"
            )
            : all.FindAll(experiment => wanted.Length == 0 || wanted.Contains(experiment.Part));
    }
}
