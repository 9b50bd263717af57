using System.CommandLine;
using CMfgTwin.Reports;

namespace CMfgTwin.Cli;

internal sealed class BacktestCommand(Terminal terminal)
{
    private readonly LogInput input = new();
    private readonly CutOffOptions cutOffs = new();
    private readonly OutputOptions output = new();
    private readonly SearchOptions search = new();
    private readonly Option<long?> seed = Flag.Whole("--seed", "The seed of the futures.", long.MinValue);
    private readonly Option<long?> replications = Flag.Whole(
        "--replications",
        "How many futures to simulate at each cut-off. By default 500, and down to 100 for a large shop.",
        1,
        1_000_000
    );

    public static Command Create(Terminal terminal)
    {
        var command = new BacktestCommand(terminal);
        return Commands.Create(
            BacktestTables.Command,
            "Make promises at past dates of a production log, and see whether they held. Example: cmfgtwin backtest log.csv",
            command.input.Source,
            [
                .. command.cutOffs.All,
                .. command.output.All,
                command.replications,
                command.seed,
                command.search.Threads,
                .. command.input.All,
            ],
            (parsed, cancellationToken) => Task.FromResult(command.Run(parsed, cancellationToken))
        );
    }

    /// <summary>The last cut-off has the most history, so its cause is the one to mend.</summary>
    private static InputException NothingPromised(LoadedLog loaded, BacktestResult result)
    {
        if (result.CutOffs.Count > 0 || result.Skipped is not [.., var last])
            return new InputException(loaded.Path, "no order was open at any cut-off. Choose others with --from and --every.");
        var date = BacktestScores.Words(last.Instant, loaded.Log.Clock, loaded.Settings.Units);
        return new InputException(loaded.Path, $"nothing could be promised at any cut-off. At the last, {date}: {last.Cause}");
    }

    private ExitCode Run(ParseResult parsed, CancellationToken cancellationToken)
    {
        // A slip in this is told before a long log is read.
        cutOffs.SpacingOf(parsed);
        var loaded = input.Read(parsed, terminal, cancellationToken);
        var backtest = new Backtest(loaded.Log, loaded.Settings, loaded.Path);
        var instants = cutOffs.Pick(parsed, loaded, backtest);
        var twin = new TwinForecast(
            parsed.GetValue(seed) ?? new StudySettings().Seed,
            search.ThreadsOf(parsed),
            parsed.GetValue(replications)
        );

        using var folder = output.OpenFolder(parsed, $"{BacktestTables.Command}-{loaded.Name}", terminal);
        var run = new RunInfo(BacktestTables.Command, terminal.Clock.GetUtcNow(), "", Budget.Default);
        var result = terminal.ShowProgress("Back-testing", new Outlook(), progress =>
            backtest.Run(instants, twin, progress, cancellationToken)
        );
        if (result.Promises[ForecastKind.Simulated].Count == 0)
            throw NothingPromised(loaded, result);

        var scores = new BacktestScores(result, loaded.Log.Clock, loaded.Settings.Units, Path.GetFileName(loaded.Path));
        foreach (var warning in result.Warnings)
            terminal.Note($"Warning: at {scores.Words(result.CutOffs[^1].Instant)}: {warning}");
        var tables = BacktestTables.Of(scores);
        folder.Begin(run, twin.Seed);
        folder.Write(tables);
        CsvTable.Write(folder.PathOf(ResultFiles.PromiseTable), BacktestTables.Promises(scores));
        if (scores.Correction is { } correction)
            CorrectionFile.Write(folder.PathOf(ResultFiles.Correction), correction);
        BacktestReport.Write(folder.PathOf(ResultFiles.Report), run, tables);

        if (parsed.GetValue(output.Json))
            PrintJson(tables, scores.Correction);
        else
            Show(tables);
        return Commands.Conclude(terminal, folder.Location, cancellationToken) ? ExitCode.Interrupted : ExitCode.Done;
    }

    private void PrintJson(List<Table> tables, PromiseCorrection? correction) =>
        terminal.PrintJson(json =>
        {
            json.WriteTableDocument(tables);
            if (correction is null)
                json.WriteNull("correction");
            else
                json.WriteObject("correction", () => json.WriteCorrection(correction));
        });

    private void Show(List<Table> tables)
    {
        var (page, findings) = (terminal.OpenPage(), tables.Single(table => table.Name == BacktestTables.Findings));
        TableView.Show(page, tables.Except([findings]));
        page.Heading(findings.Title);
        foreach (var row in findings.Rows)
            page.Say($"  {row[0]} {row[1]}");
    }
}
