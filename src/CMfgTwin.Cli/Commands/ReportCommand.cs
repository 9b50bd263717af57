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

                if (found is not null)
                    MindEdits(results, found.Planning.Scenario, parsed.GetValue(workbook), terminal);
                if (found is null && results.Run.Command == AdviceTables.Command)
                    AdviceReport.Write(path, results.Run, new AdviceTables(results.ReadTables()));
                else if (found is null && results.Run.Command == BacktestTables.Command)
                    BacktestReport.Write(path, results.Run, results.ReadTables());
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

    /// <summary>A report is of the plan as it was made. It must neither hide an edit nor wipe it out.</summary>
    private static void MindEdits(SavedResults results, Scenario scenario, bool writesWorkbook, Terminal terminal)
    {
        foreach (var path in ((string[])[ResultFiles.PlanTable, ResultFiles.Workbook]).Where(results.Has).Select(results.PathOf))
        {
            try
            {
                if (PlanFile.ReadSheet(path, scenario, new ReadOptions { Note = _ => { } }).IsEdited != true)
                    continue;
            }
            catch (InputException exception)
            {
                terminal.Note($"Warning: the report is of the plan as it was made, without any edit. {exception.Errors[0]}");
                continue;
            }

            const string Remedy = "For results of the edited plan, give it to plan or run with --plan.";
            if (writesWorkbook && path == results.PathOf(ResultFiles.Workbook))
                throw new InputException(path, $"this was edited, and --workbook would write over it. {Remedy}");
            terminal.Note($"Warning: {path} was edited, but the report is of the plan as it was made. {Remedy}");
        }
    }
}
