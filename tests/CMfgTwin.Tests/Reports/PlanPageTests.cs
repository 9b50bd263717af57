using Microsoft.Playwright;

namespace CMfgTwin.Tests;

/// <summary>A browser is slow to start, so one test goes through all pages of the <see cref="MorningShop"/>.</summary>
[Trait("Speed", "Slow")]
public sealed class PlanPageTests : IDisposable
{
    private const string Chart = "document.querySelector('[data-chart=gantt] .js-plotly-plot')";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_planner_reads_the_chart_follows_orders_and_prints_the_lists()
    {
        await workspace.Run("plan", workspace.Write("shop.yaml", MorningShop.Yaml), "--out", workspace.PathOf("out"));
        await workspace.Run("worklist", workspace.PathOf("out"));

        await using var browser = await Browser.Open(workspace.PathOf("out/report.html"));

        await ReadTheChart(browser.Page);
        await FollowBySearch(browser.Page);
        await FollowByClicks(browser.Page);
        Assert.Single(browser.Requests);
        await PrintTheLists(browser.Page);
        Assert.Empty(browser.Errors);
    }

    /// <summary>Times are hours from Monday's midnight, and the rows are saw, lathe, bench and anna.</summary>
    private static async Task ReadTheChart(IPage page)
    {
        Task<string> Trace(string name, string keys) =>
            page.EvaluateAsync<string>($"(trace => String({keys}))({Chart}.data.find(trace => trace.name == '{name}'))");

        Assert.Equal("8", await page.EvaluateAsync<string>($"{Chart}.layout.shapes.map(line => line.x0).join()"));
        Assert.Equal("6,4", await Trace("running", "[trace.base, trace.x]"));
        Assert.Equal("8,3,2", await Trace("down", "[trace.base, trace.x, trace.y]"));
        Assert.Equal("14,B, A", await Trace("due, late", "[trace.x, trace.text]"));
        Assert.Contains("steel → brass", await Trace("set-up", "trace.hovertext"));
    }

    private static async Task FollowBySearch(IPage page)
    {
        await page.FillAsync("[list=orders]", "bus");
        await page.PressAsync("[list=orders]", "Enter");

        // B is cut by 10:00, and waits an hour for the lathe's set-up. The bench is free when it is turned.
        Assert.Equal(
            [
                "1|cut|saw||Mon 2 Mar, 08:00|Mon 2 Mar, 10:00",
                "2|turn|lathe|1|Mon 2 Mar, 11:00|Tue 3 Mar, 07:00",
                "3|deburr|bench||Tue 3 Mar, 07:00|Tue 3 Mar, 08:00",
            ],
            (await page.Locator(".route tbody tr").AllInnerTextsAsync()).Select(row => row.Replace('\t', '|'))
        );
        Assert.Equal("10,11,,31,31,", await page.EvaluateAsync<string>($"{Chart}.data.find(it => it.uid == '-joins').x.join()"));
        Assert.Equal("8,32", await HoursInView(page));
        Assert.Contains("due Mon 2 Mar, 14:00", await page.Locator(".annotation-text").AllTextContentsAsync());
        Assert.Contains("18 h late", await page.Locator(".route-title").TextContentAsync());
        Assert.EndsWith("#order=B", page.Url);
    }

    private static async Task FollowByClicks(IPage page)
    {
        await page.ClickAsync("tr.follows:has-text('shaft')");
        Assert.Equal("A", await page.Locator(".route-title strong").TextContentAsync());
        Assert.Equal("6,14", await HoursInView(page));

        // The first bar of planned work is B on the saw. It follows the set-ups.
        await page.Locator(".bars:nth-child(2) .point path").First.ClickAsync(new() { Force = true, Delay = 60 });
        await Assertions.Expect(page.Locator("tr.followed td").First).ToHaveTextAsync("B");

        await page.ClickAsync("text=Show all orders");
        Assert.Equal(0, await page.Locator(".route, .followed").CountAsync());
    }

    private static Task<string> HoursInView(IPage page) =>
        page.EvaluateAsync<string>($"{Chart}.layout.xaxis.range.map(Math.round).join()");

    private async Task PrintTheLists(IPage page)
    {
        await page.GotoAsync(new Uri(workspace.PathOf("out/work-lists.html")).AbsoluteUri);

        var paper = await page.PdfAsync(new() { PreferCSSPageSize = true });

        // A sheet each for the saw, the lathe, the bench and Anna.
        Assert.Equal(4, paper.AsSpan().Count("/MediaBox"u8));
    }
}
