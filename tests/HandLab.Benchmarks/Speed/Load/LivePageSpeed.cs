using HandLab.Server.Sessions;
using MathNet.Numerics.Statistics;
using Microsoft.Playwright;

namespace HandLab.Benchmarks.Speed.Load;

/// <summary>The real live page in Chromium: how late its pictures are, how often it draws, and what it and the server hold on to.</summary>
internal static class LivePageSpeed
{
    private const int Seconds = 20;

    // A picture counts as shown once the frame in which it was drawn has been painted, which is before the task that follows that frame.
    private const string Probe = """
        window.delays = [];
        window.poses = 0;
        const stamps = new WeakMap(), { Blob: PlainBlob, createImageBitmap: decode } = window, { drawImage } = CanvasRenderingContext2D.prototype;
        window.Blob = class extends PlainBlob {
          constructor(parts, options) {
            super(parts, options);
            if (parts?.[0]?.[3] === 0xfe) stamps.set(this, new DataView(parts[0].buffer, parts[0].byteOffset).getFloat64(6));
          }
        };
        window.createImageBitmap = async (blob) => { const picture = await decode(blob); stamps.set(picture, stamps.get(blob)); return picture; };
        CanvasRenderingContext2D.prototype.drawImage = function (picture, ...place) {
          drawImage.call(this, picture, ...place);
          const stamp = stamps.get(picture);
          if (stamp && "video" in this.canvas.dataset) requestAnimationFrame(() => setTimeout(() => delays.push(Date.now() - stamp)));
        };
        new MutationObserver((changes) => { poses += changes.length; }).observe(document, { subtree: true, attributeFilter: ["data-rotation"] });
        """;

    public static async Task PrintDelayAsync()
    {
        await using var clinic = await BenchClinic.OpenAsync();
        using var driver = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(driver);
        Console.WriteLine(
            "| Session | Capture to pixels, median | 95th percentile | Pictures a second | Drawings of the 3D hand a second |\n|---|--:|--:|--:|--:|"
        );
        foreach (
            var (subject, source) in new[]
            {
                (Subject.Wrist, LoopedSource.Stickers),
                (Subject.Fingers, LoopedSource.Fingers),
            }
        )
        {
            var station = await clinic.AddStationAsync(new(source with { Seconds = Seconds + 1 }));
            foreach (var run in new[] { "the first after a start", "later" })
            {
                var (page, id) = await WatchAsync(clinic, browser, station, subject);
                await page.WaitForFunctionAsync("() => delays.length > 0");
                await Task.Delay(TimeSpan.FromSeconds(Seconds));
                var (delays, poses) = (
                    await page.EvaluateAsync<double[]>("() => delays"),
                    await page.EvaluateAsync<double>("() => poses")
                );
                await page.Context.CloseAsync();
                Console.WriteLine(
                    $"| {(subject == Subject.Wrist ? "stickers" : "fingers")}, {run} | {delays.Median():0} ms | {delays.Percentile(95):0} ms | {delays.Length / (double)Seconds:0.0} | {poses / Seconds:0.0} |"
                );
                await clinic.AwaitStateAsync(id, SessionState.Completed);
            }
        }
    }

    public static async Task PrintHourAsync()
    {
        await using var clinic = await BenchClinic.OpenAsync();
        using var driver = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(driver);
        var (page, _) = await WatchAsync(
            clinic,
            browser,
            await clinic.AddStationAsync(new(LoopedSource.Stickers)),
            Subject.Wrist
        );
        var (tools, began) = (await page.Context.NewCDPSessionAsync(page), System.Diagnostics.Stopwatch.StartNew());
        Console.WriteLine(
            "| Minute | Server's memory | Page's heap | Page's nodes | Pictures shown |\n|--:|--:|--:|--:|--:|"
        );
        foreach (var minute in new[] { 6, 15, 30, 45, 60 })
        {
            await Task.Delay(TimeSpan.FromMinutes(minute) - began.Elapsed);
            var shown = await page.EvaluateAsync<int>("() => delays.splice(0).length");
            await tools.SendAsync("HeapProfiler.collectGarbage");
            var (heap, nodes) = (
                (await tools.SendAsync("Runtime.getHeapUsage"))!.Value.GetProperty("usedSize").GetDouble(),
                (await tools.SendAsync("Memory.getDOMCounters"))!.Value.GetProperty("nodes")
            );
            clinic.Server.Refresh();
            Console.WriteLine(
                $"| {minute} | {clinic.Server.WorkingSet64 / 1e6:0} MB | {heap / 1e6:0.0} MB | {nodes} | {shown} |"
            );
        }
    }

    private static async Task<(IPage Page, Guid SessionId)> WatchAsync(
        BenchClinic clinic,
        IBrowser browser,
        Guid station,
        Subject subject
    )
    {
        var (id, page) = (
            await clinic.OpenSessionAsync(station, subject),
            await browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1280, Height = 800 },
                }
            )
        );
        await page.Context.AddCookiesAsync(
            clinic
                .Cookies.GetAllCookies()
                .Select(cookie => new Cookie
                {
                    Name = cookie.Name,
                    Value = cookie.Value,
                    Url = $"{clinic.Address}",
                })
        );
        await page.AddInitScriptAsync(Probe);
        await page.GotoAsync($"{clinic.Address}sessions/{id}");
        await page.Locator("[data-video][data-frames]").WaitForAsync();

        // A therapist takes at least this long to settle the hand.
        await Task.Delay(TimeSpan.FromSeconds(5));
        await clinic.StartSessionAsync(id);
        await page.EvaluateAsync("() => { poses = 0; }");
        return (page, id);
    }
}
