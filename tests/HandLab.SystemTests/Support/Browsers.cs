using HandLab.SystemTests.Support;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Browsers))]

namespace HandLab.SystemTests.Support;

/// <summary>Starts Chromium. Most visitors share one, each with a profile of their own, since starting it takes seconds.</summary>
public sealed class Browsers : IAsyncDisposable
{
    private static readonly Lazy<Task<IPlaywright>> Driver = new(Playwright.CreateAsync);
    private static readonly Lazy<Task<IBrowser>> Usual = new(() =>
        LaunchAsync("--use-fake-device-for-media-stream", "--deny-permission-prompts")
    );

    /// <summary>It refuses any page its camera.</summary>
    internal static Task<IBrowser> SharedAsync() => Usual.Value;

    /// <summary>The caller closes it.</summary>
    /// <param name="film">JPEG frames, one after the other, which its camera shows again and again.</param>
    internal static Task<IBrowser> WithCameraAsync(string film) =>
        LaunchAsync(
            "--use-fake-device-for-media-stream",
            "--use-fake-ui-for-media-stream",
            $"--use-file-for-fake-video-capture={film}"
        );

    public async ValueTask DisposeAsync()
    {
        if (Usual.IsValueCreated)
            await (await Usual.Value).CloseAsync();
        if (Driver.IsValueCreated)
            (await Driver.Value).Dispose();
    }

    private static async Task<IBrowser> LaunchAsync(params string[] options) =>
        await Benchmarks.Chromium.LaunchAsync(await Driver.Value, options);
}
