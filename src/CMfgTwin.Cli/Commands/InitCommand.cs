using System.CommandLine;
using System.Text;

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
        var export = Flag.Text(
            "--from",
            "EXPORT",
            "Draft a mapping for this folder, workbook or CSV file, in place of the example."
        );
        var (force, input) = (OutputOptions.ForceForFile(), new InputOptions());
        return Commands.Create(
            "init",
            "Write a small scenario to start from, or one that reads your own export. "
                + "Example: cmfgtwin init shop.yaml --from export",
            target,
            [export, force, .. input.ForTables],
            (parsed, _) =>
            {
                var path = parsed.GetRequiredValue(target);
                if (parsed.GetValue(export) is { } source)
                {
                    Draft(terminal, path, source, parsed.GetValue(force), input.Of(parsed, terminal));
                }
                else
                {
                    ScenarioOutput.WriteStarter(path, parsed.GetValue(force));
                    terminal.OpenPage().Say($"Wrote {path}. Next: cmfgtwin run {path}");
                }

                return Task.FromResult(ExitCode.Done);
            }
        );
    }

    private static void Draft(Terminal terminal, string path, string source, bool force, ReadOptions options)
    {
        if (FileKinds.Of(path) != FileKind.Yaml)
            throw new InputException("--from", "a mapping is written as YAML. Name a file such as shop.yaml.");
        if (!Directory.Exists(source) && FileKinds.Of(source) is not (FileKind.Csv or FileKind.Workbook))
            throw new InputException("--from", $"{source} is no folder, .xlsx file or .csv file.");

        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        var writer = new DraftWriter(new ExportDraft(source, options), folder, options);
        var text = writer.Write(DateOnly.FromDateTime(terminal.Clock.GetLocalNow().DateTime));
        OutputFile.Write(path, force, stream => stream.Write(Encoding.UTF8.GetBytes(text.ToString())));

        var page = terminal.OpenPage();
        page.Say($"Wrote {path}, with {Readout.Count(text.Doubts.Count, "doubt")} marked CHECK.");
        foreach (var (line, doubt) in text.Doubts)
            page.Say($"  line {line}: {doubt}");
        page.Say($"{Trial(path)} Next: cmfgtwin check {path}");
    }

    /// <summary>A draft that cannot be read yet is still worth having.</summary>
    private static string Trial(string path)
    {
        try
        {
            return $"As it stands, it reads {new Readout(ScenarioFile.Read(path)).Size()}.";
        }
        catch (InputException exception)
        {
            return $"It cannot be read yet. The first of {Readout.Count(exception.Errors.Count, "error")}: {exception.Errors[0]}";
        }
    }
}
