using System.CommandLine;

namespace CMfgTwin.Cli;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal) =>
        Commands.Create(
            "schema",
            "Print the JSON Schema of a scenario, for editors. Example: cmfgtwin schema > scenario.schema.json",
            null,
            [],
            (_, _) =>
            {
                ScenarioSchema.Write(terminal.Output);
                return Task.FromResult(ExitCode.Done);
            }
        );
}
