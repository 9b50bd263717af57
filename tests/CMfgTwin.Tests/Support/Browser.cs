using Microsoft.Playwright;

namespace CMfgTwin.Tests;

/// <summary>A page in the machine's own headless Chromium, with all that went wrong in it and all that it asked for.</summary>
internal sealed class Browser(IPlaywright driver, IBrowser chromium, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public List<string> Errors { get; } = [];

    public List<string> Requests { get; } = [];

    public static async Task<Browser> Open(string address)
    {
        var program = Repository.Program("chromium");
        var driver = await Playwright.CreateAsync();
        var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = program });
        var browser = new Browser(
            driver,
            chromium,
            await chromium.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1240, Height = 900 },
                }
            )
        );
        browser.Page.Console += (_, message) => browser.Errors.AddRange(message.Type == "error" ? [message.Text] : []);
        browser.Page.PageError += (_, error) => browser.Errors.Add(error);
        browser.Page.Dialog += (_, dialog) => browser.Errors.Add(dialog.Message);
        browser.Page.Request += (_, request) => browser.Requests.Add(request.Url);
        await browser.Page.GotoAsync(new Uri(address).AbsoluteUri, new() { Timeout = 120_000 });
        return browser;
    }

    /// <summary>Moves the mouse onto the first such element, and returns the label that appears.</summary>
    public async Task<string> Hover(string selector)
    {
        await page.Locator(selector).First.HoverAsync(new() { Force = true });
        return await page.Locator(".hovertext").First.TextContentAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        driver.Dispose();
    }
}
