using System.CommandLine;
using CMfgTwin.Reports;

namespace CMfgTwin.Cli;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("RESULTS_DIR") { Description = "A results folder." };
        return Commands.Create("report", "Write a results folder's report.html again. Example: cmfgtwin report results/first", folder, [], (parsed, _) =>
        {
            var results = new SavedResults(parsed.GetRequiredValue(folder));
            var path = results.PathOf(ResultFiles.Report);
            if (results.Has(ResultFiles.Tables)) TableReport.Write(path, results.Run, results.ReadTables());
            else StudyReport.Write(path, results.ReadFindings());
            terminal.OpenPage().Say(path);
            return Task.FromResult(ExitCode.Done);
        });
    }
}
