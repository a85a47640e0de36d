using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace HandLab.SystemTests.Support;

/// <summary>Someone with a page open, in a browser profile of their own.</summary>
internal class Visitor : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _troubles = [];

    /// <param name="site">No request may go anywhere else.</param>
    protected Visitor(IPage page, string site)
    {
        Page = page;
        page.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        page.PageError += (_, error) => _troubles.Enqueue(error);
        page.Request += (_, request) =>
        {
            if (
                request.Url.StartsWith("http", StringComparison.Ordinal)
                && !request.Url.StartsWith(site, StringComparison.Ordinal)
            )
            {
                _troubles.Enqueue($"A request left the clinic: {request.Url}");
            }
        };
    }

    public IPage Page { get; }

    public static async Task<Visitor> OnPhoneAsync(string url, IBrowser? browser = null)
    {
        var page = await (browser ?? await Browsers.SharedAsync()).NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 390, Height = 760 },
                IsMobile = true,
                HasTouch = true,
            }
        );
        var visitor = new Visitor(page, new Uri(url).GetLeftPart(UriPartial.Authority));
        await page.GotoAsync(url);
        return visitor;
    }

    public Task ClickAsync(string name) =>
        Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true })
            .Or(Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }))
            .First.ClickAsync();

    public Task SeeAsync(string text) => Page.GetByText(text).First.WaitForAsync();

    public Task SeeElementAsync(string selector) => Page.Locator(selector).First.WaitForAsync();

    /// <summary>No script has failed, nothing was fetched from outside, nothing overflows, and axe finds nothing serious.</summary>
    public async Task AssertPageIsSoundAsync()
    {
        Assert.True(_troubles.IsEmpty, string.Join('\n', _troubles));
        Assert.False(await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"));
        Assert.Empty(
            (await Page.RunAxe())
                .Violations.Where(violation => violation.Impact is "serious" or "critical")
                .Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}")
        );
    }

    /// <summary>At a phone's width nothing sticks out of the page, and no table has to be scrolled sideways.</summary>
    public async Task AssertFitsAPhoneAsync()
    {
        var usual = Page.ViewportSize!;
        await Page.SetViewportSizeAsync(375, 800);
        await Page.WaitForFunctionAsync(
            "() => document.documentElement.scrollWidth <= innerWidth && [...document.querySelectorAll('.rows:not(.compact)')].every(table => table.offsetWidth <= innerWidth)"
        );
        await Page.SetViewportSizeAsync(usual.Width, usual.Height);
    }

    /// <summary>Chromium now and then never answers this. Such a window goes with the browser.</summary>
    public async ValueTask DisposeAsync() =>
        await Task.WhenAny(Page.Context.CloseAsync(), Task.Delay(TimeSpan.FromSeconds(10)));
}
