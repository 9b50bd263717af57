using System.CommandLine;
using System.Text;

namespace CMfgTwin.Cli;

internal static class InitCommand
{
    private const string Starter = "starter";

    public static Command Create(Terminal terminal)
    {
        var (target, force) = (new Argument<string>("FILE") { Description = "A .yaml, .json or .xlsx file, or a folder for CSV files.", DefaultValueFactory = _ => "shop.yaml" }, OutputOptions.ForceForFile());
        return Commands.Create("init", "Write a small scenario to start from. Example: cmfgtwin init shop.xlsx", target, [force], (parsed, _) =>
        {
            var path = parsed.GetRequiredValue(target);
            if (Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML") OutputFile.Write(path, parsed.GetValue(force), stream => stream.Write(Encoding.UTF8.GetBytes(ScenarioFile.TextOfShipped(Starter))));
            else ScenarioOutput.Write(ScenarioFile.Shipped(Starter), path, parsed.GetValue(force), "A small shop to start from. Its data are invented: change them to yours.\nAdd any of these tables and columns as you need them.");
            terminal.OpenPage().Say($"Wrote {path}. Next: cmfgtwin run {path}");
            return Task.FromResult(ExitCode.Done);
        });
    }
}
