namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public sealed class ReportTests : IDisposable
{
    private readonly Workspace workspace = new();

    private string Report => workspace.PathOf("out/report.html");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_studys_report_draws_every_chart_offline_with_units_and_hover()
    {
        await Run("run", Repository.PathOf("scenarios/gearboxes.yaml"), "--replications", "30", "--evaluations", "20000");

        await using var browser = await Browser.Open(Report);

        Assert.Contains("Plan 0", await browser.Hover("[data-chart=front] .trace:last-child .point"));
        Assert.Equal(1 + 2 + 4 + 1 + 2 + 1, await browser.Page.Locator(".js-plotly-plot").CountAsync());
        Assert.All(await browser.Page.Locator(".xtitle, .ytitle").AllTextContentsAsync(), title =>
            Assert.Matches(@"\(.+\)|^service$|^order$", title)
        );
        await browser.Page.SelectOptionAsync("[data-chart=gantt] select", "keep");
        Assert.Contains("under keep", await browser.Page.Locator("h3").First.TextContentAsync());
        Assert.Empty(browser.Errors);
        Assert.Single(browser.Requests);
    }

    [Fact]
    public async Task A_backtests_report_draws_stated_against_held_for_each_forecast()
    {
        var log = workspace.Write("<b>log.csv", InventedLog.Csv(InventedLog.Rows(orders: 120, every: 8, longestWait: 120)));
        await Run("backtest", log, "--replications", "10");

        await using var browser = await Browser.Open(Report);

        // The twin, past lead times and the corrected twin; then the share and the loss by cut-off.
        Assert.Matches(@"the twin10% dates: \d+% of \d+ held", await browser.Hover("[data-chart=calibration] .point"));
        Assert.Equal(3 + 2, await browser.Page.Locator(".js-plotly-plot").CountAsync());
        await browser.Page.SelectOptionAsync("[data-chart=cutOffs] select", "95% sure");
        Assert.Contains("share of the 95% dates that held", await browser.Page.Locator(".ytitle").AllTextContentsAsync());
        Assert.Contains("<b>log.csv", await browser.Page.Locator(".answer").TextContentAsync());
        Assert.Empty(browser.Errors);
        Assert.Single(browser.Requests);
    }

    [Fact]
    public async Task It_opens_with_the_answer_and_can_be_written_again()
    {
        // Kept, o waits for A until 10 and ends at 13, late. A re-plan at 0 moves it to B, where it ends at 4.
        await Run(
            "run",
            workspace.Write(
                "shop.yaml",
                """
                services: [A, B]
                orders: [{ id: o, due: 5, steps: [{ id: s, on: "A 3 | B 4" }] }]
                disruptions: { outages: [{ service: A, at: 0, duration: 10 }] }
                """
            )
        );
        var first = File.ReadAllText(Report);
        File.Delete(Report);

        await workspace.Run("report", workspace.PathOf("out"));

        Assert.Contains("Under reschedule, all orders are done by 4 h in every future; the plan says 3 h.", first);
        Assert.Contains("its mean makespan is 4 h, against 13 h under keep", first);
        Assert.Equal(first, File.ReadAllText(Report));
    }

    [Fact]
    public async Task Users_text_stays_text()
    {
        const string id = "</script><img src=x onerror=alert(1)><b>&amp;%{x}";
        await Run(
            "simulate",
            workspace.Write(
                "shop.yaml",
                $$"""
                name: "{{id}}"
                units: { money: "{{id}}" }
                services: ["{{id}}"]
                orders: [{ id: "{{id}}", due: 0, steps: [{ id: "{{id}}", options: [{ service: "{{id}}", time: 3 }] }] }]
                """
            )
        );

        await using var browser = await Browser.Open(Report);

        Assert.Equal(id, await browser.Page.Locator("h1").TextContentAsync());
        Assert.StartsWith(
            $"{id} · {id}{id}, ran 0 to 3 h",
            await browser.Hover("[data-chart=gantt] .trace:nth-child(2) .point path")
        );
        Assert.Empty(browser.Errors);
        Assert.Single(browser.Requests);
    }

    [Fact]
    public async Task A_comparison_gets_its_charts()
    {
        await Run(
            "compare",
            "1_0",
            Repository.PathOf("scenarios/three-orders.yaml"),
            "--solver",
            "memetic,ga",
            "--seeds",
            "3",
            "--evaluations",
            "1000"
        );
        var first = File.ReadAllText(Report);
        await workspace.Run("report", workspace.PathOf("out"));

        await using var browser = await Browser.Open(Report);

        Assert.Equal(3, await browser.Page.Locator(".js-plotly-plot").CountAsync());
        await browser.Page.SelectOptionAsync("select", "three-orders");
        Assert.Empty(browser.Errors);
        Assert.Equal(first, File.ReadAllText(Report));
    }

    [Fact]
    public async Task The_report_of_ten_thousand_operations_is_small_and_draws()
    {
        await workspace.Run(
            "generate",
            "providers",
            "--orders",
            "1000",
            "--steps",
            "10",
            "--providers",
            "20",
            "--services",
            "5",
            "--kinds",
            "60",
            "--outages",
            "2",
            "--out",
            workspace.PathOf("big.json")
        );
        await Run(
            "run",
            workspace.PathOf("big.json"),
            "--spread",
            "0.2",
            "--replications",
            "3",
            "--evaluations",
            "1",
            "--set",
            "study.replan_evaluations=1"
        );

        await using var browser = await Browser.Open(Report);

        Assert.InRange(new FileInfo(Report).Length, 0, 15_000_000);
        Assert.InRange(await browser.Page.Locator("[data-chart=gantt] .js-line").CountAsync(), 20_000, 70_000);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_folder_without_results_is_named() =>
        Assert.Contains("run.json is missing", (await workspace.Run("report", workspace.Folder)).Error);

    private async Task Run(params string[] arguments) =>
        Assert.Equal(0, (await workspace.Run([.. arguments, "--out", workspace.PathOf("out")])).Code);
}
