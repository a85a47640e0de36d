using HandLab.SystemTests.Support;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Browsers))]

namespace HandLab.SystemTests.Support;

/// <summary>Starts Chromium. Most visitors share one, each with a profile of their own, since starting it takes seconds.</summary>
public sealed class Browsers : IAsyncDisposable
{
    /// <summary>Another name for this computer, which a browser does not trust as it does 127.0.0.1.</summary>
    internal const string PlainHost = "clinic.test";

    private static readonly Lazy<Task<IPlaywright>> Driver = new(Playwright.CreateAsync);
    private static readonly Lazy<Task<IBrowser>> Usual = new(() => LaunchAsync("--use-fake-device-for-media-stream", "--deny-permission-prompts"));

    /// <summary>It refuses any page its camera.</summary>
    internal static Task<IBrowser> SharedAsync() => Usual.Value;

    /// <summary>The caller closes it.</summary>
    /// <param name="film">JPEG frames, one after the other, which its camera shows again and again.</param>
    internal static Task<IBrowser> WithCameraAsync(string film) => LaunchAsync("--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream", $"--use-file-for-fake-video-capture={film}");

    public async ValueTask DisposeAsync()
    {
        if (Usual.IsValueCreated)
            await (await Usual.Value).CloseAsync();
        if (Driver.IsValueCreated)
            (await Driver.Value).Dispose();
    }

    private static async Task<IBrowser> LaunchAsync(params string[] options) => await (await Driver.Value).Chromium.LaunchAsync(new()
    {
        ExecutablePath = FindChromium(),
        Args = ["--disable-background-networking", "--disable-component-update", $"--host-resolver-rules=MAP {PlainHost} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", .. options],
    });

    /// <summary>The system's, or else Playwright's own, which is fetched once.</summary>
    private static string? FindChromium()
    {
        var found = Environment.GetEnvironmentVariable("HANDLAB_CHROMIUM") ?? Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .SelectMany(folder => new[] { "chromium", "google-chrome" }.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        if (found is null)
            Assert.Equal(0, Microsoft.Playwright.Program.Main(["install", "--with-deps", "chromium"]));
        return found;
    }
}
