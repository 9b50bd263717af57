using System.CommandLine;

namespace CMfgTwin.Cli;

internal sealed class FitCommand
{
    private const int UsualOrders = 20;

    private readonly Option<string> target = Flag.Text(
        "--out",
        "FILE",
        "The scenario to write: .yaml, .json, .xlsx or a folder. By default the log's name with .yaml."
    );
    private readonly Option<bool> force = OutputOptions.ForceForFile();
    private readonly Option<bool> json = new OutputOptions().Json;
    private readonly Option<long?> orders = Flag.Whole(
        "--orders",
        $"How many of the log's latest orders the scenario gets. By default {UsualOrders}.",
        1,
        100_000
    );
    private readonly Option<string> until = Flag.Text(
        "--until",
        "DATE",
        "Fit on what ended before this date, and test the fit on what began after it."
    );
    private readonly LogInput input = new();

    public static Command Create(Terminal terminal)
    {
        var command = new FitCommand();
        return Commands.Create(
            "fit",
            "Learn a scenario from a production log. Example: cmfgtwin fit log.csv --out shop.yaml",
            command.input.Source,
            [command.target, command.force, command.json, command.orders, command.until, .. command.input.All],
            (parsed, cancellationToken) => Task.FromResult(command.Run(parsed, terminal, cancellationToken))
        );
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        var loaded = input.Read(parsed, terminal, cancellationToken);
        var (path, file, log, settings) = loaded;
        var end = parsed.GetValue(until) is { } date ? loaded.Instant(date, until.Name) : double.PositiveInfinity;
        var operations = LoggedOperation.Merge(log);
        log.Reports.RemoveAll(row => row.End > end);
        var fit = new ShopFit(log, operations.FindAll(operation => operation.End <= end), WorkingHours.Of(log, settings), settings);
        if (fit.Offers.Count == 0)
            throw NothingToLearn(path, log, double.IsFinite(end));

        // Reading it back checks it as any scenario is checked.
        var name = loaded.Name;
        var draft = new FittedScenario(log, fit).Create(name, settings.Units, (int)(parsed.GetValue(orders) ?? UsualOrders));
        var scenario = ScenarioFile.FromDocument(ScenarioFile.ToDocument(draft), path, []);
        var written = parsed.GetValue(target) ?? name + ".yaml";
        ScenarioOutput.Write(scenario, written, parsed.GetValue(force), Preamble(path, log, fit));

        List<Table> tables = [Columns(file), FitTables.Rows(log), FitTables.Times(log, fit), FitTables.Failures(log, fit)];
        if (double.IsFinite(end))
            tables.Add(FitTables.BackTest(fit, operations.Where(operation => operation.Start >= end)));
        if (parsed.GetValue(json))
            terminal.PrintJson(document => document.WriteTableDocument(tables));
        else
            TableView.Show(terminal.OpenPage(), tables, mostRows: int.MaxValue);

        var contents =
            $"{Readout.Count(scenario.Services.Count, "service")} and {Readout.Count(scenario.Products.Count, "product")}";
        terminal.Note($"Wrote {written}, with {contents}. Times are in {settings.Units.Time}.");
        return ExitCode.Done;
    }

    private static InputException NothingToLearn(string path, ProductionLog log, bool hasEnd)
    {
        var remarks = log.Remarks.Select(remark =>
            $" From line {remark.Value.Lines.Min}, {Readout.Count(remark.Value.Rows, "row")} {remark.Key}."
        );
        return new Location(path).Exception(
            $"no row gives a time to learn from{(hasEnd ? " before --until" : "")}.{string.Concat(remarks)}"
        );
    }

    private static string Preamble(string path, ProductionLog log, ShopFit fit)
    {
        List<string> lines =
        [
            $"Fitted to {Path.GetFileName(path)}. The orders are its latest, as a sample: replace them with yours.",
        ];
        foreach (var offer in fit.Offers)
        {
            var distance = offer.Time.Distance is null ? "" : $", KS distance {Readout.Number(offer.Time.Distance)}";
            lines.Add($"{log.Steps[offer.Step]} on {log.Services[offer.Service]}: n = {offer.Time.N}{distance}");
        }

        return string.Join('\n', lines.Select(line => line.ReplaceLineEndings(" ")));
    }

    private static Table Columns(LogFile file)
    {
        var rows = file.Columns.Select(column => new object?[] { column.Role.Name(), column.Heading });
        return new Table("columns", $"Columns, of {Readout.Count(file.RowCount, "row")}", ["role", "column"], [.. rows]);
    }
}
