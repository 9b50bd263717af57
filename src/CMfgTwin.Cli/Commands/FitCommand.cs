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
    private readonly Option<string> asOf = Flag.Text(
        "--as-of",
        "DATE",
        "Give the shop as it stood at this date, with its open orders, from the rows that had ended."
    );
    private readonly LogInput input = new();

    public static Command Create(Terminal terminal)
    {
        var command = new FitCommand();
        return Commands.Create(
            "fit",
            "Learn a scenario from a production log. Example: cmfgtwin fit log.csv --out shop.yaml",
            command.input.Source,
            [command.target, command.force, command.json, command.asOf, command.orders, command.until, .. command.input.All],
            (parsed, cancellationToken) => Task.FromResult(command.Run(parsed, terminal, cancellationToken))
        );
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        var goesOn = parsed.GetValue(asOf) is not null;
        if (goesOn && (parsed.GetValue(until) is not null || parsed.GetValue(orders) is not null))
            throw new InputException(asOf.Name, "it takes the orders that were open then, so leave out --until and --orders.");
        var loaded = input.Read(parsed, terminal, cancellationToken);
        var cut = goesOn ? asOf : until;
        var end = parsed.GetValue(cut) is { } date ? loaded.Instant(date, cut.Name) : double.PositiveInfinity;
        var history = new ShopHistory(loaded.Log, loaded.Settings, end, keepsLog: parsed.GetValue(until) is not null);
        var (shop, draft, warnings) = goesOn
            ? AsItStood(history, loaded.Name)
            : WithSample(history, loaded.Name, (int)(parsed.GetValue(orders) ?? UsualOrders));

        // Reading it back checks it as any scenario is checked.
        var scenario = ScenarioFile.FromDocument(ScenarioFile.ToDocument(draft), loaded.Path, []);
        var written = parsed.GetValue(target) ?? loaded.Name + ".yaml";
        ScenarioOutput.Write(scenario, written, parsed.GetValue(force), Preamble(loaded.Path, shop, goesOn));

        List<Table> tables = [Columns(loaded.File), .. TablesOf(shop, scenario)];
        if (goesOn)
            tables.Add(OrderTables.Open(history, scenario));
        else if (double.IsFinite(end))
            tables.Add(FitTables.BackTest(shop.Machines, LaterOperations(loaded, history)));
        if (parsed.GetValue(json))
            terminal.PrintJson(document => document.WriteTableDocument(tables));
        else
            TableView.Show(terminal.OpenPage(), tables, mostRows: int.MaxValue);

        foreach (var warning in warnings)
            terminal.Note("Warning: " + warning);
        var services = Readout.Count(scenario.Services.Count, "service");
        var contents = goesOn
            ? Readout.Count(scenario.Orders.Count, "open order")
            : Readout.Count(scenario.Products.Count, "product");
        terminal.Note($"Wrote {written}, with {services} and {contents}. Times are in {loaded.Settings.Units.Time}.");
        if (goesOn)
            terminal.Note("For their dates, give it to cmfgtwin run.");
        return ExitCode.Done;
    }

    private static Fitted AsItStood(ShopHistory history, string name)
    {
        var standing = StandingShop.Of(history, name);
        if (standing.Scenario.Orders.Count > 0)
            return new Fitted(standing.Learnt, standing.Scenario, [.. standing.Warnings, .. new RouteDoubts(history).NotBegun()]);
        var none = $"no open order is left to promise at {LogWords.Instant(history.Now, history)}.";
        var how = $"An order counts as finished {LogWords.HowOrdersEnd(history)}.";
        throw history.Log.Fault(string.Join(' ', [none, how, .. standing.Warnings.Select(warning => "Also, " + warning)]));
    }

    private static Fitted WithSample(ShopHistory history, string name, int size)
    {
        new RouteDoubts(history).RefuseOtherShop();
        var shop = new LearntShop(history);
        var scenario = new FittedScenario(shop, goesOn: false).WithSample(name, size);
        return new Fitted(shop, scenario, [.. history.Warnings, .. history.Hours.Warnings]);
    }

    private static IEnumerable<Table> TablesOf(LearntShop shop, Scenario scenario)
    {
        var log = shop.History.Log;
        return
        [
            FitTables.Rows(log),
            FitTables.Shifts(log, shop.History.Hours),
            FitTables.Times(log, shop.Machines),
            FitTables.Failures(log, shop.Machines),
            OrderTables.Waits(shop),
            OrderTables.Arrivals(shop, scenario),
        ];
    }

    /// <summary>Those that began after the history's end, with its numbers for their steps and services.</summary>
    private static IEnumerable<LoggedOperation> LaterOperations(LoadedLog loaded, ShopHistory history)
    {
        var whole = new ShopHistory(loaded.Log, loaded.Settings, double.PositiveInfinity);
        var (step, service) = (whole.Log.Steps.Into(history.Log.Steps), whole.Log.Services.Into(history.Log.Services));
        var (order, product) = (whole.Log.Orders.Into(history.Log.Orders), whole.Log.Products.Into(history.Log.Products));
        foreach (var operation in whole.Operations.Where(operation => operation.Start >= history.Now))
        {
            history.Log.ProductOf.TryAdd(order(operation.Order), product(whole.Orders[operation.Order].Product));
            yield return operation with
            {
                Order = order(operation.Order),
                Step = step(operation.Step),
                Service = service(operation.Service),
            };
        }
    }

    private static string Preamble(string path, LearntShop shop, bool goesOn)
    {
        var (log, fit) = (shop.History.Log, shop.Machines);
        var whichOrders = goesOn
            ? $"The orders are those that were open at {LogWords.Instant(shop.History.Now, shop.History)}."
            : "The orders are its latest, as a sample: replace them with yours.";
        List<string> lines = [$"Fitted to {Path.GetFileName(path)}. {whichOrders}"];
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

    private sealed record Fitted(LearntShop Shop, Scenario Draft, IReadOnlyList<string> Warnings);
}
