using Microsoft.Playwright;

namespace HandLab.Benchmarks;

internal static class Chromium
{
    /// <summary>Another name for this computer, which a browser does not trust as it does 127.0.0.1.</summary>
    public const string PlainHost = "clinic.test";

    // The address bar's pop-ups and a spare renderer triple the cost of each window. The switch replaces Playwright's own, whose needs are the rest.
    private const string Features =
        "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,SpareRendererForSitePerProcess,"
        + "DestroyProfileOnBrowserClose,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,PaintHolding,MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,PreconnectToSearch,"
        + "AvoidUnnecessaryBeforeUnloadCheckSync,LensOverlay,AimEnabled";

    /// <summary>It can reach nothing but this computer.</summary>
    public static Task<IBrowser> LaunchAsync(IPlaywright driver, params string[] options) =>
        driver.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Find(),
                Args =
                [
                    Features,
                    "--disable-background-networking",
                    "--disable-component-update",
                    $"--host-resolver-rules=MAP {PlainHost} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                    .. options,
                ],
            }
        );

    /// <summary>The system's, or else Playwright's own, which is fetched once.</summary>
    private static string? Find()
    {
        var found = Environment.GetEnvironmentVariable("HANDLAB_CHROMIUM")
            ?? Environment
                .GetEnvironmentVariable("PATH")!
                .Split(Path.PathSeparator)
                .SelectMany(folder => new[] { "chromium", "google-chrome" }.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);
        return found is not null || Microsoft.Playwright.Program.Main(["install", "--with-deps", "chromium"]) == 0
            ? found
            : throw new IOException("Chromium could not be installed.");
    }
}
