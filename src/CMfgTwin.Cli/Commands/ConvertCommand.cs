using System.CommandLine;

namespace CMfgTwin.Cli;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var (job, force) = (new JobOptions(), OutputOptions.ForceForFile());
        var target = new Argument<string?>("TARGET")
        {
            Description = "A .yaml, .json or .xlsx file, or a folder for CSV files.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var named = Flag.Text("--out", "TARGET", "The same, as an option.");
        var command = Commands.Create(
            "convert",
            "Write a scenario in another form. Example: cmfgtwin convert shop.yaml shop.xlsx",
            job.Source,
            [named, force, .. job.Scenario.All],
            (parsed, _) =>
            {
                var path = new[] { parsed.GetValue(target), parsed.GetValue(named) }.OfType<string>().ToList() is [var only]
                    ? only
                    : throw new InputException("convert", "name one target, such as shop.xlsx.");
                ScenarioOutput.Write(
                    job.Scenario.Read(parsed.GetRequiredValue(job.Source), parsed, terminal),
                    path,
                    parsed.GetValue(force)
                );
                terminal.Note($"Wrote {path}");
                return Task.FromResult(ExitCode.Done);
            }
        );
        command.Add(target);
        return command;
    }
}
