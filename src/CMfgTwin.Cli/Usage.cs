using System.CommandLine;

namespace CMfgTwin.Cli;

internal static class Usage
{
    /// <summary>Says what is wrong with a command line, with the likely word for one that is misspelt.</summary>
    public static InputException Explain(ParseResult parsed, string[] arguments)
    {
        var command = parsed.CommandResult.Command;
        var known = command
            .Subcommands.Select(subcommand => subcommand.Name)
            .Concat(command.Options.Select(option => option.Name))
            .ToList();
        var shown = known.Except(command.Options.Where(option => option.Hidden).Select(option => option.Name)).ToList();
        var stray =
            command is RootCommand
                ? parsed.UnmatchedTokens.Take(1)
                : arguments
                    .Where(word => word.StartsWith("--", StringComparison.Ordinal) && word.Length > 2)
                    .Select(word => word.Split('=')[0])
                    .Except(known);
        var messages = stray
            .Select(word =>
                $"no {(word.StartsWith('-') ? "option" : "command")} \"{word}\". {Owners(parsed, word) ?? Suggestion.For(word, shown)}"
            )
            .ToList();
        if (messages.Count == 0)
        {
            messages.AddRange(
                arguments.Length == 0
                    ? [$"name a command. {Suggestion.For("", command.Subcommands.Select(subcommand => subcommand.Name))}"]
                    : parsed.Errors.Select(error => error.Message)
            );
        }

        messages.Add($"see \"cmfgtwin {(command is RootCommand ? "" : command.Name + " ")}--help\".");
        return new InputException(messages.Select(message => new InputError("cmfgtwin", message)));
    }

    /// <summary>Null unless other commands have that very option.</summary>
    private static string? Owners(ParseResult parsed, string word)
    {
        var commands = parsed.RootCommandResult.Command.Subcommands;
        var owners = commands.Where(command => command.Options.Any(option => option.Name == word && !option.Hidden)).ToList();
        return owners.Count > 0 ? $"It belongs to {string.Join(", ", owners.Select(command => command.Name))}." : null;
    }
}
