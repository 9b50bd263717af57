using Spectre.Console;

namespace CMfgTwin.Cli;

/// <summary>A summary on the terminal, headed by its scenario, with figures in that scenario's units.</summary>
internal sealed class Page
{
    private static readonly Style Bold = new(decoration: Decoration.Bold);

    private readonly IAnsiConsole console;

    public Page(IAnsiConsole console, Scenario? scenario)
    {
        this.console = console;
        Readout = new Readout(scenario ?? new Scenario());
        if (scenario is null)
            return;
        console.Write(new Text(Terminal.Printable(scenario.Name), Bold));
        Say(": " + Readout.Size());
    }

    public Readout Readout { get; }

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
        {
            grid.AddColumn(
                new GridColumn
                {
                    Alignment = column < wordColumns ? Justify.Left : Justify.Right,
                    Padding = new Padding(2, 0, 0, 0),
                }
            );
        }

        grid.AddRow([
            .. titles.Select(title => new Text(
                string.Join('\n', title.Split('\n').Select(Terminal.Printable)),
                new Style(decoration: Decoration.Dim)
            )),
        ]);
        foreach (var row in rows)
            grid.AddRow([.. row.Select(cell => new Text(Terminal.Printable(cell)))]);
        console.Write(grid);
    }
}
