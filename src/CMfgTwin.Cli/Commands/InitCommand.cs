using System.CommandLine;

namespace CMfgTwin.Cli;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var target = new Argument<string>("FILE")
        {
            Description = "A .yaml, .json or .xlsx file, or a folder for CSV files.",
            DefaultValueFactory = _ => "shop.yaml",
        };
        var force = OutputOptions.ForceForFile();
        return Commands.Create(
            "init",
            "Write a small scenario to start from. Example: cmfgtwin init shop.xlsx",
            target,
            [force],
            (parsed, _) =>
            {
                var path = parsed.GetRequiredValue(target);
                ScenarioOutput.WriteStarter(path, parsed.GetValue(force));
                terminal.OpenPage().Say($"Wrote {path}. Next: cmfgtwin run {path}");
                return Task.FromResult(ExitCode.Done);
            }
        );
    }
}
