namespace CMfgTwin.Tests;

/// <summary>What check says that it has understood.</summary>
public sealed class ReadingAccountTests : IDisposable
{
    private readonly Export export = new Export()
        .With("settings", "key,value|start,2026-03-02 06:00")
        .With(
            "orders",
            "Order No,Part,Order Qty,Due,Status,Note|W1,a,500,2026-02-27,open,|W2,a,20,2026-03-06,open,|W3,a,9,,closed,x"
        )
        .With("routes", "part,op,machine,Run (min),Setup|a,turn,\"L1,L2\",3,1|a,grind,G,6,0.5");

    public void Dispose() => export.Dispose();

    [Fact]
    public async Task Each_column_has_its_key_its_unit_and_its_sum()
    {
        var json = (await export.Workspace.Run("check", export.Workspace.Folder, "--json")).Json;

        var columns = json["columns"].AsArray().ToDictionary(column => (string)column["column"]);
        (string, string, double?) Of(string name) =>
            ((string)columns[name]["key"], (string)columns[name]["unit"], (double?)columns[name]["sum"]);
        Assert.Equal(("quantity", null, 520), Of("Order Qty"));
        Assert.Equal(("time", "min a piece", 9), Of("Run (min)"));
        Assert.Equal(("fixed_time", "h", 1.5), Of("Setup"));
        Assert.Equal((null, null, null), Of("Note"));
        Assert.Equal("2026-02-27 to 2026-03-06", (string)columns["Due"]["summary"]);

        // 520 pieces and two set-ups: 26 + 2 h of turning on either lathe, and 52 + 1 h of grinding.
        var totals = json["totals"].AsArray().ToDictionary(total => (string)total["total"], total => (double)total["value"]);
        Assert.Equal(
            (520, 1, 81),
            (totals["pieces ordered"], totals["orders that are due already"], totals["their work on the fastest services (h)"])
        );
        var work = json["work"]
            .AsArray()
            .Select(row => ((string)row["service"], (double)row["own_work"], (double)row["shared_work"]));
        Assert.Equal([("L1", 0, 28), ("L2", 0, 28), ("G", 53, 0)], work);
    }

    [Fact]
    public async Task The_terminal_shows_the_same()
    {
        var output = (await export.Workspace.Run("check", export.Workspace.Folder)).Output;

        Assert.Contains("orders.csv: 2 rows; 1 left out", output);
        Assert.Matches(@"Order Qty +quantity +20 to 500 +2 +520", output);
        Assert.Contains("Not read: Note", output);
    }
}
