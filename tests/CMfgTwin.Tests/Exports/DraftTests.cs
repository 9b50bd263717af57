namespace CMfgTwin.Tests;

/// <summary>init --from, which drafts the mapping of an export.</summary>
public sealed class DraftTests : IDisposable
{
    private readonly Export export = new();

    public void Dispose() => export.Dispose();

    [Fact]
    public async Task Tables_joins_and_columns_are_found_and_each_guess_is_marked()
    {
        export
            .With("t1", "wono,mitemcd,reqqty,shipdue,Status|W1,shaft,10,2026-03-05,20|W2,shaft,99,2026-03-05,Closed")
            .With("t2", "mitemcd,proccd,prcseq,grp|shaft,grind,20,hard|shaft,turn,10,soft")
            .With("t3", "mitemcd,proccd,machcd,Run (min)|shaft,turn,M,6|shaft,grind,M,12")
            .With("t4", "prev,next,Changeover (h)|soft,hard,4|hard,soft,9")
            .With("t5", "colour,price|red,3");

        var (outcome, text) = await Draft(export.Workspace.Folder);

        // 1 h of turning, 4 h from soft to hard, and 2 h of grinding.
        Assert.Equal(7, export.Makespan("shop.yaml"), 6);
        Assert.Contains("quantity: reqqty # CHECK", text);
        Assert.Contains("- { file: t3.csv, on: [mitemcd, proccd] } # CHECK", text);
        Assert.Contains("where: { Status: [20] } # CHECK", text);
        Assert.Contains("CHECK: t5.csv is not used", text);
        Assert.Contains("time: Run (min)\n", text);
        Assert.Contains("it reads 1 order, 2 steps, 1 service", outcome.Output);
    }

    [Fact]
    public async Task A_flat_sheet_with_odd_headings_stays_text()
    {
        export.With("all", "\"Order\nno\",Part #,Qty,Op,Machine,Time,\"x: [y]\n- z\"|W1,p,5,turn,L1,2,a");

        var (_, text) = await Draft(export.Workspace.PathOf("all.csv"));

        Assert.Equal(10, export.Makespan("shop.yaml"));
        Assert.Contains("time: h # CHECK: the heading names no unit", text);
    }

    [Fact]
    public async Task What_the_reader_would_warn_of_is_a_doubt_of_the_draft()
    {
        export.With("all", "Order,Qty,Open qty,Op,Machine,Planned hours|W1,5,2,turn,L1,2");

        var (_, text) = await Draft(export.Workspace.PathOf("all.csv"));

        Assert.Contains("# CHECK: \"Open qty\" looks like a quantity", text);
        Assert.Contains("# CHECK: \"Planned hours\": it counts for each piece", text);
    }

    [Fact]
    public async Task An_export_without_routes_is_refused_and_nothing_is_written()
    {
        export.With("people", "name,age|x,3");

        var outcome = await export.Workspace.Run("init", export.Workspace.PathOf("shop.yaml"), "--from", export.Workspace.Folder);

        Assert.Equal((2, false), (outcome.Code, File.Exists(export.Workspace.PathOf("shop.yaml"))));
        Assert.Contains("no table seems to hold the steps", outcome.Error);
    }

    [Fact]
    public async Task The_coating_plant_is_drafted_with_its_three_joins()
    {
        await Draft(Repository.Plant("coating-export"));

        var scenario = export.Read("shop.yaml");
        Assert.Equal([Objective.Tardiness], scenario.Objectives);
        var step = scenario.Products.Single(product => product.Id == "31704").Steps[0];
        Assert.Equal((27, "투명", 120, 0.9578), (scenario.Orders.Count, step.Family, step.Wait.Nominal, step.Yield));
    }

    private async Task<(Outcome, string)> Draft(string source)
    {
        var outcome = await export.Workspace.Run("init", export.Workspace.PathOf("shop.yaml"), "--from", source);
        Assert.True(outcome.Code == 0, outcome.Error);
        return (outcome, export.Workspace.Read("shop.yaml"));
    }
}
