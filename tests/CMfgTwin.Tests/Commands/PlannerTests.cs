using ClosedXML.Excel;

namespace CMfgTwin.Tests;

/// <summary>From a planner's own tables to promises.</summary>
public sealed class PlannerTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string tables;

    public PlannerTests()
    {
        tables = Directory.CreateDirectory(workspace.PathOf("tables")).FullName;
        workspace.Write("tables/Machines.csv", "Machine,Count\nsaw,2");
        workspace.Write("tables/Routings.csv", "Part,Operation,Machine,Setup (min),Run time (min)\nbolt,cut,saw,30,6");
        workspace.Write("tables/Orders.csv", "Order,Part,Qty,Due\nW1,bolt,10,2026-03-02 09:00\nW2,bolt,20,2026-03-03");
        workspace.Write("tables/Settings.csv", "key,value\nstart,2026-03-02 08:00\nstudy.replications,10");
    }

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Tables_in_a_planners_words_are_understood()
    {
        var plan = (await workspace.Run("plan", tables, "--json")).Json["plans"][0];

        // Both start at once on the two saws, and take half an hour and 6 minutes a piece.
        Assert.Equal([1.5, 2.5], plan["operations"].AsArray().Select(operation => (double)operation["end"]).Order());
    }

    [Fact]
    public async Task Likely_slips_are_pointed_out()
    {
        workspace.Write("tables/Shifts.csv", "Shift,Days,Start,End\nearly,mon-fri,06:00,14:00");

        var run = await workspace.Run("run", tables);

        Assert.Contains("W2 is due at 00:00", run.Error);
        Assert.Contains("no service has a calendar", run.Error);
        Assert.Contains("Nothing varies.", run.Output);
        Assert.DoesNotContain("Nothing varies.", (await workspace.Run("run", tables, "--spread", "0.2")).Output);
    }

    [Theory]
    [InlineData("99", true)]
    [InlineData("100", false)]
    public async Task Promises_from_few_futures_carry_a_warning(string replications, bool warns) =>
        Assert.Equal(
            warns,
            (await workspace.Run("run", tables, "--spread", "0.2", "--replications", replications)).Output.Contains(
                "Few futures."
            )
        );

    [Fact]
    public async Task Work_that_lies_ahead_of_now_is_told_in_dates()
    {
        workspace.Write("tables/finished.csv", "order,step,service,end\nW1,cut,saw,2026-03-02 10:00");

        Assert.Contains(
            "2026-03-02T10:00:00+00:00 is in the future: state.now is 2026-03-02T08:00",
            (await workspace.Run("check", tables)).Error
        );
    }

    [Fact]
    public async Task An_option_of_another_command_is_placed() =>
        Assert.Contains("It belongs to run.", (await workspace.Run("plan", tables, "--why")).Error);

    [Fact]
    public async Task An_option_without_effect_is_named()
    {
        Assert.Contains(
            "--replications has no effect on simulate. Did you mean --replication?",
            (await workspace.Run("simulate", tables, "--replications", "3")).Error
        );
        Assert.DoesNotContain("no effect", (await workspace.Run("simulate", tables, "--replication", "3")).Error);
    }

    [Fact]
    public async Task The_workbook_can_be_written_afterwards()
    {
        await workspace.Run("run", tables, "--out", workspace.PathOf("out"));
        await workspace.Run("report", workspace.PathOf("out"), "--workbook");

        using var book = new XLWorkbook(workspace.PathOf("out/results.xlsx"));
        var row = book.Worksheet("promises")
            .RowsUsed()
            .Single(row => row.Cell(1).GetText() == "W1")
            .CellsUsed()
            .Select(cell => cell.Value.IsDateTime ? $"{cell.GetDateTime():s}" : cell.GetString())
            .ToList();
        Assert.Contains("bolt", row);
        Assert.Contains("2026-03-02T09:30:00", row);
    }

    [Fact]
    public async Task A_sweep_tells_what_each_point_does_to_each_order()
    {
        var sweep = await workspace.Run("sweep", tables, "--vary", "orders[W1].quantity=10,5", "--policy", "keep", "--json");

        // W1 has an hour: ten pieces take 90 minutes, and five take 60.
        Assert.Equal(
            [(0, 1.5), (1, 1)],
            sweep
                .Json["orders"]
                .AsArray()
                .Where(row => (string)row["order"] == "W1")
                .Select(row => ((double)row["on_time"], (double)row["p95"]))
        );
    }
}
