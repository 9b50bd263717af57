using System.Globalization;
using Spectre.Console;

namespace CMfgTwin.Cli;

/// <summary>A summary on the terminal, headed by its scenario, with figures in that scenario's units.</summary>
internal sealed class Page
{
    private static readonly Style Bold = new(decoration: Decoration.Bold);

    private readonly IAnsiConsole console;
    private readonly Units units;

    public Page(IAnsiConsole console, Scenario? scenario)
    {
        (this.console, units) = (console, scenario?.Units ?? new Units());
        if (scenario is null) return;
        var providers = scenario.Services.Select(service => service.Place).Distinct().Count();
        var steps = scenario.Orders.Sum(order => (scenario.Products.FirstOrDefault(product => product.Id == order.Product)?.Steps ?? order.Steps).Count);
        console.Write(new Text(Terminal.Printable(scenario.Name), Bold));
        Say($": {Count(scenario.Orders.Count, "order")}, {Count(steps, "step")}, {Count(scenario.Services.Count, "service")}{(providers < scenario.Services.Count ? " at " + Count(providers, "provider") : "")}");
    }

    public string TimeUnit => units.Time;

    public static string Count(long count, string noun) => string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Number(double? value) => TableFormat.Number(value);

    /// <summary>A share that is not quite all, or not quite none, never reads as if it were.</summary>
    public static string Percent(double? share) => share switch
    {
        null => "-",
        > 0.9995 and < 1 => ">99.9%",
        > 0 and < 0.0005 => "<0.1%",
        _ => (100 * share.Value).ToString("0.#", CultureInfo.InvariantCulture) + "%",
    };

    /// <summary>The value of an objective or a KPI, without its unit.</summary>
    public static string Figure(string measure, double? value) =>
        measure is "on_time" or "utilisation" or "quality" or "reliability" or "flexibility" ? Percent(value) : Number(value);

    public string Amount(string measure, double? value) => Figure(measure, value) + (UnitOf(measure) is { } unit ? " " + unit : "");

    public string Label(string measure) => measure.Replace('_', ' ') + (UnitOf(measure) is { } unit ? $" ({unit})" : "");

    /// <summary>A sentence is left for the terminal to wrap, so that a search or a copy finds it whole.</summary>
    public void Say(string sentence) => console.Profile.Out.Writer.WriteLine(Terminal.Printable(sentence));

    public void Heading(string title)
    {
        console.WriteLine();
        console.Write(new Text(Terminal.Printable(title), Bold));
        console.WriteLine();
    }

    /// <summary>The first columns hold words, and the others figures.</summary>
    public void Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows, int wordColumns = 1)
    {
        var grid = new Grid();
        var titles = header.ToList();
        for (var column = 0; column < titles.Count; column++)
            grid.AddColumn(new GridColumn { Alignment = column < wordColumns ? Justify.Left : Justify.Right, Padding = new Padding(2, 0, 0, 0) });
        grid.AddRow([.. titles.Select(title => new Text(string.Join('\n', title.Split('\n').Select(Terminal.Printable)), new Style(decoration: Decoration.Dim)))]);
        foreach (var row in rows) grid.AddRow([.. row.Select(cell => new Text(Terminal.Printable(cell)))]);
        console.Write(grid);
    }

    private string? UnitOf(string measure) => measure switch { "makespan" or "flow_time" or "tardiness" => units.Time, "cost" => units.Money, _ => null };
}
