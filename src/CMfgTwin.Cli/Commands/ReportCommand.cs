using System.CommandLine;
using CMfgTwin.Reports;

namespace CMfgTwin.Cli;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("RESULTS_DIR") { Description = "A results folder." };
        var workbook = new JobOptions().Workbook;
        return Commands.Create(
            "report",
            "Write a results folder's report.html again. Example: cmfgtwin report results/first",
            folder,
            [workbook],
            (parsed, _) =>
            {
                var results = new SavedResults(parsed.GetRequiredValue(folder));
                var path = results.PathOf(ResultFiles.Report);
                var found = results.Has(ResultFiles.Tables) ? null : results.ReadAll();
                if (found is null && parsed.GetValue(workbook))
                {
                    throw new InputException(
                        workbook.Name,
                        $"the results of {results.Run.Command} have no single plan. Open their CSV files."
                    );
                }

                if (found is null && results.Run.Command == AdviceTables.Command)
                    AdviceReport.Write(path, results.Run, new AdviceTables(results.ReadTables()));
                else if (found is null)
                    TableReport.Write(path, results.Run, results.ReadTables());
                else
                    StudyReport.Write(path, found);
                terminal.OpenPage().Say(path);
                if (found is not null && parsed.GetValue(workbook))
                {
                    ResultsWorkbook.Write(results.PathOf(ResultFiles.Workbook), found);
                    terminal.OpenPage().Say(results.PathOf(ResultFiles.Workbook));
                }

                return Task.FromResult(ExitCode.Done);
            }
        );
    }
}
