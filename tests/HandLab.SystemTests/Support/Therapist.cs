using Microsoft.Playwright;

namespace HandLab.SystemTests.Support;

/// <summary>Someone at the dashboard.</summary>
internal sealed class Therapist(IPage page, string site) : Visitor(page, site)
{
    public Guid IdInAddress => Guid.Parse(Page.Url.Split('/')[^1]);

    public static async Task<Therapist> SignInAsync(
        Clinic clinic,
        string address = "/",
        IBrowser? browser = null,
        Colleague? user = null
    )
    {
        var page = await (browser ?? await Browsers.SharedAsync()).NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1100, Height = 800 },
            }
        );
        var therapist = new Therapist(page, clinic.Url);
        await page.GotoAsync(clinic.Url + address);
        await page.GetByLabel("User name").FillAsync(user?.Name ?? clinic.UserName);
        await page.GetByLabel("Password").FillAsync(user?.Password ?? clinic.Password);
        await therapist.ClickAsync("Sign in");
        await therapist.SeeAsync("Sign out");
        return therapist;
    }

    /// <summary>A station's card on the Stations page.</summary>
    public ILocator Station(string name) => Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    /// <summary>Opens a menu, and chooses from it.</summary>
    public async Task ChooseAsync(string menu, string item)
    {
        await Page.Locator($"summary:text-is('{menu}')").ClickAsync();
        await ClickAsync(item);
    }

    /// <summary>Waits until the replay can be scrubbed.</summary>
    public Task SeeReplayAsync() => SeeElementAsync(".replay [data-clock]:has-text('s')");

    public Task SeeClockPassAsync(int seconds) =>
        Page.WaitForFunctionAsync(
            "seconds => document.querySelector('[data-clock]')?.textContent.split(':').reduce((sum, part) => 60 * sum + Number(part), 0) >= seconds",
            seconds
        );

    /// <summary>From the patient list to a session that is ready to start.</summary>
    public async Task<Guid> OpenSessionForNewPatientAsync(string name, string station, string protocol = "free")
    {
        await ClickAsync("New patient");
        await Page.GetByLabel("Name").FillAsync(name);
        await ClickAsync("Save patient");
        await ClickAsync("New session");
        await Page.GetByLabel("Right hand").CheckAsync();
        await Page.Locator($"[name=protocol][value={protocol}]").CheckAsync();
        await Page.Locator($"label:has(> span:text-is('{station}')) input").CheckAsync();
        await ClickAsync("Continue");
        await SeeAsync("Ready to start");
        return IdInAddress;
    }

    /// <summary>Waits until the 3D hand has been drawn in several poses, and an angle has shown several values.</summary>
    public async Task WatchMovementAsync()
    {
        HashSet<string?> poses = [],
            values = [];
        await Wait.UntilAsync(
            async () =>
            {
                poses.Add(await Page.Locator("[data-hand]").GetAttributeAsync("data-rotation"));
                values.Add(string.Join(' ', await Page.Locator(".angle strong").AllTextContentsAsync()));
                return Math.Min(poses.Count, values.Count);
            },
            distinct => distinct >= 5,
            "the hand to move"
        );
    }
}
