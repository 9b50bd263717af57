using System.CommandLine;

namespace CMfgTwin.Cli;

internal sealed class FitCommand
{
    private const int UsualOrders = 20;

    private readonly Argument<string> source = new("LOG") { Description = "A production log, in CSV or a workbook." };
    private readonly Option<string> target = Flag.Text(
        "--out",
        "FILE",
        "The scenario to write: .yaml, .json, .xlsx or a folder. By default the log's name with .yaml."
    );
    private readonly Option<bool> force = OutputOptions.ForceForFile();
    private readonly Option<bool> json = new OutputOptions().Json;
    private readonly Option<string[]> columns = Flag.Texts(
        "--column",
        "ROLE=NAME",
        $"Name a column that is not guessed right; with no name, do without. The roles are {string.Join(", ", Names.Of<LogRole>())}."
    );
    private readonly Option<string[]> breakdown = Flag.Texts(
        "--breakdown",
        "A,B",
        "The types that mark a breakdown. By default B, breakdown, failure, down and the like."
    );
    private readonly Option<string[]> setup = Flag.Texts(
        "--setup",
        "A,B",
        "The types that mark a set-up. By default S, setup and changeover."
    );
    private readonly Option<string> unit = Flag.Text(
        "--time-unit",
        "UNIT",
        "The scenario's unit of time, and that of a log without dates: s, min, h or d. By default h."
    );
    private readonly Option<bool> intervals = Flag.Switch(
        "--intervals",
        "Give times as [least, median, most], and not as distributions."
    );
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
    private readonly InputOptions input = new();

    public static Command Create(Terminal terminal)
    {
        var command = new FitCommand();
        return Commands.Create(
            "fit",
            "Learn a scenario from a production log. Example: cmfgtwin fit log.csv --out shop.yaml",
            command.source,
            [
                command.target,
                command.force,
                command.json,
                command.columns,
                command.breakdown,
                command.setup,
                command.unit,
                command.intervals,
                command.orders,
                command.until,
                .. command.input.ForTables,
            ],
            (parsed, cancellationToken) => Task.FromResult(command.Run(parsed, terminal, cancellationToken))
        );
    }

    private static (LogRole, string) ColumnOf(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var role, var name] && Names.Find<LogRole>(role) is { } known
            ? (known, name)
            : throw new InputException(
                $"--column {text}",
                $"write ROLE=NAME, with one of {string.Join(", ", Names.Of<LogRole>())}."
            );

    private static double Instant(LogFile file, string text)
    {
        try
        {
            return file.Seconds(new Cell(text)) ?? throw new FormatException("write a date such as 2026-03-01.");
        }
        catch (FormatException exception)
        {
            throw new InputException("--until", exception.Message);
        }
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        var path = parsed.GetRequiredValue(source);
        var options = OptionsOf(parsed, terminal);
        var file = new LogFile(path, options);
        var log = file.Read(cancellationToken);
        var end = parsed.GetValue(until) is { } date ? Instant(file, date) : double.PositiveInfinity;
        var fit = new ShopFit(log, options.Units, parsed.GetValue(intervals), end);
        if (fit.Offers.Count == 0)
            throw NothingToLearn(path, log, double.IsFinite(end));

        // Reading it back checks it as any scenario is checked.
        var name = Path.GetFileNameWithoutExtension(path);
        var draft = new FittedScenario(log, fit).Create(name, options.Units, (int)(parsed.GetValue(orders) ?? UsualOrders));
        var scenario = ScenarioFile.FromDocument(ScenarioFile.ToDocument(draft), path, []);
        var written = parsed.GetValue(target) ?? name + ".yaml";
        ScenarioOutput.Write(scenario, written, parsed.GetValue(force), Preamble(path, log, fit));

        List<Table> tables = [Columns(file), FitTables.Rows(log), FitTables.Times(log, fit), FitTables.Failures(log, fit)];
        if (double.IsFinite(end))
            tables.Add(FitTables.BackTest(fit));
        if (parsed.GetValue(json))
            terminal.PrintJson(document => document.WriteTableDocument(tables));
        else
            TableView.Show(terminal.OpenPage(), tables, mostRows: int.MaxValue);

        var contents =
            $"{Readout.Count(scenario.Services.Count, "service")} and {Readout.Count(scenario.Products.Count, "product")}";
        terminal.Note($"Wrote {written}, with {contents}. Times are in {options.Units.Time}.");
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

    private LogOptions OptionsOf(ParseResult parsed, Terminal terminal)
    {
        var time = parsed.GetValue(unit) ?? "h";
        if (!Units.TimeUnits.Contains(time))
            throw new InputException("--time-unit", $"no unit \"{time}\". {Suggestion.WithChoices(time, Units.TimeUnits)}");
        var usual = new LogOptions(input.Of(parsed, terminal), new Units { Time = time });
        return usual with
        {
            Columns = (parsed.GetValue(columns) ?? [])
                .Reverse()
                .Select(ColumnOf)
                .DistinctBy(column => column.Item1)
                .ToDictionary(),
            BreakdownMarks = parsed.Items(breakdown) is { Length: > 0 } down ? down : usual.BreakdownMarks,
            SetupMarks = parsed.Items(setup) is { Length: > 0 } changes ? changes : usual.SetupMarks,
        };
    }
}
