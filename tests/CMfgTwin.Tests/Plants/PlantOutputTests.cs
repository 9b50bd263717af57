using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CMfgTwin.Reports;

namespace CMfgTwin.Tests;

/// <summary>How helpers, batches and waits are shown, for the manual's example and the plan that it works out.</summary>
public sealed class PlantOutputTests : IDisposable
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/plants.md"));

    private readonly Workspace workspace = new();

    private string Knobs => workspace.Write("knobs.yaml", Block("yaml"));

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_terminal_the_table_and_the_work_lists_name_helpers_and_batches()
    {
        var outcome = await workspace.Run("plan", Knobs, "--workbook", "--out", workspace.PathOf("out"));

        Assert.Contains(Block("text"), outcome.Output);
        var table = workspace.Read("out/plan.csv");
        Assert.Contains("end_date,with,setup_with,batch,as_written\nA,turn,lathe,1,3,,,,,,anna,,v1_", table);
        Assert.Contains("A,paint,booth,4,5,,,,,anna,,,v1_", table);
        Assert.Contains("B,cure,oven,8,14,,,,,,,1,v1_", table);
        var sheets = WorkbookReader.Read(workspace.PathOf("out/results.xlsx"), new ReadOptions());
        var anna = sheets.Find(sheet => sheet.Name == "anna").Open();
        Assert.Equal(
            ["0 A turn (set-up) lathe", "4 A paint booth", "5 B paint booth"],
            anna.Rows.Skip(1).Select(row => $"{row[0].Text} {row[2].Text} {row[5].Text} {row[6].Text}")
        );
    }

    [Fact]
    public void The_chart_has_bars_for_helpers_members_and_waits()
    {
        const int Anna = 1;
        const int Oven = 3;
        var plan = Shop.Of(Block("yaml")).Plan();
        var chart = JsonNode.Parse(Formats.Json.ToBytes(json => GanttData.Write(json, plan, [])));
        JsonNode[] Bars(string key, int row) => [.. chart[key].AsArray().Where(bar => (int)bar["row"] == row)];
        static string Span(JsonNode bar) => $"{bar["start"]}-{bar["end"]}";
        static string Notes(JsonNode bar) => string.Join("; ", bar["notes"].AsArray());

        Assert.Equal(["0-1"], Bars("setups", Anna).Select(Span));
        Assert.Equal(["4-5", "5-7"], Bars("planned", Anna).Select(Span));
        Assert.Equal("helping booth", Notes(Bars("planned", Anna)[0]));
        Assert.Equal(["0 of 2", "1 of 2"], Bars("planned", Oven).Select(bar => $"{bar["member"]} of {bar["members"]}"));
        Assert.Equal("one batch: A and B", Notes(Bars("planned", Oven)[0]));
        Assert.Equal(["5-6", "7-8"], chart["waits"].AsArray().Select(Span));
    }

    [Fact]
    public async Task Check_counts_what_was_read() =>
        Assert.Contains(
            "It has 2 steps with a wait, 2 steps with a max_wait, 2 steps with overlap, 4 steps with people or tools and",
            (await workspace.Run("check", Knobs)).Output
        );

    [Fact]
    public async Task A_sweep_varies_a_batch()
    {
        // With room for 20 the orders are cured apart. A is dry at 4 and cured by 10, and B follows until 16.
        const string Rooms = "services[oven].batch=20,30";

        var outcome = await workspace.Run("sweep", Knobs, "--vary", Rooms, "--replications", "2", "--json");

        Assert.Equal([16, 14], outcome.Json["points"].AsArray().Select(point => (double)point["makespan"]));
    }

    [Fact]
    public async Task An_exceeded_wait_is_named_and_counted()
    {
        // The oven is down from 7.5 to 9.5. A was painted by 5 and had to be in by 8; B, painted by 7, has until 10.
        const string Outage = "disruptions.outages=[{ service: oven, at: 7.5, duration: 2 }]";

        var one = await workspace.Run("simulate", Knobs, "--set", Outage, "--policy", "keep", "--out", workspace.PathOf("out"));
        var many = await workspace.Run("run", Knobs, "--set", Outage, "--policy", "keep", "--replications", "2");

        Assert.Contains("A/cure starts 1.5 h past the max_wait of paint", one.Output);
        Assert.DoesNotContain("B/cure starts", one.Output);
        Assert.Contains("1 part waited longer than max_wait allows.", workspace.Read("out/report.html"));
        Assert.Contains("In an average future, 1 part waits longer than max_wait allows.", many.Output);
    }

    [Fact]
    public void A_spread_keeps_helpers_and_skills_and_leaves_waits_alone()
    {
        var spread = Shop.Of(Block("yaml")).Scenario.WithSpread(0.2);

        var paint = spread.Products[0].Steps[1];
        Assert.Equal((0.12, 1), (paint.Options[0].Offer.Time.High, paint.Wait.High));
        Assert.Equal("anna", Assert.Single(paint.Options[0].Offer.With).Service);
        Assert.True(spread.Services[1].Offers["setting"].IsSkill);
    }

    private static string Block(string kind) =>
        Regex.Match(Page, $"```{kind}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
}
