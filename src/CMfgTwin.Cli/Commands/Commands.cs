using System.CommandLine;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

internal static class Commands
{
    public static Command Create(
        string name,
        string description,
        Argument? argument,
        IEnumerable<Option> options,
        Func<ParseResult, CancellationToken, Task<ExitCode>> action
    )
    {
        var command = new Command(name, description);
        if (argument is not null)
            command.Add(argument);
        foreach (var option in options)
            command.Add(option);
        command.SetAction(async (parsed, cancellationToken) => (int)await action(parsed, cancellationToken));
        return command;
    }

    /// <summary>Says where the results are, and returns whether the command was interrupted.</summary>
    public static bool Conclude(Terminal terminal, string location, CancellationToken cancellationToken)
    {
        terminal.Note(
            $"{(cancellationToken.IsCancellationRequested ? "Interrupted. What was finished is" : "The results are")} in {location}"
        );
        return cancellationToken.IsCancellationRequested;
    }
}
