using System.CommandLine;
using System.CommandLine.Parsing;

namespace CMfgTwin.Cli;

internal static class MergeCommand
{
    /// <summary>These say where work is done and watched, and not what it is.</summary>
    private static readonly string[] Local =
    [
        "--out",
        "--force",
        "--json",
        "--resume",
        "--shard",
        "--nats",
        "--threads",
        "--influx",
        "--influx-bucket",
        "--metrics",
        "--inputs",
    ];

    public static Command Create(Terminal terminal)
    {
        var sources = new Argument<string[]>("SHARD_DIR")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "The results folders of all shards, or one folder that holds them.",
        };
        var output = new OutputOptions();
        return Commands.Create(
            "merge",
            "Put together the shards of a run, a sweep or a comparison. Example: cmfgtwin merge shards/* --out results/all",
            sources,
            output.All,
            async (parsed, cancellationToken) =>
            {
                var shards = Check([
                    .. parsed.GetRequiredValue(sources).SelectMany(Within).Select(folder => new SavedResults(folder)),
                ]);

                // One shard of an earlier engine has all the work done again, from that shard's plan.
                var (first, ticket) = shards.FirstOrDefault(shard => shard.Ticket.IsOutdated, shards[0]);
                string location;
                using (var folder = output.OpenFolder(parsed, "merged", terminal))
                {
                    location = folder.Location;
                    if (shards.Exists(shard => Path.GetFullPath(shard.Results.Location) == Path.GetFullPath(location)))
                        throw new InputException("--out", "this is one of the shards. Name another folder.");
                    folder.Ticket = new Ticket(ticket.Terms);
                    folder.Begin(first.Run, 0);
                    foreach (var name in new[] { ResultFiles.Scenario, ResultFiles.Plans }.Where(first.Has))
                        File.Copy(first.PathOf(name), folder.PathOf(name));
                    using var journal = new Journal(folder.PathOf(ResultFiles.Journal));
                    foreach (var (results, _) in shards)
                    {
                        using var part = new Journal(results.PathOf(ResultFiles.Journal), isReadOnly: true);
                        journal.AppendAll(part);
                    }
                }

                // The shards' own command now finds all its chunks finished.
                string[] arguments =
                [
                    .. ticket.Arguments,
                    "--inputs",
                    first.Location,
                    "--out",
                    location,
                    "--resume",
                    .. parsed.GetValue(output.Json) ? ["--json"] : Array.Empty<string>(),
                ];
                return (ExitCode)await App.RunAsync(arguments, terminal, cancellationToken);
            }
        );
    }

    /// <summary>A command line without the options that are local to one machine, which may hold secrets.</summary>
    public static string[] ArgumentsToKeep(ParseResult parsed) =>
        [
            parsed.CommandResult.Command.Name,
            .. parsed
                .CommandResult.Children.OfType<ArgumentResult>()
                .SelectMany(argument => argument.Tokens.Select(token => token.Value)),
            .. parsed
                .CommandResult.Children.OfType<OptionResult>()
                .Where(option => !option.Implicit && !Local.Contains(option.Option.Name))
                .SelectMany(option =>
                    option.Tokens.Count == 0
                        ? [option.Option.Name]
                        : option.Tokens.Select(token => $"{option.Option.Name}={token.Value}")
                ),
        ];

    private static IEnumerable<string> Within(string folder) =>
        Directory.Exists(folder) && !File.Exists(Path.Combine(folder, ResultFiles.Manifest))
            ? Directory
                .GetDirectories(folder)
                .Where(inner => File.Exists(Path.Combine(inner, ResultFiles.Manifest)))
                .Order(StringComparer.Ordinal)
                .DefaultIfEmpty(folder)
            : [folder];

    /// <summary>The work that most of them share counts as the right one.</summary>
    private static List<(SavedResults Results, Ticket Ticket)> Check(List<SavedResults> all)
    {
        var errors = new List<InputError>();
        var shards = new List<(SavedResults Results, Ticket Ticket)>();
        foreach (var results in all)
        {
            if (results.Ticket is { } ticket && IsOfShard(ticket))
                shards.Add((results, ticket));
            else
                errors.Add(new InputError(results.Location, "this is no shard. Name folders that were written with --shard."));
        }

        if (shards.Count > 0)
            errors.AddRange(Misfits(shards));
        return errors.Count == 0 ? shards : throw new InputException(errors);
    }

    private static bool IsOfShard(Ticket ticket) =>
        ticket is { Shard: not null, Arguments: ["run" or "sweep" or "compare", ..] }
        && !ticket.Arguments.Any(word => Local.Contains(word.Split('=', ':')[0]));

    /// <summary>Shards that are foreign, doubled, unfinished or missing. The job is the one that most of them are of.</summary>
    private static IEnumerable<InputError> Misfits(List<(SavedResults Results, Ticket Ticket)> shards)
    {
        var jobs = shards.GroupBy(shard => (string.Join('\n', shard.Ticket.Updated().Terms), shard.Ticket.Shard?.Count));
        var usual = jobs.OrderByDescending(job => job.Count()).First().First();
        var count = usual.Ticket.Shard?.Count ?? 0;
        var seen = new Dictionary<Shard, string>();
        foreach (var (results, ticket) in shards)
        {
            var shard = ticket.Shard ?? new Shard(1, 1);
            var differences = ticket.Updated().DifferencesFrom(usual.Ticket.Updated());
            if (shard.Count != count)
                differences.Add($"it is one of {shard.Count} shards, and not of {count}");
            var fault =
                differences.Count > 0 ? $"is foreign, against {usual.Results.Location}: {string.Join("; ", differences)}."
                : !seen.TryAdd(shard, results.Location) ? $"is doubled: {seen[shard]} is the same. Leave one out."
                : !ticket.IsFinished || !results.Has(ResultFiles.Journal) ? "is not finished. Go on with it by --resume."
                : null;
            if (fault is not null)
                yield return new InputError(results.Location, $"shard {shard} {fault}");
        }

        foreach (var shard in Enumerable.Range(1, count).Select(number => new Shard(number, count)).Except(seen.Keys))
            yield return new InputError("merge", $"shard {shard} is missing.");
    }
}
