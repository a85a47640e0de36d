using System.Net;
using System.Net.Http.Json;
using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using HandLab.Recordings.Wire;
using HandLab.Server.Dashboard;
using HandLab.Server.Stations;
using HandLab.SystemTests.Support;
using Microsoft.AspNetCore.Components;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class AccessTests(Clinic clinic)
{
    [Fact]
    public async Task EveryRouteAnswersAStrangerAStationKeyOrAHomeLinkWith401()
    {
        var document = await clinic.GetAsync<JsonElement>("/openapi/v1.json");
        (string Method, string Path)[] routes =
        [
            .. document.GetProperty("paths").EnumerateObject().SelectMany(path => path.Value.EnumerateObject().Select(operation => (operation.Name, WithIds(path.Name)))),
            ("get", "/openapi/v1.json"), ("get", "/api/v1/unknown"), ("post", "/hubs/live/negotiate"), ("post", "/_blazor/negotiate"),
        ];
        Assert.Contains(("get", "/api/v1/patients"), routes);
        var key = (await PairAsync("Curious")).Key;
        var link = await clinic.PostAsync<Server.Home.NewHomeLink>($"patients/{await clinic.AddPatientAsync(new("Curious"))}/home-links", new Server.Home.HomeLinkRequest(Kinematics.Side.Left, "thumb"));
        foreach (var (method, path) in routes)
        {
            var isLinksOwn = path == "/api/v1/home" || path.StartsWith("/api/v1/home/", StringComparison.Ordinal);
            Assert.Equal((path, isLinksOwn), (path, (await SendAsStrangerAsync(method, path, link.Url.Split('#')[1])).StatusCode != HttpStatusCode.Unauthorized));
            Assert.Equal((path, HttpStatusCode.Unauthorized), (path, (await SendAsStrangerAsync(method, path)).StatusCode));
            Assert.Equal((path, HttpStatusCode.Unauthorized), (path, (await SendAsStrangerAsync(method, path, key)).StatusCode));
        }
    }

    [Fact]
    public async Task EveryPageSendsAStrangerToSignIn()
    {
        var pages = typeof(App).Assembly.GetTypes().SelectMany(type => type.GetCustomAttributes<RouteAttribute>()).Select(route => WithIds(route.Template));
        foreach (var page in pages.Except(["/sign-in", "/home"]).Append("/"))
            Assert.Equal("/sign-in", (await SendAsStrangerAsync("get", page)).Headers.Location?.AbsolutePath);
        foreach (var asset in new[] { "/_framework/blazor.web.js", "/assets/site.css" })
            Assert.True((await SendAsStrangerAsync("get", asset)).Content.Headers.ContentLength > 1000);
        Assert.Equal(HttpStatusCode.OK, (await SendAsStrangerAsync("get", "/health/ready")).StatusCode);
    }

    [Fact]
    public async Task OnlyAPairedStationMayUseTheIngestHub()
    {
        const string negotiate = "/hubs/ingest/negotiate";
        var station = await PairAsync("Removed");
        Assert.Equal(HttpStatusCode.OK, (await SendAsStrangerAsync("post", negotiate, station.Key)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await clinic.Http.PostAsync(negotiate, null, TestContext.Current.CancellationToken)).StatusCode);
        await clinic.Http.DeleteAsync($"stations/{station.StationId}", TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.Unauthorized, (await SendAsStrangerAsync("post", negotiate, station.Key)).StatusCode);
    }

    [Fact]
    public async Task APairingCodeWorksOnceHoweverItIsTyped()
    {
        var code = (await clinic.PostAsync<PairingOffer>("stations/pairing-codes")).Code;
        await clinic.PostAsync<PairingResult>("stations/pair", new PairingRequest(code.ToLowerInvariant().Replace('-', ' '), "First"));
        var (exitCode, _, errors) = await HandLabProcess.RunAsync("agent", "--server", clinic.Url, "--code", code, "--simulate", "--data", clinic.Folder["second"]);
        Assert.Equal(2, exitCode);
        Assert.Contains("wrong, used or expired", errors);
    }

    [Fact]
    public async Task AnotherSiteCannotUseASignedInBrowser()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "stations/pairing-codes") { Headers = { { "Origin", "http://127.0.0.1:1" } } };
        Assert.Equal(HttpStatusCode.Forbidden, (await clinic.Http.SendAsync(request, TestContext.Current.CancellationToken)).StatusCode);
    }

    [Fact]
    public async Task SigningInNeverLeadsAwayAndSigningOutCloses()
    {
        await using var therapist = await Therapist.SignInAsync(clinic, "/sign-in?ReturnUrl=//127.0.0.1:1/");
        Assert.Equal($"{clinic.Url}/patients", therapist.Page.Url);
        await therapist.ClickAsync("Stations");
        await therapist.ClickAsync("Pair a station");
        await therapist.SeeAsync("--code");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Sign out");
        await therapist.SeeAsync("Sign in to HandLab");
        await therapist.AssertPageIsSoundAsync();
        Assert.Equal(401, (await therapist.Page.APIRequest.GetAsync($"{clinic.Url}/api/v1/patients")).Status);
    }

    private static string WithIds(string template) => Regex.Replace(template, "{[^}]*}", Guid.Empty.ToString());

    private async Task<PairingResult> PairAsync(string name) =>
        await clinic.PostAsync<PairingResult>("stations/pair", new PairingRequest((await clinic.PostAsync<PairingOffer>("stations/pairing-codes")).Code, name));

    private async Task<HttpResponseMessage> SendAsStrangerAsync(string method, string path, string? key = null)
    {
        using var stranger = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false });
        stranger.DefaultRequestHeaders.Authorization = key is null ? null : new("Bearer", key);
        return await stranger.SendAsync(new(new(method.ToUpperInvariant()), clinic.Url + path) { Content = JsonContent.Create(new { }) });
    }
}
